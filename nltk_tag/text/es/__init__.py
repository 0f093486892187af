"""Spanish, with AnCora's EAGLES tags."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import lru_cache

from nltk_tag.errors import InputError
from nltk_tag.text.base import Language, PossibleTags
from nltk_tag.text.es.dislocation import with_fronted_objects
from nltk_tag.text.es.morphology import enclitics
from nltk_tag.text.es.morphology.analyzer import analysis_of, bundled_analyzer
from nltk_tag.text.es.morphology.conjugation import conjugate
from nltk_tag.text.es.morphology.tables import read_table
from nltk_tag.text.es.writing import WRITING
from nltk_tag.text.tagsets import NAMED_TAGSETS, PARTS_OF_SPEECH, Tag, decode_any, encode_tag
from nltk_tag.text.tagsets.spanish import PUNCTUATION
from nltk_tag.text.tokens import Token

_ACCENTED = re.compile("[áéíóúÁÉÍÓÚ\u0301]")


class Spanish(Language):
    tagset = "eagles"
    optional_marks = "¿", "¡"
    emoji_tags = ("fz",)
    hashtag_tags = ("np00000",)
    name = "Spanish"
    has_morphology = True
    writing = WRITING

    def has_tags(self, tags: Counter[str]) -> bool:
        # Short tags, such as `n` or `fp`, could be any treebank's.
        fitting = (
            count
            for tag, count in tags.items()
            if len(tag) > 4 and tag.islower() and decode_any(tag, ("eagles",))
        )
        return sum(fitting) > tags.total() / 2

    def convert_tag(self, tag: str, known: Collection[str]) -> str:
        if tag in PARTS_OF_SPEECH:
            return encode_tag(Tag(tag))
        lower = tag.lower()
        if lower in known:
            return lower
        if decoded := decode_any(tag, NAMED_TAGSETS):
            return encode_tag(decoded)
        # Treebanks and taggers have their own slips and extensions after the first letters.
        if len(tag) > 5 and any(known_tag.startswith(lower[:2]) for known_tag in known):
            return lower
        raise InputError(
            f"the model takes EAGLES, Multext or Universal Dependencies tags, and {tag!r} is "
            "none of these; give the word without a tag to have it tagged"
        )

    def analyze(self, word: str) -> list[tuple[str, str]]:
        return list(dict.fromkeys(bundled_analyzer().analyze(word).readings))

    def possible_tags(self, word: str) -> PossibleTags:
        readings, known = analysis_of(word)
        return PossibleTags(tuple(sorted({tag for _, tag in readings})), known)

    def tags_against_spelling(self, word: str) -> tuple[str, ...]:
        # Only verbs' tags, as even careful writers leave the accent off `sólo` or `éste`.
        tags = {tag for _, tag in analysis_of(word).readings}
        verbs = {tag for tag in tags if tag[0] == "v"} if len(tags) > 1 else ()
        spelt = bundled_analyzer().analyze(word, as_spelt=True).readings if verbs else ()
        return tuple(sorted(set(verbs) - {tag for _, tag in spelt}))

    def is_spelt_with_care(self, words: Sequence[str]) -> bool:
        text = "".join(words)
        if _ACCENTED.search(text):
            return True
        is_neat = text.lstrip('¿¡"«“(-—')[:1].isupper() and not text.isupper()
        return is_neat and not any(map(_lacks_accent, words))

    def revised_functions(
        self, tokens: Sequence[Token], heads: Sequence[int], functions: list[str]
    ) -> list[str]:
        return with_fronted_objects(tokens, heads, functions)

    def other_tags(self, word: str, starts_sentence: bool) -> list[str]:
        readings, known = bundled_analyzer().analyze(word, as_spelt=True)
        may_be_name = word[:1].isupper() and not (starts_sentence and known)
        tags = {tag for _, tag in readings} | ({"np00000"} if may_be_name else set())
        if word.lower() in ("un", "una", "unos", "unas"):
            # As a form of "unir" or a bare number, it would excuse "tiene una libro".
            return sorted(tag for tag in tags if tag.startswith(("di", "pi")))
        # Any adjective can be a noun, but to read it as one would excuse "la casa es bonito".
        return sorted(tags - {f"nc{tag[3:5]}000" for tag in tags if tag.startswith("aq")})

    def sample_sentences(self) -> list[list[Token]]:
        lines = read_table("sentences.txt").splitlines()[1:]
        return [[Token(*pair.split("/")) for pair in line.split()] for line in lines]

    def all_tags(self) -> list[str]:
        lexicon = bundled_analyzer().lexicon
        tags = {form.tag for verb in ("ser", "haber", "amar") for form in conjugate(verb)}
        tags.update(PUNCTUATION.values(), ("fz", "np00000", "w", "z", "zp"))
        tags.update(tag for entries in lexicon.forms.values() for _, _, tag in entries)
        kinds = {kind for entries in lexicon.nominals.values() for _, kind in entries}
        return sorted(tags.union(*(kind.singular + kind.plural for kind in kinds)))

    def is_open_tag(self, tag: str) -> bool:
        return tag.startswith("np")

    def lemma(self, word: str, tag: str) -> str:
        from nltk_tag.text.es.morphology import inflection  # parsing does without it

        return inflection.lemma_of(word, tag)

    def inflect(self, lemma: str, tag: str) -> list[str]:
        from nltk_tag.text.es.morphology import inflection

        return inflection.inflect(lemma, tag)

    def attach_clitics(self, verb: str, pronouns: Sequence[str]) -> str:
        return enclitics.attach(verb, pronouns)

    def detach_clitics(self, word: str) -> list[tuple[str, ...]]:
        return bundled_analyzer().detach_enclitics(word)


@lru_cache(maxsize=1 << 13)
def _lacks_accent(word: str) -> bool:
    """Return whether the word, like `tambien`, is Spanish only with an accent."""
    return word.islower() and bundled_analyzer().needs_accent(word)
