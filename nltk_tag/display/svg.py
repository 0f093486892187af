"""Pictures as SVG."""

import html
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from tempfile import SpooledTemporaryFile

from nltk_tag.display.figures import (
    DOUBT,
    IN_MATCH,
    INK,
    MATCH,
    SURE,
    Matrix,
    Picture,
    columns,
)
from nltk_tag.display.layout import (
    ADVANCE,
    BRACKET,
    ELBOW_GAP,
    LINE,
    SIZE,
    SMALL,
    SMALL_LINE,
    Box,
    Layout,
    lay_out,
    name_width,
    short,
    size_of,
    small_width,
)

_MARGIN = 10
_CAPTION_COLUMNS = 60
"""A caption is wrapped to the picture's width, but to no less than this."""
_STACK_GAP = 20
_MAX_HELD = 1 << 20
"""The bytes of a stack of pictures that are held in memory."""
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SIZE = re.compile(r'<svg [^>]*?\bwidth="([\d.]+)" height="([\d.]+)"')


def legal(text: str) -> str:
    """Replace the characters that XML and HTML do not allow."""
    return _NOT_IN_XML.sub("\ufffd", text)


def escape(text: str) -> str:
    """Make a text safe in XML, and put it on one line."""
    return html.escape(legal(text)).replace("\n", "&#10;")


_escaped_label = lru_cache(maxsize=1 << 12)(escape)


def size(picture: str) -> tuple[float, float]:
    """Return the width and height of a picture that `draw` or `stacked` made."""
    width, height = next(_SIZE.finditer(picture)).groups()
    return float(width), float(height)


def draw(picture: Picture, *, folds: bool = False) -> str:
    """Return the SVG, on one line. With `folds`, it has what a page's script needs for folding."""
    parts: list[str] = []
    right, bottom, top = -2.0 * _MARGIN, 0.0, _MARGIN
    if picture.title:
        parts.append(_caption(picture.title, top := top + LINE))
    for root in picture.figures:
        layout = lay_out(root, right + 3 * _MARGIN, top, may_bend=folds)
        parts += _nodes(layout, folds)
        right = max(box.middle + box.width / 2 for box in layout.boxes)
        bottom = max(bottom, *{box.top + box.height for box in layout.boxes})
    right = max(right, _MARGIN + ADVANCE * SIZE * columns(picture.title))
    room = max(_CAPTION_COLUMNS, int(right / (ADVANCE * SIZE)))
    bottom += _MARGIN if picture.captions else 0
    for line in (part for caption in picture.captions for part in textwrap.wrap(caption, room)):
        bottom += LINE
        right = max(right, _MARGIN + ADVANCE * SIZE * columns(line))
        parts.append(_caption(line, bottom))
    width, height = round(right + _MARGIN), round(bottom + _MARGIN)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-size="{SIZE}" text-anchor="middle" '
        f'font-family="ui-monospace, Menlo, Consolas, DejaVu Sans Mono, monospace">'
        f'<rect width="100%" height="100%" fill="#fff"/>{"".join(parts)}</svg>'
    )


def stacked(pictures: Sequence[str]) -> str:
    """Put the pictures that `draw` made one below another."""
    with Stack() as stack:
        stack.extend(pictures)
        return "".join(stack.parts())


class Stack:
    """Pictures, one below another. They wait in a temporary file until their size is known."""

    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(_MAX_HELD, "w+", encoding="utf-8", newline="\n")  # noqa: SIM115
        self._count, self._width, self._top = 0, 1.0, 0.0

    def __enter__(self) -> "Stack":
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def extend(self, pictures: Iterable[str]) -> None:
        """Add pictures that `draw` made."""
        for picture in pictures:
            width, height = size(picture)
            self._file.write(f"{self._top:.0f} {picture}\n")
            self._count, self._width = self._count + 1, max(self._width, width)
            self._top += height + _STACK_GAP

    def parts(self) -> Iterator[str]:
        """Yield the text of the whole SVG. A single picture is given as it is."""
        self._file.seek(0)
        pictures = (line[:-1].split(" ", 1) for line in self._file)
        if self._count == 1:
            yield next(pictures)[1]
            return
        width, height = self._width, max(self._top - _STACK_GAP, 1)
        yield (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
            f'viewBox="0 0 {width:.0f} {height:.0f}"><rect width="100%" height="100%" fill="#fff"/>'
        )
        for top, picture in pictures:
            yield f'<g transform="translate(0 {top})">{picture}</g>'
        yield "</svg>"


