from collections.abc import Iterable, Sequence
from typing import TypeAlias

from nltk_tag.core._forest import PackedForest

# Bytes are feature code, as grammar/encoding.py writes it.
_Instances: TypeAlias = Sequence[tuple[int, Sequence[int], bytes]]  # as in trees.hpp
_Reading: TypeAlias = tuple[int, int, float, bytes, object]  # as in chart.hpp, and a note
_Step: TypeAlias = tuple[int, int, int, int, int, list[int]]  # as in steps.hpp

class ChartParser:
    def __init__(
        self,
        trees: Iterable[tuple[Sequence[int], float, bytes, Sequence[float]]],
        constraints: Sequence[Sequence[int]],
        starts: Sequence[tuple[int, float, bytes]],
        adjunction: bool | str,  # as Grammar.simultaneous
        paths: Iterable[tuple[Sequence[int], Sequence[int]]] | None,  # None without features
        ignored: Sequence[int],  # features
    ) -> None: ...
    def classify(self, instances: _Instances) -> list[int]: ...
    def fix(self, instances: _Instances) -> None: ...
    def parse(
        self,
        length: int,
        instances: _Instances,
        readings: Sequence[_Reading],
        strategy: int,
        keep_all: bool,
        limits: tuple[float | None, float | None],
        is_prefix: bool = False,
        brackets: Iterable[tuple[int, int, int, bool]] = (),
    ) -> ChartForest:
        """Raises OverflowError with a tree's number if that tree's features grow for ever."""

class ChartForest(PackedForest[list[_Step]]):
    def readings(self) -> set[int]:
        """Those that some derivation uses."""

    def expected_uses(self) -> list[tuple[int, float]]:
        """Trees, each maybe more than once, with how often a likely derivation uses them."""

    def constituents(self) -> list[tuple[int, int, int]]:
        """The start, end and tree of each that a bottom-up search found."""
