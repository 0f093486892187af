"""What a grammar or model hands back for one sentence."""

import math
import time
from collections.abc import Callable, Iterator
from itertools import starmap
from typing import Any, NamedTuple

from nltk_tag.core import PackedForest
from nltk_tag.errors import InputError, LimitError
from nltk_tag.grammar.brackets import Bracket, agrees
from nltk_tag.grammar.derivation import Derivation, Features
from nltk_tag.grammar.labels import unifies

LEFT_CORNER, EARLEY, BOTTOM_UP = range(3)
"""The strategies, as in chart.hpp."""

DEFAULT_TIME = 600
DEFAULT_MEMORY = 2 << 30

_MOST_RECHECKED = 100_000


class Limits(NamedTuple):
    seconds: float | None = None
    bytes: float | None = None


def checked_limits(max_time: float | None, max_memory: int | None) -> Limits:
    for name, limit in (("max_time", max_time), ("max_memory", max_memory)):
        if limit is not None and not (isinstance(limit, int | float) and limit > 0):
            raise InputError(f"{name} must be a positive number or None, not {limit!r}")
    return Limits(max_time, max_memory)


class Search(NamedTuple):
    """A parser's options, and a sentence's brackets."""

    limits: Limits = Limits()
    strategy: int = LEFT_CORNER
    features: Features | None = None
    functions: bool = False
    brackets: tuple[Bracket, ...] = ()


class Recheck(NamedTuple):
    """What the core could not check in full, so that each derivation must be."""

    passes: Callable[[Derivation], bool]
    reason: str
    limits: Limits

    def filter(self, derivations: Iterator[Derivation]) -> Iterator[Derivation]:
        started, failures, seconds = time.monotonic(), 0, self.limits.seconds
        for derivation in derivations:
            if self.passes(derivation):
                yield derivation
                started, failures = time.monotonic(), 0
            elif (failures := failures + 1) > _MOST_RECHECKED:
                raise self.too_many()
            elif seconds is not None and time.monotonic() - started > seconds:
                raise LimitError(f"parsing passed its time limit of {seconds:g} s")

    def too_many(self) -> LimitError:
        return LimitError(
            f"{self.reason}, so derivations are checked one by one, and there are over "
            f"{_MOST_RECHECKED:,} to try"
        )


def recheck_features(limits: Limits) -> Recheck:
    reason = "the grammar compares computed values, such as lambda terms"
    return Recheck(lambda derivation: unifies(derivation.steps), reason, limits)


def recheck_brackets(
    search: Search, present: Callable[[Derivation], Derivation] | None = None
) -> tuple[Recheck, ...]:
    def passes(derivation: Derivation) -> bool:
        return agrees(search.brackets, present(derivation) if present else derivation)

    reason = "brackets are required or forbidden"
    return (Recheck(passes, reason, search.limits),) if search.brackets else ()


class Packing(NamedTuple):
    """The core's forest and the way to read its proofs, or else a fallback."""

    forest: "PackedForest[Any] | None" = None
    read: Callable[[float, Any], Derivation] | None = None
    fallback: Derivation | None = None
    rechecks: tuple[Recheck, ...] = ()
    present: Callable[[Derivation], Derivation] | None = None
    """Puts a converted grammar's derivation into its own formalism's terms."""

    def derivations(self, acyclic: bool = False) -> Iterator[Derivation]:
        if self.forest is not None and self.read is not None:
            found: Iterator[Derivation] = starmap(self.read, self.forest.proofs(acyclic))
            for recheck in self.rechecks:
                found = recheck.filter(found)
            yield from map(self.present, found) if self.present else found
        elif self.fallback is not None:
            yield self.fallback

    def has_parse(self) -> bool:
        return bool(self.forest) and (not self.rechecks or any(self.derivations(acyclic=True)))

    def logprob(self) -> float | None:
        """Of all the derivations together, in base 2."""
        best = next(self.derivations(), None)
        if best is None or best.logprob is None or self.forest is None:
            return -math.inf if best is None else best.logprob
        if self.rechecks:
            self.total()  # it refuses too many
            shares = (2 ** ((each.logprob or 0) - best.logprob) for each in self.derivations())
            return best.logprob + math.log2(math.fsum(shares))
        return self.forest.log_total() / math.log(2)

    def total(self) -> int | float:
        total = int(self.fallback is not None) if self.forest is None else self.forest.count()
        if not self.rechecks or not total:
            return total
        if total > _MOST_RECHECKED:
            raise self.rechecks[0].too_many()
        return sum(1 for _ in self.derivations())
