"""A treebank's labels in plain words, from `data/<language>/glossary.toml`."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import resources
from typing import NamedTuple

from nltk_tag.errors import InputError
from nltk_tag.text import LANGUAGES
from nltk_tag.text.tagsets import decode_any

_FUNCTIONS = re.compile(r"(?<=[^-])[-=](?=\w)")
"""Splits `NP-SBJ-1`, but not `-LRB-`."""


class Gloss(NamedTuple):
    name: str
    """One or two words, which can stand for the label in a tree."""
    explanation: str
    example: str

    def line(self, kind: str) -> str:
        return f"{self.name} ({kind}): {self.explanation} Example: {self.example}"


class Glossary:
    def __init__(self, code: str) -> None:
        path = resources.files("nltk_tag") / "data" / code / "glossary.toml"
        data = tomllib.loads(path.read_text("utf-8"))
        self._language = LANGUAGES[code]
        self.title: str = data["title"]
        self.about: str = data["about"]
        self.phrases, self.functions, self.tags = (
            {label: Gloss(*texts) for label, texts in data[kind].items()}
            for kind in ("phrases", "functions", "tags")
        )
        self.wrappers = frozenset(data.get("wrappers", ()))
        self.layouts: dict[str, list[str]] = data.get("layouts", {})
        self.letters: dict[str, dict[str, str]] = data.get("letters", {})
        self._lemmas: list[str] = data.get("lemmas", "").split()

    def phrase(self, label: str) -> list[Gloss]:
        """Return the glosses of a phrase's category and its functions, or none if it has others."""
        category, *functions = _FUNCTIONS.split(label)
        glosses = [self.phrases.get(category)]
        glosses += [
            self.functions.get(function) for function in functions if not function.isdigit()
        ]
        return [] if None in glosses else list(filter(None, glosses))

    def tag(self, label: str) -> Gloss | None:
        """Return a tag's gloss. The example is of its class, whatever its other letters say."""
        if label in self.tags or not self.layouts:
            return self.tags.get(label)
        # Tags may be written in capitals, but `S` is a clause and no preposition.
        if len(label) < 2 or not decode_any(label, (self._language.tagset or "",)):
            return None
        tag = label.lower()
        gloss = next(filter(None, map(self.tags.get, (tag, tag[:3], tag[:2], tag[0]))))
        places = zip(self.layouts.get(tag[0], ()), tag[2:], strict=False)
        if said := ", ".join(
            filter(None, (self.letters[name].get(letter) for name, letter in places))
        ):
            return gloss._replace(explanation=f"{gloss.explanation[:-1]}: {said}.")
        return gloss

    def senses(self, label: str) -> Iterator[str]:
        """Yield a line for each thing that the label can be: a phrase, a function or a tag."""
        for rank, gloss in enumerate(self.phrase(label)):
            yield gloss.line("function" if rank else "phrase")
        if label in self.functions:
            yield self.functions[label].line("function")
        if tag := self.tag(label):
            yield tag._replace(example=self._word_with(label.lower()) or tag.example).line("tag")

    def _word_with(self, tag: str) -> str | None:
        language = self._language
        if tag in self.tags:
            return None
        tags = (whole for whole in language.all_tags() if whole.rstrip("0") == tag.rstrip("0"))
        full = next(tags, tag)
        forms = (form for lemma in self._lemmas for form in language.inflect(lemma, full))
        return next((form for form in forms if full in language.possible_tags(form).tags), None)


@cache
def glossary_of(code: str) -> Glossary:
    return Glossary(code)


def glossary_for(phrases: Iterable[str]) -> Glossary | None:
    """Return the glossary that knows most of a tree's phrases, if one does.

    A tag alone does not tell: a grammar's own `np` or `pp` would pass for a Spanish tag.
    """
    labels = Counter(phrases)
    known = {
        glossary: sum(count for label, count in labels.items() if glossary.phrase(label))
        for glossary in map(glossary_of, LANGUAGES)
    }
    # Where `S` is the only phrase, the glossary with more labels is the better guess.
    best = max(known, key=lambda glossary: (known[glossary], len(glossary.phrases)))
    return best if known[best] > labels.total() / 2 else None


def describe(label: str, language: str | None = None) -> str | None:
    """Explain a category, function or tag of AnCora or of the Penn Treebank, with an example.

    Args:
        label: Such as "sadv", "cpred", "vmip3s0", "SBAR" or "NP-SBJ".
        language: "es" or "en", to leave out what the label means in the other's treebank.

    Returns:
        A line for each meaning of the label, and for each function that is joined to it. None
        if neither treebank has the label.

    Raises:
        InputError: `label` is no string, or there is no glossary for `language`.
    """
    if not isinstance(label, str):
        raise InputError(f"expected a label such as 'sn' or 'NP', not {type(label).__name__}")
    if language is not None and language not in LANGUAGES:
        raise InputError(
            f"there is no glossary for {language!r}; choose from {', '.join(LANGUAGES)}"
        )
    label = label.strip()
    by_language = {
        code: lines
        for code in ([language] if language else LANGUAGES)
        if (lines := list(glossary_of(code).senses(label)))
    }
    # Spanish tags may be written in capitals too, but `CC` and `X` are the Penn Treebank's first.
    exact = {code: lines for code, lines in by_language.items() if _has(glossary_of(code), label)}
    by_language = exact or by_language
    if len(by_language) > 1:
        by_language = {
            code: [f"In {LANGUAGES[code].name}: {line}" for line in lines]
            for code, lines in by_language.items()
        }
    return "\n".join(line for lines in by_language.values() for line in lines) or None


def _has(glossary: Glossary, label: str) -> bool:
    return bool(glossary.phrase(label)) or label in glossary.functions or label in glossary.tags
