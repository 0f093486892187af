"""Multext-style tags to Universal Dependencies features, and back."""

from nltk_tag.errors import InputError
from nltk_tag.tagsets.positional import Tag, TagSet
from nltk_tag.tagsets.spanish import EAGLES, MULTEXT

__all__ = ["Tag", "decode_tag", "encode_tag"]

_TAGSETS = {"eagles": EAGLES, "multext": MULTEXT}


def decode_tag(tag: str, tagset: str = "eagles") -> Tag:
    """The part of speech and features of `tag`, in any letter case, short or padded."""
    return _tagset(tagset).decode(tag)


def encode_tag(tag: Tag, tagset: str = "eagles") -> str:
    """The tag of `tagset` that says most of what `tag` says. It undoes `decode_tag`."""
    return _tagset(tagset).encode(tag)


def _tagset(name: str) -> TagSet:
    if not isinstance(name, str) or name.lower() not in _TAGSETS:
        raise InputError(f"unknown tag set {name!r}; choose from {', '.join(_TAGSETS)}")
    return _TAGSETS[name.lower()]
