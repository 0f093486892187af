"""The lexicon: forms give a word its tags and lemmas, and entries give those their trees."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cached_property
from typing import NamedTuple

from nltk_tag.errors import Place
from nltk_tag.grammar.tokens import Token, composed
from nltk_tag.grammar.values import Value, both
from nltk_tag.tagsets import Tag, decode_any

SHAPES = "any", "lower", "capital", "digit", "symbol"


class Anchor(NamedTuple):
    """What a token needs to fill an anchor. `tag` may hold the wildcards `*`, `?` and `[…]`."""

    word: str | None = None
    tag: str | None = None
    lemma: str | None = None
    features: Value | None = None
    """Unified with the anchor's bottom; in brackets if given to `Grammar`."""


@dataclass(frozen=True, slots=True)
class Entry:
    """Tokens that match `anchors` may fill the anchors of the tree or family `target`."""

    target: str
    anchors: tuple[Anchor, ...]
    weight: float | None = None
    bindings: Value | None = None
    """A structure that gives values to the tree's variables, by their names."""
    place: Place | None = field(default=None, compare=False, repr=False)


class Form(NamedTuple):
    """One analysis of a word."""

    tag: str | None = None
    lemma: str | None = None
    weight: float | None = None
    features: Value | None = None


class Match(NamedTuple):
    """A token fits anchor `rank` of entry `entry`."""

    entry: int
    rank: int
    tag: str | None
    weight: float
    lemma: str
    features: Value | None


@dataclass
class Lexicon:
    entries: list[Entry] = field(default_factory=list)
    forms: dict[str, list[Form]] = field(default_factory=dict)
    guesses: dict[tuple[str, str], list[Form]] = field(default_factory=dict)
    """The forms of unlisted words, by shape and ending."""
    tagsets: tuple[str, ...] = ()
    """Tags of these sets give anchors their features, and match their part of speech."""

    @property
    def has_weights(self) -> bool:
        forms = (
            form for table in (self.forms, self.guesses) for own in table.values() for form in own
        )
        weights = [entry.weight for entry in self.entries] + [form.weight for form in forms]
        return any(weight is not None for weight in weights)

    def matches(self, token: Token) -> Iterator[Match]:
        word = composed(token.word)
        for form in self._forms_of(word, token):
            lemma = composed(form.lemma or word)
            candidates = self._index.get(("word", word), []) + self._index.get(("lemma", lemma), [])
            for number, rank in candidates + self._by_tag(form.tag):
                entry = self.entries[number]
                anchor = entry.anchors[rank]
                if anchor.lemma is not None and composed(anchor.lemma) != lemma:
                    continue
                if anchor.tag and form.tag and not self._has_tag(form.tag, anchor.tag):
                    continue
                weight = 1.0 if entry.weight is None or rank else entry.weight
                # An entry that names the word has the word's own probability in it already.
                if anchor.word is None and form.weight is not None:
                    weight *= form.weight
                named = anchor.tag if anchor.tag and not _is_pattern(anchor.tag) else None
                yield Match(
                    number,
                    rank,
                    form.tag or named,
                    weight,
                    lemma,
                    both(form.features, anchor.features),
                )

    def lists(self, word: str) -> bool:
        return (
            word in self._forms or ("word", word) in self._index or ("lemma", word) in self._index
        )

    def knows_tag(self, tag: str) -> bool:
        return any(self._has_tag(tag, pattern) for pattern in self._tags)

    def decode(self, tag: str | None) -> Tag | None:
        return decode_any(tag, self.tagsets) if tag and self.tagsets else None

    def _has_tag(self, tag: str, pattern: str) -> bool:
        decoded = self.decode(tag)
        return _fits(tag, pattern) or (decoded is not None and decoded.pos == pattern)

    def _forms_of(self, word: str, token: Token) -> list[Form]:
        listed = self._forms.get(word)
        if listed is None:
            listed = [] if ("word", word) in self._index else self._guess(word)
        fitting = [
            Form(token.tag or form.tag, form.lemma or token.lemma, *form[2:])
            for form in listed
            if not (token.tag and form.tag and token.tag.lower() != form.tag.lower())
        ]
        return fitting or [Form(token.tag, token.lemma)]

    def _guess(self, word: str) -> list[Form]:
        longest = min(len(word), self._longest_ending)
        for shape in (shape_of(word), "any"):
            for length in range(longest, -1, -1):
                if forms := self.guesses.get((shape, word[len(word) - length :].lower())):
                    return forms
        return []

    def _by_tag(self, tag: str | None) -> list[tuple[int, int]]:
        if tag is None:
            return []
        patterns = (pattern for pattern in self._patterns if _fits(tag, pattern))
        decoded = self.decode(tag)
        keys = dict.fromkeys([tag.lower(), *patterns, *([decoded.pos.lower()] if decoded else [])])
        return [found for key in keys for found in self._index.get(("tag", key), [])]

    @cached_property
    def _index(self) -> dict[tuple[str, str], list[tuple[int, int]]]:
        """Each anchor of each entry, under the most telling thing that it asks for."""
        index = defaultdict(list)
        for number, entry in enumerate(self.entries):
            for rank, (word, tag, lemma, _) in enumerate(entry.anchors):
                if word is not None:
                    key = "word", composed(word)
                elif lemma is not None:
                    key = "lemma", composed(lemma)
                else:
                    key = "tag", (tag or "").lower()
                index[key].append((number, rank))
        return dict(index)

    @cached_property
    def _forms(self) -> dict[str, list[Form]]:
        return {composed(word): forms for word, forms in self.forms.items()}

    @cached_property
    def _patterns(self) -> list[str]:
        return [text for kind, text in self._index if kind == "tag" and _is_pattern(text)]

    @cached_property
    def _tags(self) -> set[str]:
        asked = {anchor.tag for entry in self.entries for anchor in entry.anchors}
        listed = {form.tag for forms in self.forms.values() for form in forms}
        return {tag for tag in asked | listed if tag}

    @cached_property
    def _longest_ending(self) -> int:
        return max((len(ending) for _, ending in self.guesses), default=0)


def shape_of(word: str) -> str:
    if any(map(str.isdigit, word)):
        return "digit"
    if word[:1].isupper():
        return "capital"
    return "lower" if any(map(str.isalpha, word)) else "symbol"


def _is_pattern(tag: str) -> bool:
    return re.search(r"[*?\[]", tag) is not None


def _fits(tag: str, pattern: str) -> bool:
    tag, pattern = tag.lower(), pattern.lower()
    return tag == pattern or (_is_pattern(pattern) and fnmatchcase(tag, pattern))
