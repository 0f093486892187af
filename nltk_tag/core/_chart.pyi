from collections.abc import Iterable, Sequence
from typing import TypeAlias

from nltk_tag.core._forest import PackedForest

_Limits: TypeAlias = tuple[float | None, float | None]  # seconds, bytes
_Instances: TypeAlias = Sequence[tuple[int, Sequence[int]]]  # a tree, a terminal for each anchor
_Step: TypeAlias = tuple[int, int, int, int, int, list[int]]  # as in steps.hpp

class TreeSet:
    def __init__(
        self,
        trees: Iterable[tuple[Sequence[int], float]],
        constraints: Sequence[Sequence[int]],
        starts: Iterable[tuple[int, float]],
        simultaneous: bool,
    ) -> None: ...
    def classify(self, instances: _Instances) -> list[int]: ...
    def compile(self, instances: _Instances, limits: _Limits) -> Tables: ...

class Tables:
    def parse(
        self,
        length: int,
        readings: Iterable[tuple[int, int, float]],
        keep_all: bool,
        limits: _Limits,
    ) -> ChartForest: ...

class ChartForest(PackedForest[list[_Step]]): ...
