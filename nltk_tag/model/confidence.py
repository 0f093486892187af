"""How likely each phrase of a model's tree is to be right.

The sentence is parsed again, with a whole forest, so that this costs nothing until it is asked for.
"""

import math
import zlib
from collections.abc import Sequence
from functools import cached_property, lru_cache
from statistics import fmean
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

import numpy as np
from nltk.tree import Tree

from nltk_tag.grammar.derivation import FRAGMENTS
from nltk_tag.grammar.limits import Limits
from nltk_tag.grammar.spans import node_spans
from nltk_tag.model.settings import LONG_RUN, LONGEST, Calibration
from nltk_tag.text.pairs import is_plain_punctuation
from nltk_tag.text.tokens import Token

if TYPE_CHECKING:
    from nltk_tag.model.scorer import Scorer

TEMPERATURE = 2.0
"""Divides a derivation's score, which counts each choice several times and so is too sure."""
DRAWS = 200

loaded_raters: "WeakValueDictionary[int, Rater]" = WeakValueDictionary()
"""The raters of the loaded models by `key`. A parse on a Doc has only that key of its model."""


class Rater:
    """Gives the confidences of one model. A result keeps it, but a pickled result does not."""

    def __init__(self, scorer: "Scorer", data: bytes, calibration: Calibration) -> None:
        self._scorer, self._data, self._calibration = scorer, data, calibration
        self._marginals = lru_cache(maxsize=256)(self._parse)

    @cached_property
    def key(self) -> int:
        """The checksum of the model's file, under which `loaded_raters` now has this rater."""
        loaded_raters[key := zlib.crc32(self._data)] = self
        return key

    def of_phrases(self, tree: Tree) -> list[tuple[Tree, int, int, float]]:
        """Return each phrase of a tree in preorder, with its start, its end and its confidence."""
        slope, intercept = self._calibration
        return [
            (phrase, start, end, 1 / (1 + math.exp(-slope * logit - intercept)))
            for phrase, start, end, logit in self.logits(tree)
        ]

    def of_sentence(self, tree: Tree) -> float:
        """Return the expected share of the tree's phrases that are right."""
        return fmean([confidence for *_, confidence in self.of_phrases(tree)] or [0])

    def logits(self, tree: Tree) -> list[tuple[Tree, int, int, float]]:
        """Return each phrase with its start, its end and its uncalibrated log odds."""
        words, spans, labels = tuple(tree.leaves()), node_spans(tree), self._scorer.assembler.labels
        parts = [span for span in spans if span.parent and span.parent.node.label() == FRAGMENTS]
        # A long sentence that has no whole parse was parsed in pieces.
        marginals = {
            (part.start + start, part.start + end, label): share
            for part in (parts if parts and len(words) > LONG_RUN else spans[:1])
            for (start, end, label), share in self._marginals(words[part.start : part.end]).items()
        }
        phrases = []
        for span in spans:
            if isinstance(node := span.node, Tree) and isinstance(node[0], Tree):
                label = node.label()
                while label not in labels and "-" in label:  # it shows a function
                    label = label.rpartition("-")[0]
                if label in labels:
                    share = marginals.get((span.start, span.end, labels[label]), 0)
                    if span.end == len(words) - 1 and is_plain_punctuation(words[-1]):
                        # A draw that only puts the full stop too low casts no doubt on the phrase.
                        with_stop = marginals.get((span.start, len(words), labels[label]), 0)
                        share = min(share + with_stop, 1)
                    odds = (share * DRAWS + 1) / ((1 - share) * DRAWS + 1)
                    phrases.append((node, span.start, span.end, math.log(odds)))
        return phrases

    def _parse(self, words: tuple[str, ...]) -> dict[tuple[int, int, int], float]:
        if len(words) > LONGEST:
            return {}
        tokens = list(map(Token, words))
        [forest] = self._scorer.search([tokens], Limits(None, 2 << 30), keep_all=True)
        return forest.phrase_marginals(TEMPERATURE, DRAWS)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(None), ()

    def __deepcopy__(self, _: object) -> "Rater":
        return self


def fitted_calibration(logits: Sequence[float], are_right: Sequence[bool]) -> Calibration:
    """Fit a logistic regression by Newton's method. Few phrases leave it near the default."""
    inputs, default = np.column_stack([logits, np.ones(len(logits))]), np.array(Calibration())
    weights, prior = default, 20.0
    for _ in range(20):
        guesses = 1 / (1 + np.exp(-inputs @ weights))
        gradient = inputs.T @ (np.array(are_right) - guesses) - prior * (weights - default)
        curvature = (inputs.T * guesses * (1 - guesses)) @ inputs + prior * np.eye(2)
        weights = weights + np.linalg.solve(curvature, gradient)
    return Calibration(*weights.round(3).tolist())
