"""Read the `.tag` format, which docs/tag-format.md describes."""

import re
from collections.abc import Iterator
from typing import Any

from nltk_tag.errors import GrammarError, Place
from nltk_tag.formats.scanner import Scanner, located
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.grammar.lexicon import SHAPES, Anchor, Entry, Form, Lexicon
from nltk_tag.grammar.notation import read_features, read_node, read_top_and_bottom
from nltk_tag.grammar.quoting import QUOTED, unescape, unquote
from nltk_tag.grammar.trees import EMPTY, ElementaryTree, Kind, Node
from nltk_tag.grammar.validation import NAME, check_family, check_weight
from nltk_tag.grammar.value_notation import ValueReader
from nltk_tag.grammar.values import Struct, Value, both

VERSION = 1
BARE_TAG = r"""[^\s|#'"‘’“”\[\]{}\\]+"""

_SPACE = r"(?:[^\S\n]+|#.*)*"
_LINE_END = r"\n|\Z"
_LABEL = r"""(?:\\.|[^\s()\[\]{}\\'"‘“#|])(?:\\.|[^\s()\[\]{}\\#|])*"""
_NODE = rf"{QUOTED}|{_LABEL}(?:\{{[^{{}}()]*\}}(?:[*◇]|<>)?)?"
_ANCHOR = (
    rf"(?=['\"‘’“”/]|lemma:)(?P<word>{QUOTED})?(?:lemma:(?P<lemma>{QUOTED}))?"
    rf"(?:/(?:(?P<quoted_tag>{QUOTED})|(?P<tag>{BARE_TAG})))?(?![^\s|\[{{#])"
)
_DIRECTIVES = (
    "start, family, form, guess, alias, tagset, tagger, adjunction, preterminals, "
    "subcategories, features and version"
)
_opens_features = re.compile(r"\[(?!\s*[\d.][\d.eE+-]*\s*\])").match
_AN_ANCHOR = "an anchor such as 'word', lemma:'be', /tag or 'word'/tag"


def read_tag(text: str, file: str) -> Grammar:
    return _Reader(text, file).read()


def read_nodes(text: str) -> tuple[Node, ...]:
    """The nodes of one tree in brackets."""
    return _Reader(text, "<tree>").nodes()[0]


