"""From a word and its tag to the lemma, and from a lemma and a tag to the word."""

from collections import defaultdict
from functools import cache

from nltk_tag.text.es.morphology import guessing
from nltk_tag.text.es.morphology.analyzer import analysis_of, bundled_analyzer
from nltk_tag.text.es.morphology.conjugation import conjugate, is_infinitive
from nltk_tag.text.es.morphology.declension import feminine, plurals
from nltk_tag.text.tokens import composed


def lemma_of(word: str, tag: str) -> str:
    """Return the lemma of the reading whose tag is nearest to `tag`. A name is its own lemma."""
    if not tag or tag.startswith(("np", "f")):
        return word
    readings = [reading for reading in analysis_of(word).readings if reading[1][0] == tag[0]]
    if len(readings) == 1:
        return readings[0][0]
    lower = composed(word).lower()
    if not readings and lower.isalpha():
        guesses = guessing.guess_verb if tag[0] == "v" else guessing.guess_nominal
        readings = [reading for reading in guesses(lower) if reading[1][0] == tag[0]]
    if not readings:
        return lower
    ranks = bundled_analyzer().lexicon.verb_ranks

    def distance(reading: guessing.Reading) -> tuple[int, int]:
        lemma, reading_tag = reading
        rank = ranks.get(lemma, len(ranks)) if tag[0] == "v" else 0
        return -shared_length(reading_tag, tag), rank

    return min(readings, key=distance)[0]


def shared_length(first: str, second: str) -> int:
    """Return how many letters two strings have in common at their start."""
    differing = (at for at, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differing, min(len(first), len(second)))


def inflect(lemma: str, tag: str) -> list[str]:
    """Return the forms of a lemma that have a tag, with the usual one first."""
    lemma = composed(lemma).lower()
    if not lemma:
        return []
    if tag.startswith("v"):
        return _verb_forms(lemma, tag)
    forms = []
    if tag.startswith("nc") and len(tag) > 3:
        forms = _declined(lemma, tag[2], tag[3], is_noun=True)
    elif tag.startswith(("aq", "ao")) and len(tag) > 4:
        forms = _declined(lemma, tag[3], tag[4], is_noun=False)
    forms += _listed_forms().get((lemma, tag), ())
    if not forms and (lemma, tag) in bundled_analyzer().analyze(lemma).readings:
        return [lemma]
    return list(dict.fromkeys(forms))


def _verb_forms(lemma: str, tag: str) -> list[str]:
    infinitive = lemma.removesuffix("se")
    if not is_infinitive(infinitive):
        return []
    # The second letter says only whether the verb is "ser", "haber" or another.
    forms = (form.word for form in conjugate(infinitive) if form.tag[2:] == tag[2:])
    return list(dict.fromkeys(forms))


def _declined(lemma: str, gender: str, number: str, is_noun: bool) -> list[str]:
    tags = bundled_analyzer().lexicon.nominal_tags(lemma) or guessing.nominal_tags(lemma)
    keeps_form = {"ncfs000", "ncfn000", "nccs000"} if is_noun else {"aq0cs0", "aq0cn0"}
    if gender == "f" and keeps_form.isdisjoint(tags):
        lemma = feminine(lemma)
    return list(plurals(lemma)[:1]) if number == "p" else [lemma]


@cache
def _listed_forms() -> dict[tuple[str, str], list[str]]:
    forms = defaultdict(list)
    for entries in bundled_analyzer().lexicon.forms.values():
        for word, lemma, tag in entries:
            forms[lemma, tag].append(word)
    return dict(forms)
