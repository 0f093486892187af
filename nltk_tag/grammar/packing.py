"""What a grammar or model hands back for one sentence."""

import time
from collections.abc import Callable, Iterator
from itertools import starmap
from typing import Any, NamedTuple

from nltk_tag.core import PackedForest
from nltk_tag.errors import LimitError
from nltk_tag.grammar.derivation import Derivation, Features
from nltk_tag.grammar.labels import unifies

LEFT_CORNER, EARLEY, BOTTOM_UP = range(3)
"""The strategies, as in chart.hpp."""

_MOST_RECHECKED = 100_000


class Limits(NamedTuple):
    seconds: float | None = None
    bytes: float | None = None


class Search(NamedTuple):
    """A parser's options."""

    limits: Limits = Limits()
    strategy: int = LEFT_CORNER
    features: Features | None = None
    functions: bool = False


class Packing(NamedTuple):
    """The core's forest and the way to read its proofs, or else a fallback."""

    forest: "PackedForest[Any] | None" = None
    read: Callable[[float, Any], Derivation] | None = None
    fallback: Derivation | None = None
    recheck: Limits | None = None
    """Set if the core could not check every feature, so that each derivation must be."""

    def derivations(self, acyclic: bool = False) -> Iterator[Derivation]:
        if self.forest is not None and self.read is not None:
            found = starmap(self.read, self.forest.proofs(acyclic))
            yield from found if self.recheck is None else _rechecked(found, self.recheck)
        elif self.fallback is not None:
            yield self.fallback

    def has_parse(self) -> bool:
        return bool(self.forest) and (self.recheck is None or any(self.derivations(acyclic=True)))

    def total(self) -> int | float:
        total = int(self.fallback is not None) if self.forest is None else self.forest.count()
        if self.recheck is None or not total:
            return total
        if total > _MOST_RECHECKED:
            raise LimitError(
                "the grammar compares computed values, such as lambda terms, so derivations are "
                f"counted one by one, and there are over {_MOST_RECHECKED:,} to try"
            )
        return sum(1 for _ in self.derivations())


def _rechecked(derivations: Iterator[Derivation], limits: Limits) -> Iterator[Derivation]:
    started = time.monotonic()
    for derivation in derivations:
        if unifies(derivation.steps):
            yield derivation
            started = time.monotonic()
        elif limits.seconds is not None and time.monotonic() - started > limits.seconds:
            raise LimitError(f"parsing passed its time limit of {limits.seconds:g} s")
