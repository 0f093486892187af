import json
import random

import pytest
from PYEVALB import parser, scorer

GOLD = "(S (NP (DT the) (NN cat)) (VP (VBD got) (PRT (RP up))) (. .))\n"


@pytest.fixture
def score(run, tmp_path):
    def score(gold, found, *options):
        (tmp_path / "gold.txt").write_text(gold)
        (tmp_path / "found.txt").write_text(found)
        result = run(
            "evaluate",
            tmp_path / "gold.txt",
            "--predicted",
            tmp_path / "found.txt",
            "--json",
            *options,
        )
        return result.err if result.code else json.loads(result.out)

    return score


def test_evalbs_conventions(score):
    found = "(TOP (S (NP (DT the) (NN cat)) (VP (VBD got) (ADVP (RB up)) (. .))))"
    assert score(GOLD, found)["f1"] == pytest.approx(1 / 3)
    with_evalb = score(GOLD, found, "--evalb")
    assert (with_evalb["f1"], with_evalb["tag_accuracy"]) == (1, 3 / 4)


def test_a_missing_parse_misses_its_brackets(score):
    scores = score(GOLD * 2, "()\n" + GOLD)
    assert (scores["precision"], scores["recall"], scores["coverage"]) == (1, 0.5, 0.5)


def test_files_that_do_not_match_are_refused(score):
    assert "2 gold trees and 1 predicted" in score(GOLD * 2, GOLD)
    assert "sentence 1 is 'the cat got up .'" in score(GOLD, GOLD.replace("cat", "dog"))


def test_pyevalb_agrees(score):
    rng = random.Random(0)

    def tree(start, end):
        if end - start == 1:
            return f"(T w{start})"
        middle = rng.randrange(start + 1, end)
        return f"({rng.choice('AB')} {tree(start, middle)} {tree(middle, end)})"

    gold, found = ([tree(0, 6) for _ in range(40)] for _ in range(2))
    read = parser.create_from_bracket_string
    results = [
        scorer.Scorer().score_trees(read(a), read(b)) for a, b in zip(gold, found, strict=True)
    ]
    recall = sum(each.matched_brackets for each in results) / sum(
        each.gold_brackets for each in results
    )
    assert 0 < recall < 1
    assert score("\n".join(gold), "\n".join(found), "--evalb")["recall"] == pytest.approx(recall)
