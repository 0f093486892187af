"""The parser, as NLTK knows parsers."""

from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from itertools import islice

from nltk.grammar import CFG
from nltk.parse.api import ParserI
from nltk.tree import Tree

from nltk_tag.algorithms import Algorithm, Deduction
from nltk_tag.errors import CoverageError, Error, InputError
from nltk_tag.explanation import Explanation, explain, next_words
from nltk_tag.forest import Forest
from nltk_tag.formats.registry import as_grammar
from nltk_tag.grammar.brackets import Bracket, Spans, as_brackets
from nltk_tag.grammar.derivation import Derivation, Features, check_features
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.grammar.labels import instantiated_rules
from nltk_tag.grammar.packing import DEFAULT_MEMORY, DEFAULT_TIME, Packing, Search, checked_limits
from nltk_tag.grammar.tokens import Sentence, Token, as_tokens
from nltk_tag.scoring.model import Model, bundled_model
from nltk_tag.scoring.prefixes import Prefixes

_BATCH = 256


class TAGParser(ParserI):
    """Parses lists of words, (word, tag) pairs or (word, tag, lemma) triples.

    `max_time` is in seconds and `max_memory` in bytes, each for one search; None lifts it.
    Past either, a grammar raises `LimitError` and a model gives its fallback.
    `features` is what trees show: "none", "local" (as NLTK's do) or "final". `functions` adds a
    model's grammatical functions to labels, as in `sn-suj`. `trace` prints a schema's items: each
    new one at 1, and every step at 2. The last two arguments are those that `nltk.load_parser`
    passes, and have no effect.
    """

    def __init__(
        self,
        grammar: Grammar | CFG,
        *,
        algorithm: str = "auto",
        features: Features | None = None,
        functions: bool = False,
        max_time: float | None = DEFAULT_TIME,
        max_memory: int | None = DEFAULT_MEMORY,
        trace: int = 0,
        chart_class: type | None = None,
        beam_size: int = 0,
    ) -> None:
        check_features(features or "none")
        if functions and not (isinstance(grammar, Model) and grammar.has_functions):
            raise InputError("functions need a model that was trained on a treebank with them")
        self._given = grammar
        self._grammar = as_grammar(grammar)
        self._limits = checked_limits(max_time, max_memory)
        search = Search(self._limits, features=features, functions=functions)
        self._algorithm = Algorithm(algorithm, self._grammar, search, trace)

    def grammar(self) -> Grammar | CFG:
        """The grammar as it was given."""
        return self._given

    def forest(self, tokens: Sentence, *, require: Spans = (), forbid: Spans = ()) -> Forest:
        """All the parses, packed. Raises `CoverageError` for words that the grammar lacks.

        Each tree has the brackets in `require`, and none of those in `forbid`. A bracket is
        (start, end), as in a slice, or (start, end, label).
        """
        given = as_tokens(tokens)
        brackets = as_brackets(require, forbid, len(given))
        return Forest(next(self._pack_all([given], True, brackets)), self._limits)

    def recognize(self, tokens: Sentence) -> bool:
        """Whether the sentence has a parse. A model's fallback is none."""
        try:
            return self._algorithm.recognize(self._with_tags(as_tokens(tokens)))
        except CoverageError:
            return False

    def parse(self, sent: Sentence, *, require: Spans = (), forbid: Spans = ()) -> Iterator[Tree]:
        """A tree for each derivation, lazily, most probable first.

        As in NLTK, derivations that go round a cycle are left out, so the trees are finite.
        """
        tokens = as_tokens(sent)
        brackets = as_brackets(require, forbid, len(tokens))
        return self._trees(tokens, next(self._pack_all([tokens], False, brackets)), brackets)

    def parse_sents(self, sents: Iterable[Sentence]) -> Iterator[Iterator[Tree]]:
        """`parse` for each sentence. A model scores them in batches, which is faster."""
        remaining = iter(sents)
        size = _BATCH if isinstance(self._grammar, Model) else 1
        while batch := [as_tokens(sentence) for sentence in islice(remaining, size)]:
            yield from map(self._trees, batch, self._pack_all(batch, False))

    def explain(self, tokens: Sentence) -> Explanation:
        """Why the sentence has no parse: where it fails, what was expected and what was found."""
        return explain(self._grammar, self._with_tags(as_tokens(tokens)), self._limits)

    def next_words(self, prefix: Sentence) -> list[str]:
        """The grammar's listed words that can follow `prefix` in some sentence, sorted.

        A tag whose words the grammar does not list is given in angle brackets.
        """
        if isinstance(self._grammar, Model):
            raise InputError("a model lets any word follow; next_words needs a grammar")
        return next_words(self._grammar, self._with_tags(as_tokens(prefix)), self._limits)

    def prefix_logprob(self, prefix: Sentence) -> float:
        """The log2 probability of all the sentences that start so."""
        return self._prefixes.logprob(as_tokens(prefix))

    def surprisals(self, tokens: Sentence) -> list[float]:
        """For each word, -log2 of its probability after those before it."""
        return self._prefixes.surprisals(as_tokens(tokens))

    def deduce(self, tokens: Sentence) -> Deduction:
        """Run the chosen schema, and report its counts of items and steps."""
        return self._algorithm.deduce(self._with_tags(as_tokens(tokens)))

    @cached_property
    def _prefixes(self) -> Prefixes:
        return Prefixes(self._grammar, self._limits)

    def _trees(
        self, tokens: list[Token], best: Packing, brackets: tuple[Bracket, ...] = ()
    ) -> Iterator[Tree]:
        """The whole forest is built only if a second tree is asked for."""
        first = next(best.derivations(), None)
        if first is None:
            return
        yield first.derived_tree()
        seen = {_identity(first)}
        whole = next(self._algorithm.pack([self._with_tags(tokens)], True, brackets, traced=False))
        for derivation in whole.derivations(acyclic=True):
            if (identity := _identity(derivation)) not in seen:
                yield derivation.derived_tree()
                if derivation.features == "local":
                    seen.add(identity)

    def _best_derivations(
        self, sentences: list[list[Token]], brackets: tuple[Bracket, ...] = ()
    ) -> list[Derivation | Error | None]:
        """For each sentence its best derivation, None, or the error that it raised."""
        try:
            if len(sentences) == 1 or isinstance(self._grammar, Model):
                packings = self._pack_all(sentences, False, brackets)
                return [next(packing.derivations(), None) for packing in packings]
        except Error as error:
            if len(sentences) == 1:
                return [error]
        return [found for tokens in sentences for found in self._best_derivations([tokens])]

    def _pack_all(
        self, sentences: list[list[Token]], keep_all: bool, brackets: tuple[Bracket, ...] = ()
    ) -> Iterator[Packing]:
        return self._algorithm.pack(list(map(self._with_tags, sentences)), keep_all, brackets)

    def _with_tags(self, tokens: list[Token]) -> list[Token]:
        return _tagged(tokens, self._grammar.tagger) if self._grammar.tagger else tokens

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_prefixes"}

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
