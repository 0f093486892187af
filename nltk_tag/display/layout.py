"""Where each node of a figure stands in a picture. The font is monospaced, so widths are known."""

from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import accumulate
from operator import add
from typing import NamedTuple

from nltk_tag.display.figures import Figure, Matrix, columns

SIZE, SMALL = 13, 10
"""Of the font for labels, and for notes and features."""
LINE, SMALL_LINE = 16, 12
ADVANCE = 0.61
"""Of a character, in font sizes."""
BRACKET = 5
"""The room that each of a matrix's brackets takes."""
ELBOW_GAP = 36
_LEVEL_GAP = 20
_SIDE_GAP = 10
_LONGEST_NOTE = 44
_FLATTEST = 7
"""An edge that goes more than so many times as far sideways as down is hard to follow."""
_TALLEST_GAP = 46
_TALLEST_SLANTED_GAP = 90


class Box(NamedTuple):
    node: Figure
    parent: int | None
    """Its place among the boxes."""
    middle: float
    top: float
    width: float
    height: float
    entry: float
    """Where its edge reaches its column. A word's edge goes on from there to the baseline."""


_new_box = partial(tuple.__new__, Box)


class Layout(NamedTuple):
    boxes: list[Box]
    """Level by level, from the root down."""
    has_elbows: bool
    """Whether edges run across and then down, as slanted ones would lie too close together."""


def short(note: str) -> str:
    return note if len(note) <= _LONGEST_NOTE else note[: _LONGEST_NOTE - 1] + "…"


def small_width(text: str) -> float:
    return ADVANCE * SMALL * columns(short(text))


def name_width(matrix: Matrix) -> float:
    """Return the width of the column of feature names, with the space after it."""
    return max(small_width(f"{name} ") if name else 0 for name, _ in matrix.rows)


def size_of(value: str | Matrix) -> tuple[float, float]:
    if isinstance(value, str):
        return small_width(value), SMALL_LINE
    widths, heights = zip(*(size_of(inner) for _, inner in value.rows), strict=True)
    return small_width(value.tag) + name_width(value) + max(widths) + 2 * BRACKET, sum(heights) + 4


def lay_out(root: Figure, left: float, top: float, may_bend: bool) -> Layout:
    """Place the nodes. A subtree keeps its own columns, so words stay in order.

    With `may_bend`, a wide tree gets elbows, which keep it low on a screen.
    """
    nodes, depths, families = [root], [0], {}
    parents: list[int | None] = [None]
    for at, node in enumerate(nodes):
        if count := len(node.children):
            families[at] = len(nodes), len(nodes) + count - 1
            nodes += node.children
            depths += [depths[at] + 1] * count
            parents += [at] * count
    widths, heights = zip(*map(_size, nodes), strict=True)
    middles = _middles(families, widths, left)
    rows, gaps = [0.0] * (depths[-1] + 1), [float(_LEVEL_GAP)] * (depths[-1] + 1)
    for depth, height in set(zip(depths, heights, strict=True)):
        rows[depth] = max(rows[depth], height)
    for at, (first, last) in families.items():
        if first < last:
            reach = max(middles[at] - middles[first], middles[last] - middles[at])
            gaps[depths[at]] = max(gaps[depths[at]], reach / _FLATTEST)
    has_elbows = may_bend and max(gaps) > _TALLEST_GAP
    levels = [top]
    for height, gap in zip(rows, gaps, strict=True):
        levels.append(
            levels[-1] + height + (ELBOW_GAP if has_elbows else min(gap, _TALLEST_SLANTED_GAP))
        )
    entries = list(map(levels.__getitem__, depths))
    placed = list(zip(nodes, entries, strict=True))
    baseline = next((entry for node, entry in reversed(placed) if node.is_word), top)
    tops = [baseline if node.is_word else entry for node, entry in placed]
    fields = zip(nodes, parents, middles, tops, widths, heights, entries, strict=True)
    return Layout(list(map(_new_box, fields)), has_elbows)


def _size(node: Figure) -> tuple[float, float]:
    if not (node.notes or node.matrices):
        return _label_size(node.text)
    widths, heights = zip(*map(size_of, node.details), strict=True)
    return max(_label_size(node.text)[0], max(widths) + _SIDE_GAP), LINE + sum(heights)


@lru_cache(maxsize=1 << 12)
def _label_size(text: str) -> tuple[float, float]:
    return ADVANCE * SIZE * columns(text) + _SIDE_GAP, LINE


def _middles(
    families: dict[int, tuple[int, int]], label_widths: Sequence[float], left: float
) -> list[float]:
    """Return each node's middle. `families` has the first and last child of each that has any."""
    widths, indents = list(label_widths), [0.0] * len(label_widths)
    middles = [width / 2 for width in widths]
    for at, (first, last) in reversed(families.items()):
        below, half = sum(widths[first : last + 1]), middles[at]
        middle = (middles[first] + below - widths[last] + middles[last]) / 2
        if half > middle:
            indents[at] = half - middle
        middles[at] = middle = middle + indents[at]
        widths[at] = max(indents[at] + below, middle + half)
    lefts = [left]
    for at, (first, last) in families.items():
        lefts += accumulate(widths[first:last], initial=lefts[at] + indents[at])
    return list(map(add, lefts, middles))
