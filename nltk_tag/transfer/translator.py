"""Parse the source, map the derivation, unify, and inflect."""

import math
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from typing import Any

from nltk_tag.errors import InputError
from nltk_tag.explanation import Explanation, explain
from nltk_tag.formalisms.synchronous import Synchronous
from nltk_tag.formalisms.synchronous.languages import WordForm
from nltk_tag.formalisms.synchronous.pairs import Pair, PairEntry
from nltk_tag.formalisms.synchronous.source_side import SourceSide
from nltk_tag.grammar.anchoring import Reading
from nltk_tag.grammar.derivation import OPERATIONS, Derivation, Step
from nltk_tag.grammar.grammar import ForeignGrammar, Grammar
from nltk_tag.grammar.labels import unify_steps
from nltk_tag.grammar.packing import DEFAULT_MEMORY, DEFAULT_TIME, Search, checked_limits
from nltk_tag.grammar.tokens import Token, as_tokens, composed
from nltk_tag.grammar.unification import Cell, Clash, Graph
from nltk_tag.grammar.values import Both, Struct, Value
from nltk_tag.grammar.word_order import Leaf, leaves_in_order, placed
from nltk_tag.loading import Source, load_grammar
from nltk_tag.transfer.generation import agreeing_forms
from nltk_tag.transfer.spelling import Spelling
from nltk_tag.transfer.translation import Translation


