import math
import random
from collections import defaultdict
from itertools import product, takewhile

import pytest
from hypothesis import assume, given

from nltk_tag import CoverageError, Grammar, TAGParser
from tests import brute_force as brute

pytestmark = pytest.mark.filterwarnings("ignore::nltk_tag.GrammarWarning")

KINDS = pytest.mark.parametrize(
    ("sisters", "simultaneous"), [(False, False), (True, False), (False, True)]
)


def by_sentence(trees, most_steps, simultaneous):
    try:
        derivations = brute.derivations(trees, most_steps, simultaneous)
    except OverflowError:
        assume(False)
    found = defaultdict(dict)
    for derivation in derivations:
        [derived] = brute.derive(trees, derivation)
        found[brute.leaves([derived])][brute.canonical(derivation)] = derived
    return found


def sentences(longest):
    return [words for length in range(longest + 1) for words in product("ab", repeat=length)]


def forest_of(parser, words):
    try:
        return parser.forest(words)
    except CoverageError:
        return None


def described(derivations):
    return [
        (brute.from_steps(each.steps), brute.nested(each.derived_tree())) for each in derivations
    ]


@KINDS
@given(seed=brute.seeds)
def test_lexicalised_grammars_give_every_derivation_once(sisters, simultaneous, seed):
    trees = brute.random_trees(random.Random(seed), lexical=True, sisters=sisters)
    expected = by_sentence(trees, 4, simultaneous)
    parser = TAGParser(Grammar.fromstring(brute.grammar_text(trees, simultaneous)))
    for words in sentences(4):
        forest = forest_of(parser, words)
        assert (forest.count() if forest else 0) == len(expected[words])
        assert parser.recognize(words) == bool(expected[words])
        if forest:
            found = described(forest.derivations())
            assert len(found) == len(expected[words])
            assert dict(found) == expected[words]
            assert len(parser.parse_all(words)) == len(found)


@KINDS
@given(seed=brute.seeds)
def test_grammars_with_cycles_and_empty_trees_agree_up_to_a_size(sisters, simultaneous, seed):
    """With every weight at 1/2, best first means smallest first."""
    rng = random.Random(seed)
    trees = brute.random_trees(rng, sisters=sisters)
    expected = by_sentence(trees, 4, simultaneous)
    text = brute.grammar_text(trees, simultaneous, dict.fromkeys(trees, 0.5))
    parser = TAGParser(Grammar.fromstring(text))
    longer = [words for words in expected if 3 < len(words) < 10]
    for words in sentences(3) + rng.sample(longer, min(6, len(longer))):
        forest = forest_of(parser, words)
        small = takewhile(lambda each: len(each.steps) <= 4, forest.derivations()) if forest else ()
        found = described(small)
        assert len(found) == len(expected[words])
        assert dict(found) == expected[words]
        if forest and forest.count() < 50:
            assert len(list(forest.derivations())) == forest.count()


@given(seed=brute.seeds)
def test_probabilities_come_in_order(seed):
    rng = random.Random(seed)
    trees = brute.random_trees(rng, lexical=True)
    weights = {name: rng.randint(1, 20) / 20 for name in trees}
    parser = TAGParser(Grammar.fromstring(brute.grammar_text(trees, weights=weights)))

    def probability(derivation):
        name, attached = derivation
        return weights[name] * math.prod(probability(each[3]) for each in attached)

    for words, derivations in by_sentence(trees, 5, False).items():
        if len(words) <= 5:
            expected = sorted(map(probability, derivations), reverse=True)
            assert [tree.prob() for tree in parser.parse(words)] == pytest.approx(expected)
            assert parser.parse_one(words) == parser.forest(words).best(1)[0]
