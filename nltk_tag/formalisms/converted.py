"""A grammar of another formalism, which the core parses as elementary trees."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from nltk_tag.grammar.derivation import Derivation, Step
from nltk_tag.grammar.grammar import ForeignGrammar
from nltk_tag.grammar.packing import Limits
from nltk_tag.grammar.rules import site, terminal
from nltk_tag.grammar.tokens import Token
from nltk_tag.grammar.trees import EMPTY, ElementaryTree, Kind, Node
from nltk_tag.grammar.values import Value


class Converted(ForeignGrammar):
    """Its `trees` are the converted ones, but its results and its text are its own."""

    _keeps_trees = False
    """Whether its `trees` are the ones that its writer wrote."""
    _own_search = ""
    """Why no other algorithm can parse it, if that is so."""
    _is_approximate = False
    """Whether its `trees` derive more than it does, and only guide its own search."""

    def __init__(self, text: str, trees: Iterable[ElementaryTree], **options: Any) -> None:
        self._text = text
        super().__init__(trees, **options)

    def tostring(self) -> str:
        return self._text

    def _present(self, derivation: Derivation) -> Derivation:
        """The same derivation in the formalism's own terms."""
        raise NotImplementedError

    def _report(self) -> Iterator[str]:
        """The lines that `nltk-tag check` prints."""
        raise NotImplementedError

    def _shows(self, label: str) -> bool:
        """Whether a label of the converted trees means something to the grammar's writer."""
        return False

    def _broken_principles(self, tokens: list[Token], limits: Limits) -> list[str]:
        """What keeps a sentence from parsing."""
        return []

    def _content(self) -> tuple[object, ...]:
        return self.format, self._text

    def __reduce__(self) -> tuple[Any, ...]:
        return self.fromstring, (self._text, self.format)

    def __repr__(self) -> str:
        return f"<Grammar in the .{self.format} format>"


@dataclass
class Phrase:
    """A node of a result. A child that is a number is the word at that position."""

    rule: str
    label: str
    children: list["Phrase | int"] = field(default_factory=list)
    features: Value | None = None


def as_derivation(root: Phrase, converted: Derivation) -> Derivation:
    """With a step for each phrase, as a context-free grammar's derivations have."""
    steps: list[Step] = []
    pending: list[tuple[Phrase, int | None, int]] = [(root, None, 0)]
    while pending:
        phrase, parent, rank = pending.pop()
        body = [
            terminal(converted.tokens[child].word) if isinstance(child, int) else site(child.label)
            for child in phrase.children
        ] or [EMPTY]
        top = Node(Kind.INNER, phrase.label, len(body), top=phrase.features, bottom=phrase.features)
        tree = ElementaryTree(phrase.rule, (top, *body))
        positions = tuple(child for child in phrase.children if isinstance(child, int))
        pending += [
            (child, len(steps), number)
            for number, child in reversed(list(enumerate(phrase.children, 1)))
            if isinstance(child, Phrase)
        ]
        steps.append(
            Step(tree, positions)
            if parent is None
            else Step(tree, positions, "substitution", parent, (rank,))
        )
    return replace(converted, steps=tuple(steps))


def number_words(root: Phrase) -> None:
    """Give the words their positions, from left to right."""
    position = 0
    pending = [(root, 0)]
    while pending:
        phrase, rank = pending.pop()
        if rank < len(phrase.children):
            pending.append((phrase, rank + 1))
            if isinstance(child := phrase.children[rank], Phrase):
                pending.append((child, 0))
            else:
                phrase.children[rank] = position
                position += 1


def attached(steps: Sequence[Step]) -> list[dict[int, int]]:
    """For each step, the steps that attach to it, by node."""
    guests: list[dict[int, int]] = [{} for _ in steps]
    for index, step in enumerate(steps):
        if step.parent is not None:
            guests[step.parent][steps[step.parent].tree.node_at(step.address)] = index
    return guests
