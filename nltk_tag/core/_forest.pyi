from collections.abc import Iterable, Iterator, Sequence
from typing import Generic, TypeVar

_Proof = TypeVar("_Proof")

class PackedForest(Generic[_Proof]):
    def __bool__(self) -> bool: ...
    def count(self) -> int | float: ...
    def log_total(self) -> float:
        """The natural logarithm of the sum of the derivations' probabilities."""

    def proofs(self, acyclic: bool) -> Iterator[tuple[float, _Proof]]: ...

class ListedForest(PackedForest[list[tuple[int, int, int]]]):
    """A proof lists, in preorder, an edge's number and where the proofs of its two items are."""

    def __init__(
        self,
        complete: Sequence[bool],  # by item; item 0 is the goal
        edges: Iterable[tuple[int, int, int, float]],  # an item, two below it or -1, and a cost
        limits: tuple[float | None, float | None],
    ) -> None: ...
