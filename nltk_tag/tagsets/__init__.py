"""Multext-style tags to Universal Dependencies features, and back."""

from contextlib import suppress
from functools import lru_cache

from nltk_tag.errors import InputError
from nltk_tag.tagsets.positional import Tag, TagSet
from nltk_tag.tagsets.spanish import EAGLES, MULTEXT

__all__ = ["PARTS_OF_SPEECH", "Tag", "check_tagset", "decode_any", "decode_tag", "encode_tag"]

PARTS_OF_SPEECH = (
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)

_TAGSETS = {"eagles": EAGLES, "multext": MULTEXT}


def decode_tag(tag: str, tagset: str = "eagles") -> Tag:
    """The part of speech and features of `tag`, in any letter case, short or padded."""
    return check_tagset(tagset).decode(tag)


def encode_tag(tag: Tag, tagset: str = "eagles") -> str:
    """The tag of `tagset` that says most of what `tag` says. It undoes `decode_tag`."""
    return check_tagset(tagset).encode(tag)


@lru_cache(maxsize=1 << 12)
def decode_any(tag: str, tagsets: tuple[str, ...]) -> Tag | None:
    """By the first of `tagsets` that has the tag. Callers must not change the result."""
    for name in tagsets:
        with suppress(InputError):
            return decode_tag(tag, name)
    return None


def check_tagset(name: str) -> TagSet:
    if not isinstance(name, str) or name.lower() not in _TAGSETS:
        raise InputError(f"unknown tag set {name!r}; choose from {', '.join(_TAGSETS)}")
    return _TAGSETS[name.lower()]
