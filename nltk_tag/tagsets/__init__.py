"""Multext-style tags to Universal Dependencies features, and back."""

from contextlib import suppress
from functools import lru_cache
from os import PathLike
from pathlib import Path

from nltk_tag.errors import InputError
from nltk_tag.tagsets.multext_east import MultextEast, from_library, from_table
from nltk_tag.tagsets.positional import Tag, TagSet
from nltk_tag.tagsets.spanish import EAGLES, FREELING, MULTEXT
from nltk_tag.text import read_bytes, read_text
from nltk_tag.xml_files import parse_xml

__all__ = [
    "PARTS_OF_SPEECH",
    "SPANISH_TAGSETS",
    "Tag",
    "decode_any",
    "decode_tag",
    "encode_tag",
    "find_tagset",
]

PARTS_OF_SPEECH = (
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)

_TAGSETS = {"eagles": EAGLES, "freeling": FREELING, "multext": MULTEXT}
SPANISH_TAGSETS = tuple(_TAGSETS)


def decode_tag(tag: str, tagset: str | PathLike[str] = "eagles") -> Tag:
    """The part of speech and features of `tag`, in any letter case, short or padded."""
    return find_tagset(tagset).decode(tag)


def encode_tag(tag: Tag, tagset: str | PathLike[str] = "eagles") -> str:
    """The tag of `tagset` that says most of what `tag` says. It undoes `decode_tag`."""
    return find_tagset(tagset).encode(tag)


@lru_cache(maxsize=1 << 12)
def decode_any(tag: str, tagsets: tuple[str, ...]) -> Tag | None:
    """By the first of `tagsets` that has the tag. Callers must not change the result."""
    for name in tagsets:
        with suppress(InputError):
            return decode_tag(tag, name)
    return None


def find_tagset(name: str | PathLike[str]) -> TagSet | MultextEast:
    """The tag set of that name, or the MULTEXT-East table at that path."""
    if isinstance(name, str) and name.lower() in _TAGSETS:
        return _TAGSETS[name.lower()]
    if not isinstance(name, str | PathLike) or Path(name).suffix.lower() not in (".tbl", ".xml"):
        raise InputError(
            f"unknown tag set {name!r}; choose from {', '.join(_TAGSETS)}, or give the path of a "
            "MULTEXT-East table (.tbl or .xml)"
        )
    return _load(Path(name).absolute())


@lru_cache(maxsize=16)
def _load(path: Path) -> MultextEast:
    if path.suffix.lower() == ".xml":
        return from_library(parse_xml(read_bytes(path), str(path)), path.name)
    return from_table(read_text(path), path.name)