class Translator:
    """Translates with a `.stag` grammar, from its first language to its second unless `reverse`.

    A sentence is a string or a list of words. The limits are as for `TAGParser`.
    """

    def __init__(
        self,
        grammar: Source | Grammar = "en-es",
        *,
        reverse: bool = False,
        max_time: float | None = DEFAULT_TIME,
        max_memory: int | None = DEFAULT_MEMORY,
    ) -> None:
        loaded = grammar if isinstance(grammar, Grammar) else load_grammar(grammar)
        if not isinstance(loaded, Synchronous):
            raise InputError(
                f"translating needs a .stag grammar, such as en-es, and not {loaded!r}"
            )
        self._arguments = loaded, reverse, max_time, max_memory
        self._limits = checked_limits(max_time, max_memory)
        self._pairs = pairs = loaded._pairs.reversed() if reverse else loaded._pairs
        self._side = SourceSide(pairs, sees_target=True)
        self._grammar = ForeignGrammar(self._side.trees, **self._side.options)
        self._spelling = Spelling(pairs, self._grammar._knows_word)
        self._forms = cache(pairs.languages[1].forms)

    def translate(self, sentence: str | Sequence[str]) -> Iterator[Translation]:
        """Every distinct translation, lazily, best first. Unknown words raise `CoverageError`."""
        tokens, is_capitalised = self._read(sentence)
        forest, readings = self._grammar._compiled.chart(tokens, True, Search(self._limits))
        found = (
            translation
            for cost, proof in forest.proofs(True)
            for translation in self._transfer(tokens, readings, cost, proof, is_capitalised)
        )
        seen: set[str] = set()
        return (each for each in found if each.text not in seen and not seen.add(each.text))  # type: ignore[func-returns-value]

    def translate_one(self, sentence: str | Sequence[str]) -> str | None:
        """The text of the best translation."""
        return next((each.text for each in self.translate(sentence)), None)

    def explain(self, sentence: str | Sequence[str]) -> Explanation:
        """Why the source does not parse; or if it does, where the target's features clash."""
        tokens = self._read(sentence)[0]
        alone = explain(self._source_alone, tokens, self._limits)
        return explain(self._grammar, tokens, self._limits) if alone.parses else alone

    @cached_property
    def _source_alone(self) -> Grammar:
        side = SourceSide(self._pairs, sees_target=False)
        return ForeignGrammar(side.trees, **side.options)

    def _read(self, sentence: str | Sequence[str]) -> tuple[list[Token], bool]:
        words = (
            self._spelling.split(composed(sentence))
            if isinstance(sentence, str)
            else [composed(token.word) for token in as_tokens(sentence)]
        )
        first = next((word for word in words if word[:1].isalpha()), "")
        return list(map(Token, self._spelling.as_in_grammar(words))), first[:1].isupper()

    def _transfer(
        self,
        tokens: list[Token],
        readings: Sequence[Reading],
        cost: float,
        proof: Sequence[tuple[int, int, int, int, int, list[int]]],
        is_capitalised: bool,
    ) -> Iterator[Translation]:
        pairs: list[Pair] = []
        sources: list[Step] = []
        targets: list[Step] = []
        lexical: tuple[dict[Leaf, list[Value]], dict[Leaf, list[Value]]] = {}, {}
        lemmas: dict[Leaf, str] = {}
        for index, (number, operation, parent, node, _, used) in enumerate(proof):
            pair, entry = self._side.origins[number]
            pairs.append(pair)
            source, target = pair.sides
            positions = tuple(readings[each][0] for each in used)
            if index:
                above = pairs[parent]
                for steps, side, at in ((sources, 0, node), (targets, 1, above.links[node])):
                    address = above.sides[side].addresses[at]
                    steps.append(
                        Step(pair.sides[side], positions, OPERATIONS[operation], parent, address)
                    )
            else:
                sources, targets = [Step(source, positions)], [Step(target, ())]
            fillers = [readings[each][4] for each in used if readings[each][4]]
            for at, filler in zip(source.anchors, fillers, strict=True):
                lexical[0][index, at] = _values(filler.features, "source")
                [entry] = _values(filler.features, "entry") or [entry]
            own: PairEntry | None = None if entry is None else self._pairs.entries[entry]
            for at, lemma in zip(target.anchors, own.sides[1] if own else (), strict=True):
                lemmas[index, at] = lemma.text
                lexical[1][index, at] = [lemma.features or Struct()]
        try:
            cells = _unified((sources, targets), lexical)
        except Clash:
            return
        parsed = Derivation(tuple(sources), tuple(tokens), -cost / math.log(2) + 0.0)
        for generated in self._inflected(targets, lemmas, cells, parsed.logprob):
            words = [token.word for token in generated.tokens]
            yield Translation(self._spelling.join(words, is_capitalised), parsed, generated)

    def _inflected(
        self,
        steps: list[Step],
        lemmas: dict[Leaf, str],
        cells: dict[Leaf, Cell],
        logprob: float | None,
    ) -> Iterator[Derivation]:
        leaves = leaves_in_order(steps)
        in_place = placed(steps, leaves)
        labels = [steps[index].tree.nodes[at].label for index, at in leaves]
        options = [
            (cells[leaf], self._forms(label, lemmas[leaf]))
            if leaf in lemmas
            else (None, [WordForm(label, None, {})])
            for leaf, label in zip(leaves, labels, strict=True)
        ]
        for forms in agreeing_forms(options):
            pairs = zip(forms, leaves, strict=True)
            tokens = tuple(Token(form.word, form.tag, lemmas.get(leaf)) for form, leaf in pairs)
            yield Derivation(in_place, tokens, logprob)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, self._arguments

    def __repr__(self) -> str:
        return f"<Translator from {' to '.join(each.name for each in self._pairs.languages)}>"


def _restored(
    grammar: Grammar, reverse: bool, seconds: float | None, size: int | None
) -> Translator:
    return Translator(grammar, reverse=reverse, max_time=seconds, max_memory=size)


def _values(features: Value | None, name: str) -> list[Value]:
    """Those under `name` in the structures that are joined in `features`."""
    if type(features) is Both:
        return _values(features.first, name) + _values(features.second, name)
    return [value for own, value in features.pairs if own == name] if features else []


def _unified(
    sides: Sequence[Sequence[Step]], lexical: Sequence[dict[Leaf, list[Value]]]
) -> dict[Leaf, Cell]:
    """The bottoms of the target's nodes. The two trees of a pair share their variables."""
    graph = Graph()
    scopes: list[dict[str, Cell]] = [{} for _ in sides[0]]
    for steps, own in zip(sides, lexical, strict=True):
        cells = unify_steps(steps, graph, scopes)
        for leaf, values in own.items():
            for value in values:
                graph.unify(cells[leaf], graph.add(value, {}))
    return cells
