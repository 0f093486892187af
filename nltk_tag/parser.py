"""The parser, as NLTK knows parsers."""

from collections.abc import Iterable, Iterator
from itertools import islice

from nltk.parse.api import ParserI
from nltk.tree import Tree

from nltk_tag.errors import CoverageError, Error, InputError
from nltk_tag.forest import Forest
from nltk_tag.grammar.derivation import Derivation
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.grammar.packing import Limits, Packing
from nltk_tag.grammar.tokens import Sentence, Token, as_tokens
from nltk_tag.scoring.model import Model

ALGORITHMS = ("auto",)
DEFAULT_MEMORY = 2 << 30

_BATCH = 256


class TAGParser(ParserI):
    """Parses lists of words, (word, tag) pairs or (word, tag, lemma) triples.

    `max_time` is in seconds and `max_memory` in bytes, each for one search; None lifts it.
    Past either, a grammar raises `LimitError` and a model gives its fallback.
    """

    def __init__(
        self,
        grammar: Grammar,
        *,
        algorithm: str = "auto",
        max_time: float | None = None,
        max_memory: int | None = DEFAULT_MEMORY,
    ) -> None:
        if not isinstance(grammar, Grammar):
            raise InputError(
                f"expected a grammar, not {type(grammar).__name__}; "
                "nltk_tag.load_parser takes a name or a path"
            )
        if algorithm not in ALGORITHMS:
            raise InputError(
                f"unknown algorithm {algorithm!r}; choose from {', '.join(ALGORITHMS)}"
            )
        for name, limit in (("max_time", max_time), ("max_memory", max_memory)):
            if limit is not None and not (isinstance(limit, int | float) and limit > 0):
                raise InputError(f"{name} must be a positive number or None, not {limit!r}")
        self._grammar = grammar
        self._limits = Limits(max_time, max_memory)

    def grammar(self) -> Grammar:
        return self._grammar

    def forest(self, tokens: Sentence) -> Forest:
        """All the parses, packed. Raises `CoverageError` for words that the grammar lacks."""
        return Forest(self._pack(as_tokens(tokens), keep_all=True), self._limits)

    def recognize(self, tokens: Sentence) -> bool:
        """Whether the sentence has a parse. A model's fallback is none."""
        try:
            return bool(self._pack(as_tokens(tokens), keep_all=False).forest)
        except CoverageError:
            return False

    def parse(self, sent: Sentence) -> Iterator[Tree]:
        """A tree for each derivation, lazily, most probable first.

        As in NLTK, derivations that go round a cycle are left out, so the trees are finite.
        """
        tokens = as_tokens(sent)
        return self._trees(tokens, self._pack(tokens, keep_all=False))

    def parse_sents(self, sents: Iterable[Sentence]) -> Iterator[Iterator[Tree]]:
        """`parse` for each sentence. A model scores them in batches, which is faster."""
        remaining = iter(sents)
        size = _BATCH if isinstance(self._grammar, Model) else 1
        while batch := [as_tokens(sentence) for sentence in islice(remaining, size)]:
            yield from map(self._trees, batch, self._grammar._pack(batch, False, self._limits))

    def _trees(self, tokens: list[Token], best: Packing) -> Iterator[Tree]:
        """The whole forest is built only if a second tree is asked for."""
        first = next(best.derivations(), None)
        if first is None:
            return
        yield first.derived_tree()
        for derivation in self._pack(tokens, keep_all=True).derivations(acyclic=True):
            if (derivation.steps, derivation.tokens) != (first.steps, first.tokens):
                yield derivation.derived_tree()

    def _best_derivations(self, sentences: list[list[Token]]) -> list[Derivation | Error | None]:
        """For each sentence its best derivation, None, or the error that it raised."""
        try:
            packings = self._grammar._pack(sentences, False, self._limits)
            if len(sentences) == 1 or isinstance(self._grammar, Model):
                return [next(packing.derivations(), None) for packing in packings]
        except Error as error:
            if len(sentences) == 1:
                return [error]
        return [found for tokens in sentences for found in self._best_derivations([tokens])]

    def _pack(self, tokens: list[Token], keep_all: bool) -> Packing:
        return next(self._grammar._pack([tokens], keep_all, self._limits))

    def __repr__(self) -> str:
        return f"<TAGParser for {self._grammar!r}>"
