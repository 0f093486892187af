"""Choose, for one sentence, the trees that its tokens can anchor."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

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


Reading = tuple[int, int, float, bytes, Any]
"""A position, a terminal that the token there can be, that reading's cost and features, and a
note: for an anchor, its `Filler`."""

_Option = tuple[float, bytes, Filler]
_Filling = tuple[tuple[int, _Option], ...]
"""The positions that can fill one anchor, and how."""


class _Options(NamedTuple):
    """What the lexicon offers one token."""

    alone: list[tuple[tuple[int, bytes], _Option]]
    """By tree and code for the entry's bindings."""
    shared: list[Match]
    """In entries with several anchors, most of which the sentence will not complete."""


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
        self.options_for = lru_cache(maxsize=4096)(self._look_up)
        self.code_of = lru_cache(maxsize=4096)(codes.of_value)

    def fixed_instances(self) -> list[Instance] | None:
        """Every tree, if choosing among them for each sentence would spare nothing."""
        if self._grammar.lexicon.bound_variables:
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
                for slot, option in self.options_for(token).alone:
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
        # Anchors with the same fillers are one terminal, so their trees can share subtrees.
        terminals: dict[_Filling, int] = {}
        first = len(self.terminals)
        for tree, bindings, fillings in self._anchored(tokens):
            if self._words[tree] <= present:
                anchors = [terminals.setdefault(each, first + len(terminals)) for each in fillings]
                instances.append((tree, tuple(anchors), bindings))
        for own, terminal in terminals.items():
            readings += [(position, terminal, *option) for position, option in own]
        return sorted(set(instances)), readings

    def _anchored(self, tokens: Sequence[Token]) -> Iterator[tuple[int, bytes, list[_Filling]]]:
        alone = defaultdict(list)
        shared: dict[int, list[tuple[int, Match]]] = defaultdict(list)
        for position, token in enumerate(tokens):
            options = self.options_for(token)
            for slot, option in options.alone:
                alone[slot].append((position, option))
            for match in options.shared:
                shared[match.entry].append((position, match))
        for (number, bindings), filling in alone.items():
            yield number, bindings, [tuple(filling)]
        for index, matches in shared.items():
            if len(matches) == 1:
                continue
            entry = self._grammar.lexicon.entries[index]
            for name in self._grammar._members(entry.target):
                fillings: list[dict[tuple[int, _Option], None]] = [{} for _ in entry.anchors]
                for position, match in matches:
                    option = self.option(tokens[position], match, name, entry.bindings)
                    fillings[match.rank][position, option] = None
                if not all(fillings):
                    break
                yield (
                    self.numbers[name],
                    self.code_of(None, entry.bindings),
                    list(map(tuple, fillings)),
                )

    @cached_property
    def _unanchored(self) -> dict[int | None, list[int]]:
        """Each tree without an anchor, under one of its words."""
        found = defaultdict(list)
        for number, tree in enumerate(self._trees):
            if not tree.anchors:
                found[max(self._words[number], default=None)].append(number)
        return dict(found)

    def terminals_of(self, token: Token) -> list[int]:
        """Those that the token is, by its word or its tag."""
        word = self.terminals.get(composed(token.word))
        tag = self.terminals.get(token.tag) if token.tag else None
        if tag is None or tag == word:
            return [] if word is None else [word]
        return [tag] if word is None else [word, tag]

    def check_coverage(self, tokens: Sequence[Token]) -> None:
        self._read_words(tokens)

    def _read_words(self, tokens: Sequence[Token]) -> list[Reading]:
        readings: list[Reading] = []
        missing = []
        for position, token in enumerate(tokens):
            terminals = self.terminals_of(token)
            for terminal in terminals:
                readings.append((position, terminal, 0.0, b"", None))
            if not terminals and not any(self.options_for(token)):
                missing.append(token.word)
        if missing:
            raise CoverageError(missing)
        return readings

    def _look_up(self, token: Token) -> _Options:
        """Entries that put one token in one tree to the same effect count once, at their best."""
        grammar = self._grammar
        best: dict[object, tuple[tuple[int, bytes], _Option]] = {}
        shared = []
        for match in grammar.lexicon.matches(token):
            entry = grammar.lexicon.entries[match.entry]
            if len(entry.anchors) > 1:
                shared.append(match)
                continue
            bindings = self.code_of(None, entry.bindings)
            for name in grammar._members(entry.target):
                option = self.option(token, match, name, entry.bindings)
                slot = self.numbers[name], bindings
                key = slot, option[2].features, match.tag if grammar.tags_as_labels else None
                if key not in best or option[0] < best[key][1][0]:
                    best[key] = slot, option
        return _Options(list(best.values()), shared)

    def option(self, token: Token, match: Match, name: str, bindings: Value | None) -> _Option:
        tree = self._grammar.trees[name]
        label, features = tree.nodes[tree.anchors[match.rank]].label, match.features
        if decoded := self._grammar.lexicon.decode(match.tag):
            features = both(features, self._codes.of_tag(label, decoded, token.word, match.lemma))
        return (
            cost_of(match.weight),
            self.code_of(label, features),
            Filler(match.tag, features, bindings),
        )