def _caption(text: str, bottom: float) -> str:
    place = f'x="{_MARGIN}" y="{bottom - 4:.0f}"'
    return f'<text {place} text-anchor="start" fill="{INK}">{escape(text)}</text>'


def _nodes(layout: Layout, folds: bool) -> Iterator[str]:
    """Yield each node's group. Most of a picture's time is spent here, so it makes few calls."""
    boxes, feet = layout.boxes, []
    for at, box in enumerate(boxes):
        node, parent, middle, top, width, height, entry = box
        x, y = round(middle), round(top)
        feet.append(f"{x} {round(top + height + 1)}" if node.children else "")
        data = "" if node.step is None else f' data-step="{node.step}"'
        if folds:
            data += f' data-box="{x} {y} {width:.0f} {height:.0f}"'
            data += "" if parent is None else f' data-parent="{parent}"'
            data += ' data-word=""' if node.is_word else ""
        under = f"<title>{_escaped_label(node.tooltip)}</title>" if node.tooltip else ""
        if parent is not None and not boxes[parent].node.has_roof:
            bend = f"L{x} {round(entry)}" if entry < top else ""
            if layout.has_elbows:
                turn = round(entry - ELBOW_GAP / 2)
                bend = f"L{round(boxes[parent].middle)} {turn}L{x} {turn}"
            under += _line(f"M{feet[parent]}{bend}L{x} {y}", node.colour)
        if node.has_roof:
            words = [word for word in boxes if word.parent == at]
            under += _line(_roof(feet[at], words[0], words[-1]), node.colour)
        if node.is_match or node.is_in_match or node.confidence is not None:
            under += _shade(box)
        weight = ' font-weight="bold"' if node.is_bold else ""
        details = "".join(_details(box)) if height > LINE else ""
        yield (
            f'<g fill="{node.colour}"{data}>{under}<text x="{x}" y="{y + SIZE - 1}"{weight}>'
            f"{_escaped_label(node.text)}</text>{details}</g>"
        )


def _line(path: str, colour: str) -> str:
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-opacity=".6"/>'


def _roof(apex: str, first: Box, last: Box) -> str:
    left, right = first.middle - first.width / 2 + 4, last.middle + last.width / 2 - 4
    return f"M{apex}L{left:.0f} {first.top - 1:.0f}L{right:.0f} {first.top - 1:.0f}L{apex}"


def _shade(box: Box) -> str:
    """Return the background of a node that a pattern matched, or that is in doubt."""
    node = box.node
    if node.confidence is not None and node.confidence < SURE and not node.is_match:
        fill = f'fill="{DOUBT}" fill-opacity="{1 - node.confidence:.2f}"'
    elif node.is_match or node.is_in_match:
        fill = f'fill="{MATCH if node.is_match else IN_MATCH}"'
    else:
        return ""
    corner = f'x="{box.middle - box.width / 2:.0f}" y="{box.top:.0f}"'
    return f'<rect {corner} width="{box.width:.0f}" height="{LINE}" rx="3" {fill}/>'


def _details(box: Box) -> Iterator[str]:
    top = box.top + LINE
    for value in box.node.details:
        width, height = size_of(value)
        yield from _value(value, box.middle - width / 2, top, box.node.colour)
        top += height


def _value(value: str | Matrix, left: float, top: float, colour: str) -> Iterator[str]:
    if isinstance(value, Matrix):
        yield from _matrix(value, left, top, colour)
    elif value:
        title = f"<title>{escape(value)}</title>" if short(value) != value else ""
        place = f'x="{left:.0f}" y="{top + SMALL - 1:.0f}" text-anchor="start"'
        yield f'<text {place} font-size="{SMALL}">{escape(short(value))}{title}</text>'


def _matrix(matrix: Matrix, left: float, top: float, colour: str) -> Iterator[str]:
    width, height = size_of(matrix)
    yield from _value(matrix.tag, left, top + (height - SMALL_LINE) / 2, colour)
    start, end = left + small_width(matrix.tag), left + width
    sides = f"M{start + 4:.0f} {top + 1:.0f}h-3v{height - 3:.0f}h3"
    sides += f"M{end - 4:.0f} {top + 1:.0f}h3v{height - 3:.0f}h-3"
    yield f'<path class="matrix" d="{sides}" fill="none" stroke="{colour}"/>'
    left, top = start + BRACKET, top + 2
    for name, inner in matrix.rows:
        _, height = size_of(inner)
        yield from _value(name, left, top + (height - SMALL_LINE) / 2, colour)
        yield from _value(inner, left + name_width(matrix), top, colour)
        top += height