class _Reader(Scanner):
    def __init__(self, text: str, file: str) -> None:
        super().__init__(text, file, _SPACE)
        self._trees: list[ElementaryTree] = []
        self._starts: dict[str, float | None] = {}
        self._families: dict[str, list[str]] = {}
        self._family_places: dict[str, Place] = {}
        self._start_place: Place | None = None
        self._entries: list[Entry] = []
        self._forms_of: dict[str, list[Form]] = {}
        self._lexicon = Lexicon(self._entries, self._forms_of)
        self._options: dict[str, Any] = {}
        self._values = ValueReader(text)

    def read(self) -> Grammar:
        while not self.finished:
            if not self.peek("\n"):
                self._statement()
            self.expect(_LINE_END, "the end of the line")
        names = {tree.name for tree in self._trees}
        for name, members in self._families.items():
            check_family(name, members, names, self._family_places[name])
        with located(self._start_place or self.place(0)):
            return Grammar(
                self._trees,
                start=self._starts or None,
                families=self._families,
                lexicon=self._lexicon,
                **self._options,
            )

    def _statement(self) -> None:
        place = self.place()
        if directive := self.take(r"%\s*(\w*)"):
            self._directive(directive[1], place)
        elif entries := self.take(rf"({NAME}?)[^\S\n]*(?:->|→)"):
            self._entries += self._alternatives(entries[1])
        else:
            name = self.expect(NAME, "a tree, as in name: (S 'word')")[0]
            self.expect(":", f"':' and a tree, or '->' and anchors, after {name}")
            self._skip_lines()
            nodes, places = self.nodes()
            self._trees.append(ElementaryTree(name, nodes, self._weight(), place, places))

    def _directive(self, name: str, place: Place) -> None:
        match name:
            case "version":
                if int(self.expect(r"\d{1,9}", "a number")[0]) > VERSION:
                    cause = f"this release reads .tag files up to version {VERSION}: upgrade it"
                    raise GrammarError(cause, place)
            case "start":
                self._start_place = place
                while True:
                    label = self.expect(_LABEL, "the start symbol")
                    if features := self._features(label.end()):
                        self._options["start_features"] = features
                    self._starts[unescape(label[0])] = self._weight()
                    if not self.take(r"\|"):
                        break
            case "family":
                family = self.expect(rf"({NAME}):?", "the family's name")[1]
                self._family_places.setdefault(family, place)
                members = self._families.setdefault(family, [])
                while member := self.take(rf"({NAME}),?"):
                    members.append(member[1])
            case "form":
                word = unquote(self.expect(QUOTED, "a word in quotes")[0])
                self._forms_of.setdefault(word, []).extend(self._forms())
            case "guess":
                shape = self.expect("|".join(SHAPES), f"one of {', '.join(SHAPES)}")[0]
                ending = unquote(self.expect(QUOTED, "an ending in quotes")[0]).lower()
                self._lexicon.guesses.setdefault((shape, ending), []).extend(self._forms())
            case "adjunction":
                chosen = self.expect("single|simultaneous", "single or simultaneous")[0]
                self._options["simultaneous"] = chosen == "simultaneous"
            case "preterminals":
                chosen = self.expect("anchors|tags", "anchors or tags")[0]
                self._options["tags_as_labels"] = chosen == "tags"
            case "subcategories":
                chosen = self.expect("shown|hidden", "shown or hidden")[0]
                self._options["hides_subcategories"] = chosen == "hidden"
            case "features":
                self._options["features"] = self.expect("none|local|final", "none, local or final")[
                    0
                ]
            case "tagger":
                self._options["tagger"] = self.expect(r"es\b", "es, the bundled tagger")[0]
            case "alias":
                [alias] = self._tags(1)
                self.take("->|→")
                self._lexicon.aliases[alias] = tuple(self._tags())
            case "tagset":
                while tagset := self.take(rf"({QUOTED})|[^\s#]+"):
                    with located(self.place(tagset.start())):
                        given = unquote(tagset[0]) if tagset[1] else tagset[0]
                        self._lexicon.tagsets += (self.tagset(given),)
            case _:
                raise GrammarError(f"unknown directive %{name}; there are {_DIRECTIVES}", place)

    def nodes(self) -> tuple[tuple[Node, ...], tuple[Place, ...]]:
        self._values.new_scope()
        written: list[tuple[str, Place, bool, Value, Value]] = []
        arities: list[int] = []
        opened: list[tuple[int, int]] = []
        while opened or not written:
            if opened:
                self._skip_lines()
                if self.take(r"\)"):
                    opened.pop()
                    continue
                if self.finished or self.peek(rf"%\w|{NAME}:\s+\(|{NAME}\s+(?:->|→)\s"):
                    raise self.error("this bracket is never closed", opened[-1][1])
                arities[opened[-1][0]] += 1
            bracket = self.take(r"\(")
            if bracket:
                opened.append((len(written), bracket.start()))
                self._skip_lines()
            place = self.place()
            if self.peek("['\"‘“]") and not self.peek(QUOTED):
                raise self.error("this quote is never closed")
            if bracket and self.peek(QUOTED):
                raise self.unexpected("a label after the bracket")
            found = self.expect(_NODE, "a label" if bracket else "a node")
            top = bottom = None
            if _opens_features(self.text, found.end()):
                with self.reading_values():
                    top, bottom, end = read_top_and_bottom(self._values, self.text, found.end())
                self.skip(end)
            written.append((found[0], place, bool(bracket), top, bottom))
            arities.append(0)

        nodes, places = [], []
        for (text, place, bracketed, top, bottom), arity in zip(written, arities, strict=True):
            node = read_node(text, arity, place)
            if top or bottom:
                if node.kind in (Kind.WORD, Kind.EMPTY, Kind.SISTERS):
                    raise GrammarError(f"{text} takes no features; the node above it does", place)
                node = node._replace(top=top, bottom=bottom)
            own = [node]
            if node.kind is Kind.INNER and not arity:
                if not bracketed:
                    raise GrammarError(_unmarked(text), place)
                own = [node._replace(arity=1), EMPTY]
            nodes += own
            places += [place] * len(own)
        return tuple(nodes), tuple(places)

    def _alternatives(self, target: str) -> Iterator[Entry]:
        while True:
            place = self.place()
            anchors = [self._anchor(self.expect(_ANCHOR, _AN_ANCHOR))]
            while found := self.take(_ANCHOR):
                anchors.append(self._anchor(found))
            bindings = self._bindings()
            yield Entry(target, tuple(anchors), self._weight(), bindings, place)
            if not self.take(r"\s*\|"):
                return
            self._skip_lines()

    def _anchor(self, found: re.Match[str]) -> Anchor:
        word, lemma, tag = (
            text and unquote(text) for text in found.group("word", "lemma", "quoted_tag")
        )
        return Anchor(word, tag or found["tag"], lemma, self._features(found.end()))

    def _features(self, at: int) -> Value | None:
        """The structure that starts right at `at`, if one does."""
        if not _opens_features(self.text, at):
            return None
        with self.reading_values():
            value, end = read_features(self._values, self.text, at)
        self.skip(end)
        return value

    def _bindings(self) -> Struct | None:
        if not self.take(r"\{"):
            return None
        pairs: dict[str, Value] = {}
        while not self.take(r"\}"):
            name = self.expect(r"(\?\w[\w.-]*)\s*=", "?variable=value or '}'")[1]
            with self.reading_values():
                value, end = self._values.value(self.offset)
            pairs[name] = both(pairs.get(name), value)
            self.skip(end)
            self.take(",")
        return Struct(tuple(pairs.items())) if pairs else None

    def _forms(self) -> Iterator[Form]:
        self.take("->|→")
        for entry in self._alternatives(""):
            word, tag, lemma, features = entry.anchors[0]
            if entry.anchors[1:] or word is not None or entry.bindings:
                raise GrammarError(
                    "a form is written /tag, lemma:'be' or lemma:'be'/tag", entry.place
                )
            yield Form(tag, lemma, entry.weight, features)

    def _tags(self, most: int | None = None) -> list[str]:
        tags: list[str] = []
        while not tags or (len(tags) != most and self.take(r"\|")):
            found = self.expect(rf"/(?:({QUOTED})|({BARE_TAG}))", "a /tag")
            tags.append(found[2] or unquote(found[1]))
        return tags

    def _weight(self) -> float | None:
        found = self.take(r"\[([^\]\n]*)\]")
        if not found:
            return None
        try:
            weight = float(found[1])
        except ValueError:
            raise self.error(f"{found[0]} is no probability, as [0.5] is", found.start()) from None
        if not 0 <= weight <= 1:
            check_weight(weight, self.place(found.start()))
        return weight

    def _skip_lines(self) -> None:
        while self.take("\n"):
            pass


def _unmarked(text: str) -> str:
    label = text.partition("@")[0]
    return (
        f"the leaf {text} has no mark: write {label}* for a foot, {label}↓ for a substitution "
        f"site, {label}◇ for an anchor, or '{label}' for a word"
    )
