"""Choose, for one sentence, the trees that its tokens can anchor."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from nltk_tag.errors import CoverageError
from nltk_tag.grammar.tokens import Token, composed
from nltk_tag.grammar.trees import Kind

if TYPE_CHECKING:
    from nltk_tag.grammar.grammar import Grammar

Instance = tuple[int, tuple[int, ...]]
"""A tree's number, and a terminal for each of its anchors."""

IMPOSSIBLE = 2000.0
"""The cost of probability 0: finite, so that sums still compare, and beyond any float's."""


class Reading(NamedTuple):
    position: int
    terminal: int
    cost: float
    tag: str | None = None


class _Slot(NamedTuple):
    """An anchor. Anchors of one tree must be filled from one entry, if there are several."""

    tree: int
    entry: int | None
    rank: int


def cost_of(weight: float | None) -> float:
    return 0.0 if weight is None else -math.log(weight) if weight else IMPOSSIBLE


class Anchoring:
    def __init__(self, grammar: "Grammar") -> None:
        self._grammar = grammar
        self._trees = list(grammar.trees.values())
        self.numbers = {name: number for number, name in enumerate(grammar.trees)}
        self.terminals: dict[str, int] = {}
        self._words = [
            {
                self.terminals.setdefault(composed(node.label), len(self.terminals))
                for node in tree.nodes
                if node.kind is Kind.WORD
            }
            for tree in self._trees
        ]
        self._unanchored: dict[int | None, list[int]] = defaultdict(list)
        for number, tree in enumerate(self._trees):
            if not tree.anchors:
                self._unanchored[max(self._words[number], default=None)].append(number)
        self._slots_for = lru_cache(maxsize=4096)(self._look_up)

    def has_terminal(self, text: str) -> bool:
        return text in self.terminals

    def read_words(self, tokens: Sequence[Token]) -> list[Reading]:
        """The terminals that each token is, by its word or its tag. Checks coverage too."""
        readings, missing = [], []
        for position, token in enumerate(tokens):
            word = self.terminals.get(composed(token.word))
            tag = self.terminals.get(token.tag) if token.tag else None
            if word is not None:
                readings.append(Reading(position, word, 0.0))
            if tag is not None and tag != word:
                readings.append(Reading(position, tag, 0.0))
            if word is None and tag is None and not self._slots_for(token):
                missing.append(token.word)
        if missing:
            raise CoverageError(missing)
        return readings

    def select(self, tokens: Sequence[Token]) -> tuple[list[Instance], list[Reading]]:
        """The trees whose words and anchors the sentence can all supply."""
        readings = self.read_words(tokens)
        present = {reading.terminal for reading in readings}
        instances: list[Instance] = [
            (tree, ())
            for word in (None, *present)
            for tree in self._unanchored.get(word, ())
            if self._words[tree] <= present
        ]
        fillers = defaultdict(list)
        for position, token in enumerate(tokens):
            for slot, cost, tag in self._slots_for(token):
                fillers[slot].append((position, cost, tag))
        # Anchors with the same fillers are one terminal, so their trees can share subtrees.
        terminals: dict[tuple[tuple[int, float, str | None], ...], int] = {}
        for tree, entry, rank in fillers:
            if rank or not self._words[tree] <= present:
                continue
            ranks = range(len(self._trees[tree].anchors))
            found = [tuple(fillers.get(_Slot(tree, entry, each), ())) for each in ranks]
            if all(found):
                first = len(self.terminals)
                anchors = (terminals.setdefault(each, first + len(terminals)) for each in found)
                instances.append((tree, tuple(anchors)))
        for own, terminal in terminals.items():
            readings += [Reading(position, terminal, cost, tag) for position, cost, tag in own]
        return sorted(set(instances)), readings

    def _look_up(self, token: Token) -> list[tuple[_Slot, float, str | None]]:
        """Entries that put one token in one slot to the same effect count once, at their best."""
        grammar = self._grammar
        best: dict[tuple[_Slot, str | None], tuple[_Slot, float, str | None]] = {}
        for match in grammar.lexicon.matches(token):
            entry = grammar.lexicon.entries[match.entry]
            cost = cost_of(match.weight)
            for name in grammar._members(entry.target):
                shared = match.entry if len(entry.anchors) > 1 else None
                slot = _Slot(self.numbers[name], shared, match.rank)
                key = slot, match.tag if grammar.tags_as_labels else None
                if key not in best or cost < best[key][1]:
                    best[key] = slot, cost, match.tag
        return list(best.values())
