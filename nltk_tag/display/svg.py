"""Lay out a tree of texts, and draw it. The font is monospaced, so that widths are known."""

import html
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from unicodedata import east_asian_width

INK = "#1f2328"
_SIZE, _SMALL = 13, 10
_LINE, _SMALL_LINE, _LEVEL_GAP, _SIDE_GAP, _MARGIN = 16, 12, 18, 10, 10
_ADVANCE = 0.61
"""Of a character, in font sizes."""
_LONGEST_NOTE = 44
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(eq=False)
class Figure:
    text: str
    children: list["Figure"] = field(default_factory=list)
    notes: Sequence[str] = ()
    """Small lines under the text."""
    colour: str = INK
    step: int | None = None
    """For a page to find what belongs to one elementary tree."""
    is_word: bool = False

    @property
    def width(self) -> float:
        notes = (_SMALL * _columns(_short(note)) for note in self.notes)
        return _ADVANCE * max([_SIZE * _columns(self.text), *notes]) + _SIDE_GAP

    @property
    def height(self) -> float:
        return _LINE + _SMALL_LINE * len(self.notes)


def escape(text: str) -> str:
    return html.escape(_NOT_IN_XML.sub("\ufffd", text))


def draw(*roots: Figure) -> str:
    """Side by side."""
    parts: list[str] = []
    left, bottom = float(_MARGIN), 0.0
    for root in roots:
        places = _places(root, left)
        parts += _elements(places)
        left = max(x + each.width / 2 for each, (x, _) in places.items()) + 3 * _MARGIN
        bottom = max(bottom, *(y + each.height for each, (_, y) in places.items()))
    width, height = round(left - 2 * _MARGIN), round(bottom + _MARGIN)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-size="{_SIZE}" text-anchor="middle" '
        f'style="--width:{width}px" '
        f'font-family="ui-monospace, Menlo, Consolas, DejaVu Sans Mono, monospace">'
        f'<rect width="100%" height="100%" fill="#fff"/>{"".join(parts)}</svg>'
    )


def _places(root: Figure, left: float) -> dict[Figure, tuple[float, float]]:
    """The middle of each node's top. A subtree keeps its own columns, so words stay in order."""
    depths = {root: 0}
    for node in (order := [root]):
        order += node.children
        depths |= dict.fromkeys(node.children, depths[node] + 1)
    widths: dict[Figure, float] = {}
    middles: dict[Figure, float] = {}
    indents: dict[Figure, float] = {}
    for node in reversed(order):
        below = sum(widths[child] for child in node.children)
        middle = 0.0
        if node.children:
            first, last = node.children[0], node.children[-1]
            middle = (middles[first] + below - widths[last] + middles[last]) / 2
        indents[node] = max(0, node.width / 2 - middle)
        middles[node] = middle + indents[node]
        widths[node] = max(indents[node] + below, middles[node] + node.width / 2)
    heights = [0.0] * (max(depths.values()) + 1)
    for node, depth in depths.items():
        heights[depth] = max(heights[depth], node.height + _LEVEL_GAP)
    places, lefts, tops = {}, {root: left}, {root: float(_MARGIN)}
    for node in order:
        places[node] = lefts[node] + middles[node], tops[node]
        at = lefts[node] + indents[node]
        for child in node.children:
            lefts[child], tops[child] = at, tops[node] + heights[depths[node]]
            at += widths[child]
    return places


def _elements(places: dict[Figure, tuple[float, float]]) -> Iterator[str]:
    parents = {child: node for node in places for child in node.children}
    for node, (x, y) in places.items():
        step = "" if node.step is None else f' data-step="{node.step}"'
        yield f'<g fill="{node.colour}"{step}>'
        if parent := parents.get(node):
            above, top = places[parent]
            line = f"M{above:.0f} {top + parent.height + 1:.0f}L{x:.0f} {y:.0f}"
            yield f'<path d="{line}" stroke="{node.colour}" stroke-opacity=".55"/>'
        weight = ' font-weight="bold"' if node.is_word else ""
        yield f'<text x="{x:.0f}" y="{y + _SIZE - 1:.0f}"{weight}>{escape(node.text)}</text>'
        for rank, note in enumerate(node.notes, 1):
            title = f"<title>{escape(note)}</title>" if _short(note) != note else ""
            place = f'x="{x:.0f}" y="{y + _SIZE + rank * _SMALL_LINE:.0f}"'
            yield f'<text {place} font-size="{_SMALL}">{escape(_short(note))}{title}</text>'
        yield "</g>"


def _short(note: str) -> str:
    return note if len(note) <= _LONGEST_NOTE else note[: _LONGEST_NOTE - 1] + "…"


def _columns(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (east_asian_width(c) in "WF") for c in text)
