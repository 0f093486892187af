"""Finds every lemma and tag that a Spanish word can have.

A dictionary has many obscure words whose forms look like everyday ones, and text without accents
has more such pairs. So each reading that the lexicon yields has a standing, and the weak ones
count only where there is nothing better.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache, partial
from typing import NamedTuple

from nltk_tag.text.es.morphology import guessing
from nltk_tag.text.es.morphology.accents import fold
from nltk_tag.text.es.morphology.declension import (
    masculine_candidates,
    plurals,
    singular_candidates,
    with_number,
)
from nltk_tag.text.es.morphology.enclitics import PRONOUNS, attach, can_host, detach
from nltk_tag.text.es.morphology.guessing import Reading
from nltk_tag.text.es.morphology.lexicon import Ending, SpanishLexicon
from nltk_tag.text.tokens import composed

LONGEST_WORD = 40
_DIMINUTIVE = re.compile("(.{2,})(?:it|ill)[oa]s?")
_SUPERLATIVE = re.compile("(.{2,}(?:[ií]sim|[eé]rrim))([oa])(s?)")
_PREFIX = re.compile(
    "anti|auto|contra|co|des|ex|hiper|inter|mega|micro|pre|re|semi|sobre|sub|super"
)


class Analysis(NamedTuple):
    readings: list[Reading]
    known: bool
    """Whether the readings are complete, and not guesses."""


_new_analysis = partial(tuple.__new__, Analysis)


class _Matches:
    """The readings of all the words that are spelt like one word, but for their accents."""

    __slots__ = "accented", "is_usual_nonverb", "marginal", "plain", "rare", "unlikely", "word"

    def __init__(self, word: str) -> None:
        self.word = word
        self.is_usual_nonverb = False
        self.plain: list[Reading] = []
        """Usual words that are spelt just so."""
        self.rare: list[Reading] = []
        self.marginal: list[Reading] = []
        """Voseo and the future subjunctive of usual verbs."""
        self.accented: list[Reading] = []
        """Usual words that are spelt with other accents."""
        self.unlikely: list[Reading] = []
        """Those that are weak in two ways, and forms that have gone out of use."""

    def standing(self, spelling: str, is_rare: bool, is_marginal: bool = False) -> list[Reading]:
        """Return the list to which a reading belongs."""
        if spelling != self.word:
            return self.unlikely if is_rare or is_marginal else self.accented
        if is_marginal:
            return self.unlikely if is_rare else self.marginal
        return self.rare if is_rare else self.plain


class Analyzer:
    def __init__(self, lexicon: SpanishLexicon) -> None:
        self.lexicon = lexicon
        # A word is often asked about twice running, with and without `as_spelt`.
        self._matches = lru_cache(maxsize=16)(self._find_matches)

    def analyze(self, word: str, as_spelt: bool = False) -> Analysis:
        """Return a word's readings. Those of its spelling come first, or alone if `as_spelt`."""
        word = composed(word).lower()
        if not word.isalpha() or len(word) > LONGEST_WORD:
            return self._analyze_other(word)
        if readings := self.look_up(word, as_spelt):
            return _new_analysis((readings, True))
        if readings := list(self._derived(word)):
            return _new_analysis((readings, True))
        readings = [*self._misspelt(word), *self._prefixed(word)]
        if not any(tag[0] == "v" for _, tag in readings):
            return Analysis(readings + guessing.guess(word), known=False)
        return Analysis([*readings, *guessing.guess_nominal(word)], known=False)

    def look_up(self, word: str, as_spelt: bool = False) -> list[Reading]:
        """Return the lexicon's readings of a word in lower case. Callers must not change them."""
        key = fold(word)
        matches = self._matches(word, key)
        readings = matches.plain or matches.rare
        if not matches.is_usual_nonverb:
            readings = readings + matches.marginal
        if word == key and not (as_spelt and readings):
            return (readings + matches.accented) or matches.unlikely
        return readings

    def needs_accent(self, word: str) -> bool:
        """Return whether a word in lower case is a usual one only if an accent is added."""
        matches = self._matches(word, fold(word))
        return bool(matches.accented) and not matches.plain

    def _find_matches(self, word: str, key: str) -> _Matches:
        matches = _Matches(word)
        for spelling, lemma, tag in self.lexicon.forms.get(key, ()):
            matches.standing(spelling, is_rare=False).append((lemma, tag))
        self._match_nominals(key, matches)
        matches.is_usual_nonverb = bool(matches.plain)
        if forms := self.lexicon.verb_forms(key):
            self._match_verbs(forms, matches)
        if key.endswith(PRONOUNS):
            self._match_enclitics(key, matches)
        return matches

    def detach_enclitics(self, word: str) -> list[tuple[str, ...]]:
        """Return each way to read a word in lower case as a verb form and its pronouns."""
        splits = []
        for host, pronouns in detach(fold(word)):
            forms = [
                (form, tag) for _, form, end in self.lexicon.verb_forms(host) for tag in end.tags
            ]
            for form, tag in forms or [(host, tag) for _, tag in guessing.guess_verb(host)]:
                if tag[0] == "v" and can_host(tag, pronouns) and attach(form, pronouns) == word:
                    splits.append((form, *pronouns))
        return list(dict.fromkeys(splits))

    def _match_nominals(self, key: str, matches: _Matches) -> None:
        nominals = self.lexicon.nominals
        for spelling, kind in nominals.get(key, ()):
            word = spelling or key
            matches.standing(word, kind.is_rare).extend(self._with_lemmas(word, kind.singular))
        if key[-1] == "s":
            for candidate in singular_candidates(key):
                for spelling, kind in nominals.get(candidate, ()):
                    for plural in plurals(word := spelling or candidate):
                        if plural == matches.word or fold(plural) == key:
                            readings = self._with_lemmas(word, kind.plural)
                            matches.standing(plural, kind.is_rare).extend(readings)

    def _with_lemmas(self, singular: str, tags: tuple[str, ...]) -> list[Reading]:
        return [(self._masculine(singular) if tag[3] == "f" else singular, tag) for tag in tags]

    def _masculine(self, adjective: str) -> str:
        if not adjective.endswith("a"):
            return adjective
        candidates = masculine_candidates(adjective)
        for candidate in candidates:
            if "aq0ms0" in self.lexicon.nominal_tags(candidate):
                return candidate
        return candidates[0]

    def _match_verbs(self, forms: list[tuple[str, str, Ending]], matches: _Matches) -> None:
        for verb, spelling, ending in forms:
            is_rare = verb not in self.lexicon.verb_ranks
            readings = matches.standing(spelling, is_rare, ending.is_marginal)
            for tag in ending.tags:
                readings.append((verb, tag))
                if tag.startswith("vmp"):
                    readings += _participle_as_nominal(spelling, tag)

    def _match_enclitics(self, key: str, matches: _Matches) -> None:
        has_usual_reading = bool(matches.plain)
        for host, pronouns in detach(key):
            for verb, form, ending in self.lexicon.verb_forms(host):
                tags = [tag for tag in ending.tags if can_host(tag, pronouns)]
                if not tags:
                    continue
                spelling = attach(form, pronouns)
                if has_usual_reading and (ending.is_marginal or spelling != matches.word):
                    continue
                is_rare = verb not in self.lexicon.verb_ranks
                readings = matches.standing(spelling, is_rare, ending.is_marginal)
                readings += [(verb, tag) for tag in tags]

    def _derived(self, word: str) -> Iterator[Reading]:
        """Yield the readings of a superlative, a diminutive or an adverb in -mente."""
        if match := _SUPERLATIVE.fullmatch(word):
            stem, vowel, plural = match.groups()
            agreement = ("m" if vowel == "o" else "f") + ("p" if plural else "s")
            lemma = re.sub("isim$", "ísim", stem) + "o"
            yield lemma, f"aq0{agreement}0"
            yield word.removesuffix("s"), f"nc{agreement}000"
            if agreement == "ms":
                yield lemma, "rg"
        elif word.endswith("mente") and len(word) > 7:
            if any(tag[0] == "a" for _, tag in self.look_up(word[:-5])):
                yield word, "rg"
        elif match := _DIMINUTIVE.fullmatch(word):
            yield from self._diminutive(word, fold(match[1]))

    def _diminutive(self, word: str, stem: str) -> Iterator[Reading]:
        singular = word.removesuffix("s")
        vowel = singular[-1]
        gender = "m" if vowel == "o" else "f"
        base_tags = (self._tags_of_base(base) for base in _diminutive_bases(stem, vowel))
        tags = next(filter(None, base_tags), set())
        number = "s" if singular == word else "p"
        if any(tag[0] == "n" for tag in tags):
            # The ending shows the gender, but for such words as "problemita" and "manito".
            keeps_gender = f"nc{gender}s000" not in tags and stem + vowel in self.lexicon.nominals
            base_nouns = [tag for tag in sorted(tags) if tag[0] == "n"] if keeps_gender else []
            yield from (
                (singular, with_number(tag, number)) for tag in base_nouns or [f"nc{gender}s000"]
            )
        if any(tag[0] == "a" for tag in tags):
            yield singular[:-1] + "o", f"aq0{gender}{number}0"
        if "rg" in tags and number == "s":
            yield word, "rg"

    def _tags_of_base(self, base: str) -> set[str]:
        return {tag for _, tag in self.look_up(base) if tag[0] in "nar"}

    def _misspelt(self, word: str) -> list[Reading]:
        """Return the readings of a word with a wrong accent, with n for ñ, or in an old form."""
        key = fold(word)
        readings = []
        if key != word:
            readings += self._old_enclitics(word, key) or self.look_up(key)
        for letter in re.finditer("(?<=[aeiou])n(?=[aeiou])", key):
            readings += self.look_up(f"{word[: letter.start()]}ñ{word[letter.end() :]}")
        return readings

    def _old_enclitics(self, word: str, key: str) -> list[Reading]:
        """Return the readings of a word such as "díjole", with a pronoun after an indicative."""
        return [
            (verb, tag)
            for host, pronouns in detach(key)
            for verb, form, ending in self.lexicon.verb_forms(host)
            if word in (attach(form, pronouns), form + "".join(pronouns))
            for tag in ending.tags
            if tag[2] != "p" and not ending.is_marginal
        ]

    def _prefixed(self, word: str) -> list[Reading]:
        prefix = _PREFIX.match(word)
        if prefix is None or len(word) - prefix.end() < 4:
            return []
        rest = self.look_up(word[prefix.end() :])
        return [(prefix[0] + lemma, tag) for lemma, tag in rest if tag[0] in "nav"]

    def _analyze_other(self, word: str) -> Analysis:
        """Analyse what is not a plain word: a mark, a number, an abbreviation or a compound."""
        if tags := guessing.symbol_tags(word):
            return Analysis([(word, tag) for tag in tags], known=True)
        if not word:
            return Analysis([], known=False)
        if listed := self.lexicon.forms.get(fold(word)):
            return Analysis([(lemma, tag) for _, lemma, tag in listed], known=False)
        if any(map(str.isdigit, word)):
            return Analysis([(word, tag) for tag in guessing.number_tags(word)], known=False)
        first, hyphen, last = word.rpartition("-")
        if first and last.isalpha() and len(last) <= LONGEST_WORD:
            readings = [(first + hyphen + lemma, tag) for lemma, tag in self.analyze(last).readings]
            if nominal := [reading for reading in readings if reading[1][0] in "na"]:
                return Analysis(nominal, known=False)
        return Analysis(list(guessing.guess_nominal(word)), known=False)


