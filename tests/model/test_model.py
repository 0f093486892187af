import io
import json
import math
import pickle
import zipfile

import numpy as np
import pytest
from nltk import Tree

from nltk_tag import GrammarError, InputError, TAGParser
from nltk_tag.files.bundled import MODELS, read_bundled
from nltk_tag.grammar.trees import Kind
from nltk_tag.model import model
from nltk_tag.model.word_features import word_features
from nltk_tag.treebank.bracket_scores import Bracketing, Tally

WORDS = "El gato negro come pescado en la cocina .".split()


def test_a_correct_tree(es):
    assert Tree.convert(es.parse_one("El gato duerme .".split())) == Tree.fromstring(
        """(sentence (sn (spec (da0ms0 El)) (grup.nom (ncms000 gato)))
                     (grup.verb (vmip3s0 duerme)) (fp .))"""
    )


def test_derivations_are_well_formed_and_in_order(es):
    forest = es.forest("Ayer vio al hombre y a la mujer con el telescopio de su tío .".split())
    derivations = list(zip(range(200), forest.derivations(), strict=False))
    assert len(derivations) == min(forest.count(), 200) > 1
    scores = [each.logprob for _, each in derivations]
    assert scores == sorted(scores, reverse=True) and scores[0] < 0
    for _, derivation in derivations:
        steps = derivation.steps
        filled = [(step.parent, step.address) for step in steps if step.operation == "substitution"]
        sites = [
            (index, step.tree.addresses[site])
            for index, step in enumerate(steps)
            for site in step.tree.find(Kind.SITE)
        ]
        assert sorted(filled) == sorted(sites)
        for step in steps:
            assert es.grammar().trees[step.tree.name] == step.tree
            if step.parent is not None:
                host = steps[step.parent].tree
                assert host.nodes[host.node_at(step.address)].label == step.tree.label
        assert derivation.derived_tree().leaves() == [token.word for token in derivation.tokens]


def test_a_star_finds_the_forests_best(es):
    assert es.parse_one(WORDS) == es.forest(WORDS).best(1)[0]


@pytest.mark.parametrize("text", ["El gato duerme .", "Juan come manzanas .", " ".join(WORDS)])
def test_a_plain_sentence_still_has_alternatives(es, text):
    forest = es.forest(text.split())
    best = forest.best(5)
    assert len(set(map(str, best))) == 5 and best[0] == es.parse_one(text.split())
    assert forest.count() < 10_000


def test_batching_changes_nothing(es):
    sentences = [WORDS[:length] for length in range(len(WORDS) + 1)] * 2
    batched = [next(trees, None) for trees in es.parse_sents(sentences)]
    assert batched == [es.parse_one(words) for words in sentences]


@pytest.mark.parametrize(
    ("word", "shape"),
    [
        ("y", "x"),
        ("de", "xx"),
        ("Él", "Xx"),
        ("Ávila", "Xxx"),
        ("McCoy", "XxXxx"),
        ("1.000", "0.00"),
    ],
)
def test_a_words_shape(word, shape):
    assert f"h {shape}" in word_features(word)


@pytest.mark.parametrize(
    ("given", "shown", "phrase"),
    [
        ("vmip1s0", "vmip1s0", "grup.verb"),
        ("SPS00", "sps00", "prep"),
        ("vmip1sx", "vmip1s0", "grup.verb"),
        ("ADP", "sps00", "prep"),
    ],
)
def test_the_users_tags_are_used(es, given, shown, phrase):
    tree = es.parse_one([("Bajo", given), "la", "escalera", "."])
    assert tree.pos()[0] == ("Bajo", shown)
    assert tree[tree.leaf_treeposition(0)[:-2]].label() == phrase


def test_a_foreign_tag_is_refused(es):
    with pytest.raises(InputError, match="'VBZ'"):
        es.parse_one([("gato", "VBZ")])


def test_past_its_budget_a_sentence_falls_back(es):
    words = WORDS * 300
    parser = TAGParser(es.grammar(), max_time=1e-9)
    forest = parser.forest(words)
    [derivation] = forest.derivations()
    assert forest.fallback and derivation.fallback and not parser.recognize(words)
    tree = parser.parse_one(words)
    assert (tree.label(), tree.leaves(), tree.logprob()) == ("FRAGMENTS", words, -math.inf)
    assert not es.forest(WORDS).fallback


@pytest.mark.parametrize("words", [["("], [""], ["a b", "\n", "😀"], ["de"] * 70, WORDS * 170])
def test_every_sentence_gets_a_tree(es, words):
    assert es.parse_one(words).leaves() == words


def test_pickles(es):
    assert pickle.loads(pickle.dumps(es)).parse_one(WORDS) == es.parse_one(WORDS)


@pytest.mark.parametrize("name", MODELS)
def test_a_bundled_file_is_small_and_credits_its_treebank(name):
    data = read_bundled(name)
    assert len(data) < (30_000_000 if name == "en-md" else 15_000_000)
    header = json.loads(zipfile.ZipFile(io.BytesIO(data)).read("model.json"))
    assert header["version"] == {"es": 2, "en": 3}[name[:2]]
    assert {"es": "Open Database License", "en": "MASC"}[name[:2]] in header["notice"]


def saved(array):
    buffer = io.BytesIO()
    np.save(buffer, array)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("member", "change", "cause"),
    [
        ("model.json", lambda old: old.replace(b'"version":2', b'"version":9'), "upgrade"),
        ("model.json", lambda old: old.replace(b'"tags":[', b'"tags":["x",'), "do not fit"),
        (
            "model.json",
            lambda old: old.replace(b'"cues":[', b'"cues":["x",'),
            "differ in number",
        ),
        ("model.json", lambda old: old.replace(b'"tag":64', b'"tag":-64'), "do not fit"),
        ("tag.weight.npy", lambda _: saved(np.zeros((3, 0), "f")), "damaged"),
        ("tag.bias.npy", lambda _: saved(np.array([np.nan], "f")), "not a number"),
        ("embedding.npy", lambda _: saved(np.zeros((3, 3), "b")), "do not fit"),
        ("scales.npy", lambda _: saved(np.array([{}])), "allow_pickle"),
    ],
)
def test_altered_files_are_refused(es, member, change, cause):
    source, buffer = zipfile.ZipFile(io.BytesIO(es.grammar().data)), io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in source.namelist():
            archive.writestr(
                name, change(source.read(name)) if name == member else source.read(name)
            )
    with pytest.raises(GrammarError, match=cause):
        model.Model(buffer.getvalue())


def test_a_truncated_file_is_refused(es):
    with pytest.raises(GrammarError, match="damaged"):
        model.Model(es.grammar().data[:-1000])


def test_accuracy_on_ancora_dev(es, ancora_dev):
    trees = ancora_dev[::4]
    found = (next(parses) for parses in es.parse_sents(tree.leaves() for tree in trees))
    pairs = zip(map(Bracketing.of, trees), map(Bracketing.of, found), strict=True)
    assert sum((Tally.compare(*pair, True) for pair in pairs), Tally()).scores()["f1"] > 0.87
