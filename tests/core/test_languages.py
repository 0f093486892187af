import math
import re
from itertools import islice, product

import pytest
from nltk import Tree

from nltk_tag import Grammar, TAGParser

FOUR_COUNTS = """
empty: (S ε)
wrap:  (S@NA 'a' (S 'b' S*@NA 'c') 'd')
"""
CROSS_SERIAL = """
start: (S@NA 'a' (S@OA{ac,first} 'c'))
ac:    (S@NA 'a' (S@OA{ac,first} S*@NA 'c'))
first: (S@NA 'b' (S@SA{bd} S*@NA 'd'))
bd:    (S@NA 'b' (S@SA{bd} S*@NA 'd'))
"""
COPY = """
empty: (S ε)
a: (S@NA 'a' (S S*@NA 'a'))
b: (S@NA 'b' (S S*@NA 'b'))
"""


def parser_for(text):
    return TAGParser(Grammar.fromstring(text))


def run_lengths(text):
    found = re.fullmatch("(a*)(b*)(c*)(d*)", text)
    return found and tuple(map(len, found.groups()))


def four_counts(text):
    return bool(run_lengths(text)) and len(set(run_lengths(text))) == 1


def cross_serial(text):
    a, b, c, d = run_lengths(text) or (0, 0, 0, 0)
    return a == c > 0 and b == d > 0


def copy(text):
    return text[: len(text) // 2] * 2 == text


@pytest.mark.parametrize(
    ("grammar", "letters", "longest", "member"),
    [
        (FOUR_COUNTS, "abcd", 5, four_counts),
        (CROSS_SERIAL, "abcd", 5, cross_serial),
        (COPY, "ab", 9, copy),
    ],
)
def test_exactly_the_language_each_string_once(grammar, letters, longest, member):
    parser = parser_for(grammar)
    texts = [
        "".join(each) for length in range(longest + 1) for each in product(letters, repeat=length)
    ]
    if letters == "abcd":
        texts += [
            "a" * a + "b" * b + "c" * c + "d" * d for a, b, c, d in product(range(5), repeat=4)
        ]
    for text in texts:
        assert parser.forest(list(text)).count() == member(text), text


def test_catalan_numbers_are_exact_at_200_words():
    forest = parser_for("pair: (S S↓ S↓)\na: (S 'a')").forest(["a"] * 200)
    assert forest.count() == math.comb(398, 199) // 200
    assert next(forest.trees()).leaves() == ["a"] * 200
    assert len({str(tree) for tree in forest.best(3)}) == 3


def test_a_cycle_counts_as_infinite_but_parse_ends():
    parser = parser_for("loop: (S S↓)\na: (S 'a')")
    forest = parser.forest(["a"])
    assert forest.count() == math.inf
    assert [tree.height() for tree in islice(forest.trees(), 4)] == [2, 3, 4, 5]
    assert parser.parse_all(["a"]) == [Tree("S", ["a"])]


def test_deep_derivations_do_not_recurse():
    parser = parser_for("more: (S S↓ 'a')\nlast: (S 'a')")
    forest = parser.forest(["a"] * 5000)
    [derivation] = forest.derivations()
    assert forest.count() == 1
    assert len(derivation.dependencies()) == 5000
    assert len(forest.best(2)) == 1


def test_best_gives_distinct_trees():
    forest = parser_for("one: (S (A 'a'))\ntop: (S A↓)\nlow: (A 'a')").forest(["a"])
    assert forest.count() == len(list(forest.trees())) == 2
    assert forest.best(5) == [Tree.fromstring("(S (A a))")]


@pytest.mark.parametrize(
    ("trees", "expected"),
    [
        ("l: (S 'a' S*)", {"l": "left"}),
        ("r: (S S* 'a')", {"r": "right"}),
        ("w: (S 'a' S* 'a')", {"w": "other"}),
        ("l: (S 'a' S*)\nr: (S S* 'a')", {"l": "other", "r": "other"}),
        ("l: (S@NA 'a' S*@NA)\nr: (S@SA{r} S*@NA 'a')", {"l": "left", "r": "right"}),
        ("l: (S 'a' S* (A ε))", {"l": "left"}),
        ("l: (S 'a' S* (A ε))\nm: (A 'a' A*)", {"l": "other", "m": "left"}),
        ("l: (S (A 'a') S*)\nw: (A 'a' A* 'a')", {"l": "left", "w": "other"}),
        (
            "l: (S 'a' (A S*))\nm: (A 'a' (B A*))\nw: (B 'a' B* 'a')",
            {"l": "other", "m": "other", "w": "other"},
        ),
    ],
)
def test_strongly_left_and_right_trees(trees, expected):
    assert Grammar.fromstring(f"start: (S 'a')\n{trees}").classify() == expected
