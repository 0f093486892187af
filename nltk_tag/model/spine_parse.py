"""A model's parse as flat lists, from which a derivation is built when it is asked for."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from nltk_tag.grammar.derivation import Step
from nltk_tag.grammar.flat_tree import FlatTree
from nltk_tag.model.spines import Spine
from nltk_tag.text import find_language
from nltk_tag.text.tokens import Token, composed, new_token

Host = tuple[str, int]
"""The label that a sister tree adjoins to, and its number in the names of trees."""


class SpineParse(NamedTuple):
    """A whole parse. It needs no model to be read. Its lists have an item for each word."""

    tree: FlatTree
    spine_table: Sequence[Spine] | Mapping[int, Spine]
    spines: Sequence[int]
    hosts: Sequence[Host | None]
    """None for a word whose tree substitutes or is the root."""
    heads: Sequence[int]
    stands: Sequence[int]
    given_lemmas: Sequence[str | None]
    lemma_language: str | None
    """The code of the language whose analyser gives the other lemmas."""
    shows_functions: bool
    """Whether the phrases' labels end in their functions, as `sn-suj` does."""
    phrase_heads: Sequence[int] = ()
    """Each phrase's head word. A stored parse lacks this and `depths`."""
    depths: Sequence[int] = ()
    """For each phrase, how many larger ones have the same head."""

    def tokens(self) -> tuple[Token, ...]:
        return with_lemmas(self.tree.words, self.tree.tags, self.given_lemmas, self.lemma_language)

    def steps(self, functions: Sequence[str]) -> tuple[Step, ...]:
        from nltk_tag.model.function_labels import marked_steps
        from nltk_tag.model.steps import parse_steps

        steps = parse_steps(self)
        return marked_steps(steps, functions) if self.shows_functions else steps


def marked_labels(
    labels: Sequence[str], heads: Sequence[int], depths: Sequence[int], functions: Sequence[str]
) -> list[str]:
    """Add to each label its share of its head's functions, which go from the outermost in."""
    return list(map(_marked, labels, map(functions.__getitem__, heads), depths))


@lru_cache(maxsize=1 << 12)
def _marked(label: str, functions: str, depth: int) -> str:
    nested = functions.split("/")
    return f"{label}-{nested[depth]}" if depth < len(nested) and nested[depth] else label


def with_lemmas(
    words: Sequence[str], tags: Sequence[str], lemmas: Sequence[str | None], language: str | None
) -> tuple[Token, ...]:
    """Return tokens. The language's analyser, if there is one, gives the lemmas that are None."""
    if language:
        return tuple(map(_with_lemma, words, tags, lemmas, repeat(language)))
    return tuple(map(new_token, zip(words, tags, lemmas, strict=True)))


@lru_cache(maxsize=1 << 14)
def _with_lemma(word: str, tag: str, lemma: str | None, language: str) -> Token:
    lemma = lemma or find_language(language).lemma(composed(word), tag) or None
    return new_token((word, tag, lemma))
