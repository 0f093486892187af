"""A tree-adjoining grammar."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal

from nltk.grammar import Nonterminal
from nltk.tree import Tree

from nltk_tag.errors import GrammarError
from nltk_tag.grammar.compiled import CompiledGrammar
from nltk_tag.grammar.derivation import Features, check_features
from nltk_tag.grammar.lexicon import Anchor, Entry, Lexicon
from nltk_tag.grammar.notation import from_nltk, parse_features
from nltk_tag.grammar.packing import Packing, Search
from nltk_tag.grammar.tokens import Sentence, Token, as_tokens
from nltk_tag.grammar.trees import ElementaryTree
from nltk_tag.grammar.usability import warn_of_unusable_trees
from nltk_tag.grammar.validation import validate
from nltk_tag.grammar.values import Value

_Anchors = str | Anchor | Sequence[str | Anchor]


class Grammar:
    """Elementary trees, with families and a lexicon for those that have anchors.

    `trees` maps names to `nltk.Tree`s marked as in the `.tag` format; a plain list of them
    gets the names t1, t2… `start` is a label, or a mapping from labels to probabilities; by
    default it is the root of the first initial tree. `lexicon` maps the name of a tree or
    family to its entries: each a word or an `Anchor`, or a tuple of them for several anchors.
    """

    format = "tag"
    """That of `tostring()`."""

    def __init__(
        self,
        trees: Mapping[str, Tree] | Iterable[Tree | ElementaryTree],
        *,
        start: str | Nonterminal | Mapping[str, float | None] | None = None,
        families: Mapping[str, Iterable[str]] | None = None,
        lexicon: Mapping[str, Iterable[_Anchors]] | Lexicon | None = None,
        simultaneous: bool | Literal["lcfg"] = False,
        tags_as_labels: bool = False,
        hides_subcategories: bool = False,
        features: Features = "none",
        start_features: str | Value | None = None,
        tagger: str | None = None,
    ) -> None:
        self._trees: dict[str, ElementaryTree] = {}
        for tree in _elementary_trees(trees):
            if self._trees.setdefault(tree.name, tree) is not tree:
                raise GrammarError(f"there are two trees named {tree.name}", tree.place)
        if start is None:
            initial = (tree.label for tree in self._trees.values() if tree.role == "initial")
            start = next(initial, "S")
        self.starts = dict(start) if isinstance(start, Mapping) else {str(start): None}
        self.families = {name: tuple(members) for name, members in (families or {}).items()}
        self.lexicon = lexicon if isinstance(lexicon, Lexicon) else _lexicon(lexicon or {})
        self.simultaneous = simultaneous
        self.tags_as_labels = tags_as_labels
        self.hides_subcategories = hides_subcategories
        check_features(features)
        self.features = features
        self.start_features = _features(start_features)
        self.tagger = tagger
        self._check()

    @staticmethod
    def fromstring(text: str, format: str = "tag") -> "Grammar":
        from nltk_tag.formats.registry import read_grammar

        return read_grammar(text, format)

    def tostring(self) -> str:
        """The grammar as text, from which `fromstring(text, grammar.format)` makes an equal one."""
        from nltk_tag.formats.registry import write_grammar

        return write_grammar(self)

    @property
    def trees(self) -> Mapping[str, ElementaryTree]:
        return self._trees

    def start(self) -> Nonterminal:
        return Nonterminal(next(iter(self.starts)))

    def classify(self, tokens: Sentence | None = None) -> dict[str, str]:
        """For each auxiliary tree: "left" or "right" if it is strongly so, or else "other".

        With `tokens`, among the trees that they select, which is what parsing them uses.
        """
        return self._compiled.classify(None if tokens is None else as_tokens(tokens))

    def _members(self, name: str) -> Sequence[str]:
        """The trees that the name of a tree or family stands for."""
        return self.families.get(name, (name,))

    def _check(self) -> None:
        validate(self)
        warn_of_unusable_trees(self)

    def _pack(
        self, sentences: Iterable[list[Token]], keep_all: bool, search: Search
    ) -> Iterator[Packing]:
        return (self._compiled.pack(tokens, keep_all, search) for tokens in sentences)

    def _knows_word(self, word: str) -> bool:
        return word in self._compiled.anchoring.terminals or self.lexicon.lists(word)

    def _knows_tag(self, tag: str) -> bool:
        return tag in self._compiled.anchoring.terminals or self.lexicon.knows_tag(tag)

    @cached_property
    def _compiled(self) -> CompiledGrammar:
        return CompiledGrammar(self)

    def _compile(self) -> None:
        """Do now all that does not depend on a sentence."""
        self.lexicon.prepare()
        _ = self._compiled

    def _content(self) -> tuple[object, ...]:
        shown = self.tags_as_labels, self.hides_subcategories, self.features
        options = self.simultaneous, self.tagger, shown
        return self.trees, self.starts, self.start_features, self.families, self.lexicon, options

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Grammar) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(frozenset(self.starts))

    def __str__(self) -> str:
        return self.tostring()

    def __repr__(self) -> str:
        return f"<Grammar with {len(self.trees)} trees and {len(self.lexicon.entries)} entries>"


class ForeignGrammar(Grammar):
    """From another parser's format. Its reader checks it, and as in that parser, parts that
    can never be used are no fault."""

    def _check(self) -> None:
        pass


def _elementary_trees(
    trees: Mapping[str, Tree] | Iterable[Tree | ElementaryTree],
) -> Iterator[ElementaryTree]:
    if isinstance(trees, str | Tree) or not isinstance(trees, Iterable):
        raise GrammarError("expected a dict or list of trees; Grammar.fromstring reads text")
    numbered = ((f"t{number}", tree) for number, tree in enumerate(trees, 1))
    for name, tree in trees.items() if isinstance(trees, Mapping) else numbered:
        yield tree if isinstance(tree, ElementaryTree) else from_nltk(name, tree)


def _lexicon(table: Mapping[str, Iterable[_Anchors]]) -> Lexicon:
    entries = []
    for target, alternatives in table.items():
        for given in [alternatives] if isinstance(alternatives, str | Anchor) else alternatives:
            several = isinstance(given, tuple | list) and not isinstance(given, Anchor)
            parts: list[Any] = list(given) if several else [given]
            anchors = tuple(map(_anchor, parts))
            entries.append(Entry(target, anchors))
    return Lexicon(entries)


def _anchor(given: Any) -> Anchor:
    if not isinstance(given, Anchor):
        return Anchor(given)
    return given._replace(features=_features(given.features))


def _features(given: str | Value | None) -> Value | None:
    return parse_features(given) if isinstance(given, str) else given
