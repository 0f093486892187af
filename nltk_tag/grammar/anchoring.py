"""Choose, for one sentence, the trees that its tokens can anchor."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from nltk_tag.errors import CoverageError
from nltk_tag.grammar.feature_codes import FeatureCodes
from nltk_tag.grammar.lexicon import Match
from nltk_tag.grammar.tokens import Token, composed
from nltk_tag.grammar.trees import Kind
from nltk_tag.grammar.values import Value, both

if TYPE_CHECKING:
    from nltk_tag.grammar.grammar import Grammar

Instance = tuple[int, tuple[int, ...], bytes]
"""A tree's number, a terminal for each of its anchors, and code for the entry's bindings."""

IMPOSSIBLE = 2000.0
"""The cost of probability 0: finite, so that sums still compare, and beyond any float's."""


_NEED_CHOOSING = frozenset({Kind.ANCHOR, Kind.FOOT, Kind.SISTERS})


class Filler(NamedTuple):
    """What the lexicon says of a token in one anchor."""

    tag: str | None
    features: Value | None
    bindings: Value | None


Reading = tuple[int, int, float, bytes, Filler | None]
"""A position, a terminal that the token there can be, and that reading's cost and features."""

_Slot = tuple[int, int | None, bytes, int]
"""A tree, the entry if it must fill several anchors, code for its bindings, and an anchor."""
_Option = tuple[float, bytes, Filler]


def cost_of(weight: float | None) -> float:
    return 0.0 if weight is None else -math.log(weight) if weight else IMPOSSIBLE


class Anchoring:
    def __init__(self, grammar: "Grammar", codes: FeatureCodes) -> None:
        self._grammar, self._codes = grammar, codes
        self._trees = list(grammar.trees.values())
        self.numbers = {name: number for number, name in enumerate(grammar.trees)}
        self.terminals: dict[str, int] = {}
        word = Kind.WORD
        self._words = [
            {
                self.terminals.setdefault(composed(node.label), len(self.terminals))
                for node in tree.nodes
                if node.kind is word
            }
            for tree in self._trees
        ]
        self._options_for = lru_cache(maxsize=4096)(self._look_up)
        self._code_of = lru_cache(maxsize=4096)(codes.of_value)

    def fixed_instances(self) -> list[Instance] | None:
        """Every tree, if choosing among them for each sentence would spare nothing."""
        if any(entry.bindings for entry in self._grammar.lexicon.entries):
            return None
        instances: list[Instance] = []
        for number, tree in enumerate(self._trees):
            kinds = {node.kind for node in tree.nodes}
            lone_anchor = len(tree.nodes) == 1
            if not (lone_anchor or kinds.isdisjoint(_NEED_CHOOSING)):
                return None
            instances.append((number, (len(self.terminals) + number,) if lone_anchor else (), b""))
        return instances

    def read(self, tokens: Sequence[Token]) -> list[Reading]:
        """The readings for `fixed_instances`."""
        readings = self._read_words(tokens)
        if self._grammar.lexicon.entries:
            for position, token in enumerate(tokens):
                for slot, option in self._options_for(token):
                    readings.append((position, len(self.terminals) + slot[0], *option))
        return readings

    def select(self, tokens: Sequence[Token]) -> tuple[list[Instance], list[Reading]]:
        """The trees whose words and anchors the sentence can all supply."""
        readings = self._read_words(tokens)
        present = {reading[1] for reading in readings}
        instances: list[Instance] = [
            (tree, (), b"")
            for word in (None, *present)
            for tree in self._unanchored.get(word, ())
            if self._words[tree] <= present
        ]
        options = defaultdict(list)
        for position, token in enumerate(tokens):
            for slot, option in self._options_for(token):
                options[slot].append((position, option))
        # Anchors with the same fillers are one terminal, so their trees can share subtrees.
        terminals: dict[tuple[tuple[int, _Option], ...], int] = {}
        for tree, entry, bindings, rank in options:
            if rank or not self._words[tree] <= present:
                continue
            ranks = range(len(self._trees[tree].anchors))
            found = [tuple(options.get((tree, entry, bindings, each), ())) for each in ranks]
            if all(found):
                first = len(self.terminals)
                anchors = [terminals.setdefault(each, first + len(terminals)) for each in found]
                instances.append((tree, tuple(anchors), bindings))
        for own, terminal in terminals.items():
            readings += [(position, terminal, *option) for position, option in own]
        return sorted(set(instances)), readings

    @cached_property
    def _unanchored(self) -> dict[int | None, list[int]]:
        """Each tree without an anchor, under one of its words."""
        found = defaultdict(list)
        for number, tree in enumerate(self._trees):
            if not tree.anchors:
                found[max(self._words[number], default=None)].append(number)
        return dict(found)

    def _read_words(self, tokens: Sequence[Token]) -> list[Reading]:
        """The terminals that each token is, by its word or its tag. Checks coverage too."""
        readings: list[Reading] = []
        missing = []
        for position, token in enumerate(tokens):
            word = self.terminals.get(composed(token.word))
            tag = self.terminals.get(token.tag) if token.tag else None
            if word is not None:
                readings.append((position, word, 0.0, b"", None))
            if tag is not None and tag != word:
                readings.append((position, tag, 0.0, b"", None))
            if word is None and tag is None and not self._options_for(token):
                missing.append(token.word)
        if missing:
            raise CoverageError(missing)
        return readings

    def _look_up(self, token: Token) -> list[tuple[_Slot, _Option]]:
        """Entries that put one token in one slot to the same effect count once, at their best."""
        grammar = self._grammar
        best: dict[object, tuple[_Slot, _Option]] = {}
        for match in grammar.lexicon.matches(token):
            entry = grammar.lexicon.entries[match.entry]
            shared = match.entry if len(entry.anchors) > 1 else None
            bindings = self._code_of(None, entry.bindings)
            options: dict[str, _Option] = {}
            for name in grammar._members(entry.target):
                tree = grammar.trees[name]
                label = tree.nodes[tree.anchors[match.rank]].label
                if label not in options:
                    options[label] = self._option(token, match, label, entry.bindings)
                cost, _, filler = option = options[label]
                slot = self.numbers[name], shared, bindings, match.rank
                key = slot, filler.features, match.tag if grammar.tags_as_labels else None
                if key not in best or cost < best[key][1][0]:
                    best[key] = slot, option
        return list(best.values())

    def _option(self, token: Token, match: Match, label: str, bindings: Value | None) -> _Option:
        features = match.features
        if decoded := self._grammar.lexicon.decode(match.tag):
            features = both(features, self._codes.of_tag(label, decoded, token.word, match.lemma))
        filler = Filler(match.tag, features, bindings)
        return cost_of(match.weight), self._code_of(label, features), filler
