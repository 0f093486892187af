"""A model's tags and word classes, and users' tags in those terms."""

from collections.abc import Sequence
from functools import lru_cache

from nltk_tag.errors import InputError
from nltk_tag.scoring.inventory import numbered
from nltk_tag.tagsets import PARTS_OF_SPEECH, SPANISH_TAGSETS, Tag, decode_any, encode_tag


class ModelTags:
    def __init__(self, tags: Sequence[str], prefix: int | None) -> None:
        self._prefix = prefix
        self._known = frozenset(tags)
        self._eagles = {"sps00", "da0ms0"} <= self._known
        self._classes = numbered(sorted({self.word_class(tag) for tag in tags}))
        self.own_tag = lru_cache(maxsize=4096)(self._convert)

    def class_number(self, word_class: str) -> int:
        """Classes that the model has no tag of share the last number."""
        return self._classes.get(word_class, len(self._classes))

    def word_class(self, tag: str) -> str:
        return tag[: self._prefix].lower() if self._prefix else tag

    def knows(self, tag: str) -> bool:
        if tag in self._known:
            return True
        try:
            return self._eagles and tag not in PARTS_OF_SPEECH and bool(self.own_tag(tag))
        except InputError:
            return False

    def _convert(self, tag: str) -> str:
        """`tag` as the model spells it."""
        if tag in self._known or not self._eagles:
            return tag
        if tag in PARTS_OF_SPEECH:
            return encode_tag(Tag(tag))
        lower = tag.lower()
        if lower in self._known:
            return lower
        if decoded := decode_any(tag, SPANISH_TAGSETS):
            return encode_tag(decoded)
        # Treebanks and taggers have their own slips and extensions after the first letters.
        if len(tag) > 5 and any(known.startswith(lower[:2]) for known in self._known):
            return lower
        raise InputError(
            f"the model takes EAGLES, Multext or Universal Dependencies tags, and {tag!r} is "
            "none of these; give the word without a tag to have it tagged"
        )
