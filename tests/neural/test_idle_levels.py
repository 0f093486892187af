"""A phrase whose only child has the same label, as in `(PP (PP ...))`, costs its price."""

import math
from dataclasses import replace
from itertools import islice

import pytest

from nltk_tag import Model, TAGParser
from nltk_tag.files.bundled import read_bundled
from nltk_tag.neural.settings import Beam, SearchSettings, Weights


def scores(model, words, price):
    settings = SearchSettings(Weights(idle_echo=price), forest_beams=())
    model._scorer.configure(replace(settings, beams=(Beam(9, 24, 100_000),)))
    derivations = islice(TAGParser(model).forest(words).derivations(), 300)
    return {each.steps: (each.logprob * math.log(2), each.plain_tree()) for each in derivations}


def idle_levels(tree):
    return sum(
        len(each) == 1 and each.height() > 3 and each[0].label() == each.label()
        for each in tree.subtrees()
    )


def test_each_idle_level_lowers_the_score_by_its_price():
    model = Model(read_bundled("en-sm"))
    words = "She sent a cup of tea to the man in the garden .".split()
    free, priced = scores(model, words, 0), scores(model, words, 0.5)
    counts = set()
    for steps in free.keys() & priced.keys():
        score, tree = free[steps]
        counts.add(idle_levels(tree))
        assert priced[steps][0] == pytest.approx(score - 0.5 * idle_levels(tree), abs=1e-3)
    assert {0, 1} <= counts