@cache
def bundled_analyzer() -> Analyzer:
    return Analyzer(SpanishLexicon.bundled())


@lru_cache(maxsize=1 << 14)
def analysis_of(word: str) -> Analysis:
    """Return the bundled analyser's result, which callers must not change.

    A model asks for a word's tags before it parses, and may ask for its lemma afterwards.
    """
    if word.isascii() and word != (lower := word.lower()):
        return analysis_of(lower)
    return bundled_analyzer().analyze(word)


def _participle_as_nominal(word: str, tag: str) -> list[Reading]:
    number, gender = tag[5], tag[6]
    singular = word[:-1] if number == "p" else word
    return [(singular[:-1] + "o", f"aq0{gender}{number}p"), (singular, f"nc{gender}{number}000")]


def _diminutive_bases(stem: str, vowel: str) -> list[str]:
    """Return the words of which `stem` with -ito or -ita may be the diminutive."""
    plain = re.sub("qu$", "c", re.sub("gu$", "g", re.sub("c$", "z", stem)))
    bases = [plain + vowel, stem + "e", plain, stem + "i" + vowel, stem + "u" + vowel]
    if stem.endswith("c"):
        bases.append(stem[:-1])
    if stem.endswith("ec"):
        short = re.sub("qu$", "c", re.sub("c$", "z", stem[:-2]))
        bases += short + vowel, short
    return [base for base in bases if len(base) > 1]
