from array import array
from collections.abc import Iterable, Sequence

from nltk_tag.core._forest import PackedForest
from nltk_tag.core.records import Instance, ProofStep, Reading, Strategy

# Bytes are feature code, as features/encoding.py writes it.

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
    def classify(self, instances: Sequence[Instance]) -> list[int]: ...
    def chooser(self) -> TreeChooser | None:
        """None unless every tree is one spine over one anchor, without features."""

    def fix(self, instances: Sequence[Instance]) -> None: ...
    def parse(
        self,
        instances: Sequence[Instance],
        readings: Sequence[Reading],
        *,
        length: int,
        strategy: Strategy,
        keep_all: bool,
        limits: tuple[float | None, float | None],
        is_prefix: bool = False,
        brackets: Iterable[tuple[int, int, int, bool]] = (),
        keeps_spans: bool = False,
    ) -> ChartForest:
        """Raises OverflowError with a tree's number if that tree's features grow for ever."""

class TreeChooser:
    def choose(
        self,
        offers: Iterable[tuple[array[int], array[float]]],  # each word's trees and their costs
        limits: tuple[float | None, float | None],
    ) -> list[list[int]]:
        """For each word, the numbers of its offers that the best derivations take up.

        It is empty if the search would need too much memory.
        """

class ChartForest(PackedForest[list[ProofStep]]):
    def readings(self) -> set[int]:
        """The numbers of the readings that some derivation uses."""

    def expected_uses(self) -> list[tuple[int, float]]:
        """Trees, each maybe more than once, with how often a likely derivation uses them."""

    def ranked(
        self, trees: Sequence[float], readings: Sequence[float], phrases: Sequence[Sequence[float]]
    ) -> ChartForest:
        """The same derivations under other costs, for a search that kept its spans.

        Each tree and each reading has a cost, and so has a phrase from each start to each end.
        """

    def constituents(self) -> list[tuple[int, int, int]]:
        """The start, end and tree of each constituent that a bottom-up search found."""
