"""What a picture shows, apart from how it is drawn: a tree of texts."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from unicodedata import combining, east_asian_width

INK = "#1f2328"
WRONG = "#d1242f"
DOUBT = "#ff8182"
SURE = 0.85
"""A phrase with a lower confidence is shaded."""
MATCH, IN_MATCH = "#ffd84d", "#fff3bf"
EMPTY = "ε"
_MAYBE_NOT_ONE_COLUMN = re.compile("[^\0-\u02ff\u2500-\u257f]")
"""All but Latin letters and box characters."""


class Matrix(NamedTuple):
    """A feature structure. A row without a name holds a value that stands alone."""

    rows: Sequence[tuple[str, "str | Matrix"]]
    tag: str = ""
    """What stands before its bracket, such as the variable that names it."""


@dataclass(eq=False, slots=True)
class Figure:
    text: str
    children: list["Figure"] = field(default_factory=list)
    notes: Sequence[str] = ()
    """Small lines under the text."""
    matrices: Sequence[Matrix] = ()
    colour: str = INK
    step: int | None = None
    """For a page to find what belongs to one elementary tree."""
    is_word: bool = False
    """Whether it is a word of the sentence, which stands on the baseline."""
    is_bold: bool = False
    has_roof: bool = False
    """Whether a triangle stands for what lies between it and its words."""
    confidence: float | None = None
    """How likely a model's phrase is to be right. One that is in doubt is shaded."""
    is_match: bool = False
    is_in_match: bool = False
    """Whether it is a word of a phrase that a pattern matched."""
    tooltip: str = ""

    @property
    def is_tag(self) -> bool:
        return len(self.children) == 1 and self.children[0].is_word and not self.has_roof

    @property
    def details(self) -> list[str | Matrix]:
        """The notes and matrices that are drawn under the text."""
        return [*self.notes, *self.matrices]

    def preorder(self) -> Iterator["Figure"]:
        pending = [self]
        while pending:
            yield (node := pending.pop())
            pending += reversed(node.children)


class Picture(NamedTuple):
    figures: Sequence[Figure]
    """They stand side by side."""
    captions: Sequence[str] = ()
    title: str = ""


def word_figure(word: str, colour: str = INK, step: int | None = None) -> Figure:
    return Figure(word, colour=colour, step=step, is_word=True, is_bold=True)


def columns(text: str) -> int:
    """Return how wide a text is in a monospaced font."""
    if text.isascii() or not _MAYBE_NOT_ONE_COLUMN.search(text):
        return len(text)
    return sum(2 if east_asian_width(char) in "WF" else 1 for char in text if not combining(char))
