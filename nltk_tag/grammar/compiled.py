"""A grammar as the core's integers, and the core's proofs as derivations."""

import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, get_args

from nltk_tag.core import TreeSet
from nltk_tag.grammar.anchoring import Anchoring, Reading, cost_of
from nltk_tag.grammar.derivation import Derivation, Operation, Step
from nltk_tag.grammar.packing import Limits, Packing
from nltk_tag.grammar.tokens import Token, composed
from nltk_tag.grammar.trees import ElementaryTree, Kind

if TYPE_CHECKING:
    from nltk_tag.grammar.grammar import Grammar

_ANY_TREE, _NO_TREE = -1, -2
_OPERATIONS: tuple[Operation, ...] = get_args(Operation)


class CompiledGrammar:
    def __init__(self, grammar: "Grammar") -> None:
        self.anchoring = Anchoring(grammar)
        self._grammar = grammar
        self._trees = list(grammar.trees.values())
        self._labels: dict[str, int] = {}
        self._constraints: dict[tuple[int, ...], int] = {}
        trees = [(self._encode(tree), cost_of(tree.weight)) for tree in self._trees]
        starts = [(self._label(label), cost_of(weight)) for label, weight in grammar.starts.items()]
        self._core = TreeSet(trees, list(self._constraints), starts, grammar.simultaneous)
        weights = [tree.weight for tree in self._trees] + list(grammar.starts.values())
        self._weighted = (
            any(weight is not None for weight in weights) or grammar.lexicon.has_weights
        )
        self._everything = [(number, ()) for number in range(len(self._trees))]
        # Choosing trees for each sentence pays where it spares anchors or adjunctions.
        self._tables = None
        if all(tree.role == "initial" and not tree.anchors for tree in self._trees):
            self._tables = self._core.compile(self._everything, Limits())

    def classify(self) -> dict[str, str]:
        sides = self._core.classify(self._everything)
        return {
            tree.name: ("left", "right", "other")[side]
            for tree, side in zip(self._trees, sides, strict=True)
            if tree.role == "auxiliary"
        }

    def pack(self, tokens: list[Token], keep_all: bool, limits: Limits) -> Packing:
        if self._tables is not None:
            tables, readings = self._tables, self.anchoring.read_words(tokens)
        else:
            instances, readings = self.anchoring.select(tokens)
            tables = self._core.compile(instances, limits)
        forest = tables.parse(len(tokens), [each[:3] for each in readings], keep_all, limits)
        return Packing(forest, partial(self._read, tokens, readings))

    def _read(
        self,
        tokens: Sequence[Token],
        readings: Sequence[Reading],
        cost: float,
        proof: Sequence[tuple[int, int, int, int, int, list[int]]],
    ) -> Derivation:
        tagged = list(tokens)
        steps: list[Step] = []
        for tree, operation, parent, node, slot, used in proof:
            positions = []
            for reading in used:
                position, _, _, tag = readings[reading]
                positions.append(position)
                if tag is not None:
                    tagged[position] = tokens[position]._replace(tag=tag)
            step = Step(self._trees[tree], tuple(positions))
            if steps:
                address = steps[parent].tree.addresses[node]
                step = Step(*step[:2], _OPERATIONS[operation], parent, address, slot)
            steps.append(step)
        logprob = -cost / math.log(2) + 0.0 if self._weighted else None
        return Derivation(
            tuple(steps), tuple(tagged), logprob, tags_as_labels=self._grammar.tags_as_labels
        )

    def _encode(self, tree: ElementaryTree) -> list[int]:
        fields: list[int] = []
        for index, node in enumerate(tree.nodes):
            if node.kind is Kind.WORD:
                label = self.anchoring.terminals[composed(node.label)]
            else:
                label = self._label(node.label)
            fields += node.kind, label, node.arity, node.obligatory, self._constraint(tree, index)
        return fields

    def _label(self, label: str) -> int:
        return self._labels.setdefault(label, len(self._labels))

    def _constraint(self, tree: ElementaryTree, index: int) -> int:
        if not tree.takes_adjunction(index, self._grammar.simultaneous):
            return _NO_TREE
        allowed = tree.nodes[index].allowed
        if allowed is None:
            return _ANY_TREE
        names = {name for given in allowed for name in self._grammar._members(given)}
        numbers = tuple(sorted(self.anchoring.numbers[name] for name in names))
        return self._constraints.setdefault(numbers, len(self._constraints))
