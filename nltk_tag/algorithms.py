"""The algorithms by name: the compiled core's strategies and the papers' schemata."""

from collections.abc import Iterator
from dataclasses import dataclass

from nltk_tag.errors import InputError
from nltk_tag.formalisms.converted import Converted
from nltk_tag.formalisms.gpsg import GPSG
from nltk_tag.grammar.brackets import Bracket
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.grammar.packing import (
    BOTTOM_UP,
    EARLEY,
    LEFT_CORNER,
    Packing,
    Search,
    recheck_brackets,
)
from nltk_tag.grammar.tokens import Token
from nltk_tag.schemata import SCHEMATA, forests
from nltk_tag.schemata.engine import Chart, Schema
from nltk_tag.schemata.productions import Input
from nltk_tag.scoring.model import Model

STRATEGIES = {
    "auto": LEFT_CORNER,
    "left-corner": LEFT_CORNER,
    "earley": EARLEY,
    "bottom-up": BOTTOM_UP,
    "expand": LEFT_CORNER,
}
ALGORITHMS = tuple(STRATEGIES | SCHEMATA)


@dataclass(frozen=True)
class Deduction:
    """The work that a schema did on one sentence. Features play no part in it."""

    accepted: bool
    items: int
    steps: int
    """How often a step gave an item, new or not."""
    steps_by_name: dict[str, int]
    reached: int
    """The last position that an item reached. For a valid-prefix schema, that prefix's length."""


class Algorithm:
    def __init__(self, name: str, grammar: Grammar, search: Search, trace: int) -> None:
        if name not in ALGORITHMS:
            raise InputError(f"unknown algorithm {name!r}; choose from {', '.join(ALGORITHMS)}")
        if name == "expand":
            if not isinstance(grammar, GPSG):
                raise InputError("the algorithm 'expand' orders the ID rules of a .gpsg grammar")
            grammar = grammar.expanded
        self._name, self._grammar, self._trace = name, grammar, trace
        self._search = search._replace(strategy=STRATEGIES.get(name, LEFT_CORNER))
        self._schema = SCHEMATA.get(name, SCHEMATA["earley"])
        if isinstance(grammar, Model):
            if trace or name not in STRATEGIES:
                raise InputError("a model has its own search, so it takes no schema and no trace")
            self._is_compiled = True
        elif isinstance(grammar, Converted) and grammar._own_search:
            if trace or name != "auto":
                raise InputError(f"{grammar._own_search}, so it takes no algorithm and no trace")
            self._is_compiled = True
        elif name == "earley":
            # On plain rules, the schema is Earley's own algorithm, which the core has.
            self._is_compiled = all(tree.is_rule for tree in grammar.trees.values())
        else:
            self._is_compiled = name in STRATEGIES
        if not self._is_compiled:
            self._schema(Input.of(grammar, []))  # it may refuse the grammar

    @property
    def gives_forests(self) -> bool:
        return self._schema.gives_forests

    def pack(
        self,
        sentences: list[list[Token]],
        keep_all: bool,
        brackets: tuple[Bracket, ...] = (),
        traced: bool = True,
    ) -> Iterator[Packing]:
        if not self.gives_forests:
            builders = [name for name, schema in SCHEMATA.items() if schema.gives_forests]
            raise InputError(
                f"{self._name} only recognises; for trees, choose from auto, {', '.join(builders)}"
            )
        search = self._search._replace(brackets=brackets) if brackets else self._search
        if not isinstance(self._grammar, Converted):
            return self._pack(sentences, keep_all, search, traced)
        # The converted trees' phrases are not those that brackets speak of.
        present = self._grammar._present
        rechecks = recheck_brackets(search, present)
        return (
            packing._replace(rechecks=packing.rechecks + rechecks, present=present)
            for packing in self._pack(sentences, keep_all or bool(brackets), self._search, traced)
        )

    def _pack(
        self, sentences: list[list[Token]], keep_all: bool, search: Search, traced: bool
    ) -> Iterator[Packing]:
        if not self._is_compiled:
            return (self._pack_chart(tokens, search, traced) for tokens in sentences)
        for tokens in sentences if self._trace and traced else ():
            self._chart(tokens, self._trace)
        return self._grammar._pack(sentences, keep_all, search)

    def recognize(self, tokens: list[Token]) -> bool:
        if self.gives_forests:
            return next(self.pack([tokens], keep_all=False)).has_parse()
        if not self.deduce(tokens).accepted:
            return False
        # A bare recogniser keeps no derivation whose features could be checked.
        compiled = self._grammar._compiled
        return not compiled.has_features or compiled.pack(tokens, False, self._search).has_parse()

    def deduce(self, tokens: list[Token]) -> Deduction:
        if self._name not in SCHEMATA or isinstance(self._grammar, Model):
            raise InputError(
                f"deduce needs a grammar and one of the algorithms {', '.join(SCHEMATA)}"
            )
        chart = self._chart(tokens, self._trace)
        reached = max((item.span[1] for item in chart.items), default=0)
        return Deduction(
            bool(chart.finals), len(chart.items), chart.steps.total(), dict(chart.steps), reached
        )

    def _pack_chart(self, tokens: list[Token], search: Search, traced: bool) -> Packing:
        self._grammar._compiled.anchoring.check_coverage(tokens)
        return forests.pack(self._chart(tokens, self._trace * traced), self._grammar, search)

    def _chart(self, tokens: list[Token], trace: int) -> Chart[Schema]:
        return Chart(self._schema(Input.of(self._grammar, tokens)), self._search.limits, trace)
