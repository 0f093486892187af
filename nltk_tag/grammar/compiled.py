"""A grammar as the core's integers, and the core's proofs as derivations."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, Any

from nltk_tag.core import ChartForest, ChartParser
from nltk_tag.errors import LimitError
from nltk_tag.grammar.anchoring import Anchoring, Filler, Instance, Reading, cost_of
from nltk_tag.grammar.derivation import OPERATIONS, Derivation, Features, Step
from nltk_tag.grammar.encoding import Numbering
from nltk_tag.grammar.feature_codes import FeatureCodes
from nltk_tag.grammar.open_anchoring import select_open
from nltk_tag.grammar.packing import (
    BOTTOM_UP,
    LEFT_CORNER,
    Limits,
    Packing,
    Search,
    recheck_brackets,
    recheck_features,
)
from nltk_tag.grammar.tokens import Token, composed
from nltk_tag.grammar.trees import ElementaryTree, Kind
from nltk_tag.grammar.usability import unusable_trees
from nltk_tag.grammar.values import Value, Var, both, substitute

if TYPE_CHECKING:
    from nltk_tag.grammar.grammar import Grammar

_ANY_TREE, _NO_TREE = -1, -2
_WORD = Kind.WORD


class CompiledGrammar:
    def __init__(self, grammar: "Grammar") -> None:
        self._grammar = grammar
        self._codes = codes = FeatureCodes(grammar)
        self.trees = list(grammar.trees.values())
        self._labels = Numbering()
        self._constraints: dict[tuple[int, ...], int] = {}
        self._fixed = self.anchoring.fixed_instances()
        self._is_fixed = self._fixed is not None
        self._encoded = [
            (self._encode(tree), cost_of(tree.weight), codes.of_tree(tree), _stays(tree))
            for tree in self.trees
        ]
        self._starts = [
            (self._labels[label], cost_of(weight), codes.of_value(label, grammar.start_features))
            for label, weight in grammar.starts.items()
        ]
        self._paths = codes.checked_paths()
        weights = [tree.weight for tree in self.trees] + list(grammar.starts.values())
        self.is_weighted = (
            any(weight is not None for weight in weights) or grammar.lexicon.has_weights
        )

    @cached_property
    def anchoring(self) -> Anchoring:
        return Anchoring(self._grammar, self._codes)

    @property
    def has_features(self) -> bool:
        return self._codes.in_use

    @property
    def feature_names(self) -> list[str]:
        return list(map(str, self._codes.feature_numbers))

    @cached_property
    def _shown_labels(self) -> dict[str, int]:
        """A label that hides subcategories stands for several, so it prunes nothing."""
        own = {str(label): number for label, number in self._labels.items()}
        hidden = own if self._grammar.hides_subcategories else ()
        return {label.partition("^")[0]: -2 for label in hidden} | own

    @cached_property
    def usable(self) -> set[int]:
        unusable = unusable_trees(self._grammar)
        return {number for number, tree in enumerate(self.trees) if tree.name not in unusable}

    @cached_property
    def _core(self) -> ChartParser:
        core = self._new_core(frozenset())
        if self._fixed is not None:
            core.fix(self._fixed)
        return core

    @cached_property
    def _core_ignoring(self) -> Callable[[frozenset[str]], ChartParser]:
        """Cores that take their trees with each sentence."""
        return lru_cache(maxsize=8)(self._new_core)

    def _new_core(self, ignored: frozenset[str]) -> ChartParser:
        numbers = [self._codes.feature_numbers[name] for name in ignored]
        constraints, simultaneous = list(self._constraints), self._grammar.simultaneous
        return ChartParser(
            self._encoded, constraints, self._starts, simultaneous, self._paths, numbers
        )

    def __getstate__(self) -> dict[str, Any]:
        transient = "anchoring", "_core", "_core_ignoring"
        return {name: value for name, value in vars(self).items() if name not in transient}

    def classify(self, tokens: list[Token] | None) -> dict[str, str]:
        instances: list[Instance] = [(number, (), b"") for number in range(len(self.trees))]
        if tokens is not None:
            instances = self.anchoring.select(tokens)[0]
        pairs = zip(instances, self.sides(instances), strict=True)
        return {self.trees[each[0]].name: side for each, side in pairs if side != "initial"}

    def sides(self, instances: Sequence[Instance]) -> list[str]:
        return [
            ("left", "right", "other")[side]
            if self.trees[number].role == "auxiliary"
            else "initial"
            for (number, _, _), side in zip(instances, self._core.classify(instances), strict=True)
        ]

    def pack(self, tokens: list[Token], keep_all: bool, search: Search) -> Packing:
        partial_features = (recheck_features(search.limits),) * self._codes.are_partial
        rechecks = recheck_brackets(search) + partial_features
        forest, readings = self.chart(tokens, keep_all or bool(rechecks), search)
        features = search.features or self._grammar.features
        return Packing(forest, partial(self.read, tokens, readings, features), None, rechecks)

    def chart(
        self, tokens: list[Token], keep_all: bool, search: Search
    ) -> tuple[ChartForest, list[Reading]]:
        anchoring = self.anchoring
        instances, readings = (
            ([], anchoring.read(tokens)) if self._is_fixed else anchoring.select(tokens)
        )
        brackets = [each.encoded(self._shown_labels) for each in search.brackets]
        options = search.strategy, keep_all, search.limits, False, brackets
        return self._parse(self._core, len(tokens), instances, readings, *options), readings

    def pack_ignoring(
        self, tokens: list[Token], ignored: frozenset[str], limits: Limits
    ) -> Packing:
        instances, readings = self.anchoring.select(tokens)
        forest = self._parse(
            self._core_ignoring(ignored),
            len(tokens),
            instances,
            readings,
            LEFT_CORNER,
            True,
            limits,
        )
        return Packing(forest, partial(self.read, tokens, readings, "none"))

    def search_prefix(
        self,
        tokens: Sequence[Token],
        following: Sequence[str] | None,
        limits: Limits,
        keep_all: bool = False,
    ) -> tuple[ChartForest, list[Reading]]:
        """The sentences that start so. `following` is as for `select_open`."""
        instances, readings = select_open(self._grammar, tokens, following)
        core, asks = self._core_ignoring(frozenset()), following is not None
        return self._parse(
            core,
            len(tokens) + asks,
            instances,
            readings,
            LEFT_CORNER,
            asks or keep_all,
            limits,
            True,
        ), readings

    def constituents(self, tokens: list[Token], limits: Limits) -> Iterator[tuple[int, int, str]]:
        """The start, end and label of each, whether or not a sentence could hold it there."""
        instances, readings = select_open(self._grammar, tokens)
        forest = self._parse(
            self._core_ignoring(frozenset()),
            len(tokens),
            instances,
            readings,
            BOTTOM_UP,
            False,
            limits,
        )
        for start, end, number in forest.constituents():
            if self.trees[number].role == "initial":
                yield start, end, self.trees[number].label

    def _parse(self, core: ChartParser, *arguments: Any) -> ChartForest:
        try:
            return core.parse(*arguments)
        except OverflowError as error:
            tree = self.trees[error.args[0]]
            cause = f"the features of rule {tree.name}, {tree}, grow without bound"
            raise LimitError(f"{tree.place}: {cause}" if tree.place else cause) from None

    def read(
        self,
        tokens: Sequence[Token],
        readings: Sequence[Reading],
        features: Features,
        cost: float,
        proof: Sequence[tuple[int, int, int, int, int, list[int]]],
    ) -> Derivation:
        grammar = self._grammar
        tagged = list(tokens)
        steps: list[Step] = []
        for number, operation, parent, node, slot, used in proof:
            positions, fillers = [], []
            for reading in used:
                position, _, _, _, filler = readings[reading]
                positions.append(position)
                if filler is not None:
                    fillers.append(filler)
                    if filler.tag != tokens[position].tag:
                        tagged[position] = tokens[position]._replace(tag=filler.tag)
            tree, start = self.trees[number], None if steps else grammar.start_features
            if start or any(filler.features or filler.bindings for filler in fillers):
                tree = anchored(tree, tuple(fillers), None if features == "local" else start)
            if grammar.hides_subcategories:
                tree = without_subcategories(tree)
            if steps:
                address = steps[parent].tree.addresses[node]
                steps.append(
                    Step(tree, tuple(positions), OPERATIONS[operation], parent, address, slot)
                )
            else:
                steps.append(Step(tree, tuple(positions)))
        logprob = -cost / math.log(2) + 0.0 if self.is_weighted else None
        return Derivation(
            tuple(steps), tuple(tagged), logprob, False, grammar.tags_as_labels, features
        )

    def _encode(self, tree: ElementaryTree) -> list[int]:
        fields: list[int] = []
        for index, node in enumerate(tree.nodes):
            kind, label, arity, obligatory = node[:4]
            number = (
                self.anchoring.terminals[composed(label)] if kind is _WORD else self._labels[label]
            )
            constraint = _NO_TREE if self._is_fixed else self._constraint(tree, index)
            fields += kind, number, arity, obligatory, constraint
        return fields

    def _constraint(self, tree: ElementaryTree, index: int) -> int:
        if not tree.takes_adjunction(index, self._grammar.simultaneous):
            return _NO_TREE
        allowed = tree.nodes[index].allowed
        if allowed is None:
            return _ANY_TREE
        names = {name for given in allowed for name in self._grammar._members(given)}
        numbers = tuple(sorted(self.anchoring.numbers[name] for name in names))
        return self._constraints.setdefault(numbers, len(self._constraints))


def _stays(tree: ElementaryTree) -> list[float]:
    stays = [node.stay for node in tree.nodes]
    return list(map(cost_of, stays)) if any(stays) else []


@lru_cache(maxsize=1 << 12)
def without_subcategories(tree: ElementaryTree) -> ElementaryTree:
    nodes = (
        node if node.kind is _WORD else node._replace(label=node.label.partition("^")[0])
        for node in tree.nodes
    )
    return replace(tree, nodes=tuple(nodes))


@lru_cache(maxsize=1 << 12)
def anchored(
    tree: ElementaryTree, fillers: tuple[Filler, ...], start: Value | None
) -> ElementaryTree:
    """The tree with what the lexicon and start symbol add, so that a derivation stands alone."""

    bindings = (
        dict(_apart(fillers[0].bindings, "entry").pairs) if fillers and fillers[0].bindings else {}
    )

    def bound(value: Value | None) -> Value | None:
        return substitute(value, lambda variable: both(variable, bindings.get(variable.name)))

    nodes = list(tree.nodes)
    if bindings:
        nodes = [node._replace(top=bound(node.top), bottom=bound(node.bottom)) for node in nodes]
    for rank, (index, filler) in enumerate(zip(tree.anchors, fillers, strict=True)):
        nodes[index] = nodes[index]._replace(
            bottom=both(nodes[index].bottom, _apart(filler.features, rank))
        )
    return as_root(replace(tree, nodes=tuple(nodes)), start)


def as_root(tree: ElementaryTree, start: Value | None) -> ElementaryTree:
    """With the start symbol's features."""
    root = tree.nodes[0]._replace(top=both(tree.nodes[0].top, _apart(start, "start")))
    return replace(tree, nodes=(root, *tree.nodes[1:])) if start else tree


def _apart(value: Value, source: object) -> Value:
    return substitute(value, lambda variable: Var(f"{variable.name}.{source}"))
