"""How sure a model is of its phrases."""

import copy
import math
import pickle
import random
from collections import Counter

import pytest
import spacy
from spacy.tokens import Doc

import nltk_tag
from nltk_tag import InputError, Token
from nltk_tag.display.parse_page import sentence_section
from nltk_tag.grammar.limits import Limits
from nltk_tag.model.confidence import fitted_calibration
from nltk_tag.model.training.adaptation import labelled_spans

AMBIGUOUS = "She saw the man with a telescope in the park ."
PLAIN = "The cat sleeps ."


@pytest.fixture(scope="module")
def parser():
    return nltk_tag.load_parser("en-sm", functions=True, root="ROOT")


def test_the_marginals_are_those_of_all_the_derivations_listed(parser):
    scorer, tokens = parser.grammar().scorer, list(map(Token, AMBIGUOUS.split()))
    [forest] = scorer.search([tokens], Limits(None, None), keep_all=True)
    weights, total = Counter(), 0
    for cost, decisions in forest.proofs(False):
        total += (weight := math.exp(-cost / 3))
        for start, end, label in set(labelled_spans(scorer.read(tokens, cost, decisions).replay())):
            weights[start, end, scorer.assembler.labels[label]] += weight
    marginals = forest.phrase_marginals(3, 20_000)
    assert sum(0.1 < weight / total < 0.9 for weight in weights.values()) >= 2
    for phrase in weights.keys() | marginals.keys():
        assert marginals.get(phrase, 0) == pytest.approx(weights[phrase] / total, abs=0.015)


def test_a_sentences_confidence_is_the_mean_of_its_phrases(parser):
    tree = parser.parse_one(AMBIGUOUS.split())
    phrases = list(tree[0].subtrees(lambda node: node.height() > 2))
    confidences = list(map(tree.confidence, phrases))
    assert tree.confidence() == pytest.approx(sum(confidences) / len(phrases))
    assert 0 < min(confidences) < 0.85 < confidences[1] < 1
    assert tree.confidence() < parser.parse_one(PLAIN.split()).confidence()
    assert copy.deepcopy(tree).confidence() == tree.confidence()
    with pytest.raises(InputError, match="one of the tree's own phrases"):
        tree.confidence(tree[0][-1])


@pytest.mark.parametrize("sentence", ["She gave him a book .", "I like it ."])
def test_the_full_stop_casts_no_doubt_on_a_plain_verb_phrase(parser, sentence):
    tree = parser.parse_one(sentence.split())
    assert tree[0][1].label() == "VP"
    assert tree.confidence(tree[0][1]) > 0.9


def test_a_pickled_result_does_not_carry_the_model(parser):
    [derivation] = parser.best_derivations([PLAIN.split()])
    assert len(pickle.dumps([derivation, derivation.derived_tree()])) < 5000
    assert pickle.loads(pickle.dumps(derivation)) == derivation


def test_calibration_recovers_the_line_that_made_the_data():
    rng = random.Random(0)
    logits = [rng.uniform(-5, 5) for _ in range(20_000)]
    are_right = [rng.random() < 1 / (1 + math.exp(-0.3 * logit - 1)) for logit in logits]
    assert fitted_calibration(logits, are_right) == pytest.approx((0.3, 1), abs=0.05)


def test_spans_have_the_same_confidence_even_on_a_stored_doc(parser):
    nlp = spacy.blank("en")
    nlp.add_pipe("tag_parser", config={"grammar": "en-sm"})
    doc = Doc(nlp.vocab).from_bytes(nlp(AMBIGUOUS).to_bytes())
    tree = parser.parse_one(AMBIGUOUS.split())
    assert doc[:]._.confidence == pytest.approx(tree.confidence())
    assert doc[2:4]._.confidence == pytest.approx(
        tree.confidence(next(tree[0][1].subtrees(is_man)))
    )
    assert doc[3:5]._.confidence is None and doc[-1:]._.confidence is None


def is_man(node):
    return node.leaves() == ["the", "man"]


def test_a_page_shades_only_the_unsure_phrases(parser):
    def shaded(sentence):
        derivations = parser.best_derivations([sentence.split()])
        return sentence_section([], derivations, None, shades=True).count("fill-opacity")

    assert shaded(PLAIN) == 0 < shaded(AMBIGUOUS)
