"""The parser, as NLTK knows parsers."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import islice

from nltk.grammar import CFG
from nltk.parse.api import ParserI
from nltk.tree import Tree

from nltk_tag.errors import CoverageError, Error, InputError
from nltk_tag.forest import Forest
from nltk_tag.formats.nltk_rules import from_nltk_grammar
from nltk_tag.grammar.derivation import Derivation, Features, check_features
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.grammar.labels import instantiated_rules
from nltk_tag.grammar.packing import Limits, Packing, Search
from nltk_tag.grammar.tokens import Sentence, Token, as_tokens
from nltk_tag.scoring.model import Model, bundled_model

ALGORITHMS = {"auto": 0, "left-corner": 0, "earley": 1, "bottom-up": 2}
"""Each with its number in the core."""
DEFAULT_MEMORY = 2 << 30

_BATCH = 256


class TAGParser(ParserI):
    """Parses lists of words, (word, tag) pairs or (word, tag, lemma) triples.

    `max_time` is in seconds and `max_memory` in bytes, each for one search; None lifts it.
    Past either, a grammar raises `LimitError` and a model gives its fallback.
    `features` is what trees show: "none", "local" (as NLTK's do) or "final". The last three
    arguments are those that `nltk.load_parser` passes, and have no effect.
    """

    def __init__(
        self,
        grammar: Grammar | CFG,
        *,
        algorithm: str = "auto",
        features: Features | None = None,
        max_time: float | None = None,
        max_memory: int | None = DEFAULT_MEMORY,
        trace: int = 0,
        chart_class: type | None = None,
        beam_size: int = 0,
    ) -> None:
        if not isinstance(grammar, Grammar | CFG):
            raise InputError(
                f"expected a grammar, not {type(grammar).__name__}; "
                "nltk_tag.load_parser takes a name or a path"
            )
        check_features(features or "none")
        if algorithm not in ALGORITHMS:
            raise InputError(
                f"unknown algorithm {algorithm!r}; choose from {', '.join(ALGORITHMS)}"
            )
        for name, limit in (("max_time", max_time), ("max_memory", max_memory)):
            if limit is not None and not (isinstance(limit, int | float) and limit > 0):
                raise InputError(f"{name} must be a positive number or None, not {limit!r}")
        self._given = grammar
        self._grammar = grammar if isinstance(grammar, Grammar) else from_nltk_grammar(grammar)
        self._search = Search(Limits(max_time, max_memory), ALGORITHMS[algorithm], features)

    def grammar(self) -> Grammar | CFG:
        """The grammar as it was given."""
        return self._given

    def forest(self, tokens: Sentence) -> Forest:
        """All the parses, packed. Raises `CoverageError` for words that the grammar lacks."""
        return Forest(self._pack(as_tokens(tokens), keep_all=True), self._search.limits)

    def recognize(self, tokens: Sentence) -> bool:
        """Whether the sentence has a parse. A model's fallback is none."""
        try:
            return self._pack(as_tokens(tokens), keep_all=False).has_parse()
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
            yield from map(self._trees, batch, self._pack_all(batch, False))

    def _trees(self, tokens: list[Token], best: Packing) -> Iterator[Tree]:
        """The whole forest is built only if a second tree is asked for."""
        first = next(best.derivations(), None)
        if first is None:
            return
        yield first.derived_tree()
        seen = {_identity(first)}
        for derivation in self._pack(tokens, keep_all=True).derivations(acyclic=True):
            if (identity := _identity(derivation)) not in seen:
                yield derivation.derived_tree()
                if derivation.features == "local":
                    seen.add(identity)

    def _best_derivations(self, sentences: list[list[Token]]) -> list[Derivation | Error | None]:
        """For each sentence its best derivation, None, or the error that it raised."""
        try:
            packings = self._pack_all(sentences, False)
            if len(sentences) == 1 or isinstance(self._grammar, Model):
                return [next(packing.derivations(), None) for packing in packings]
        except Error as error:
            if len(sentences) == 1:
                return [error]
        return [found for tokens in sentences for found in self._best_derivations([tokens])]

    def _pack(self, tokens: list[Token], keep_all: bool) -> Packing:
        return next(self._pack_all([tokens], keep_all))

    def _pack_all(self, sentences: list[list[Token]], keep_all: bool) -> Iterator[Packing]:
        if self._grammar.tagger:
            sentences = [_tagged(tokens, self._grammar.tagger) for tokens in sentences]
        return self._grammar._pack(sentences, keep_all, self._search)

    def __repr__(self) -> str:
        return f"<TAGParser for {self._grammar!r}>"


def _identity(derivation: Derivation) -> Hashable:
    """To NLTK, two feature rules are one edge if they are equal once they are applied."""
    steps = derivation.steps
    if derivation.features == "local" and (rules := instantiated_rules(steps)):
        return tuple(rules), tuple(step[1:] for step in steps)
    return steps, derivation.tokens


def _tagged(tokens: list[Token], tagger: str) -> list[Token]:
    """The tokens, with the model's tags where they have none."""
    if all(token.tag for token in tokens):
        return tokens
    model = bundled_model(tagger)
    hints = [
        token if token.tag and model._knows_tag(token.tag) else Token(token.word)
        for token in tokens
    ]
    guessed = next(next(model._pack([hints], False, Search())).derivations()).tokens
    return [own._replace(tag=own.tag or new.tag) for own, new in zip(tokens, guessed, strict=True)]
