"""Read the `.tag` format, which docs/tag-format.md describes."""

import re
from collections.abc import Iterator

from nltk_tag.errors import GrammarError, Place
from nltk_tag.formats.scanner import Scanner
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.grammar.lexicon import SHAPES, Anchor, Entry, Form, Lexicon
from nltk_tag.grammar.notation import QUOTED, read_node, unescape, unquote
from nltk_tag.grammar.trees import EMPTY, ElementaryTree, Kind, Node
from nltk_tag.grammar.validation import NAME, check_family, check_weight

VERSION = 1
BARE_TAG = r"""[^\s|#'"‘’“”\[\]\\]+"""

_SPACE = r"(?:[^\S\n]+|#.*)*"
_LINE_END = r"\n|\Z"
_LABEL = r"""(?:\\.|[^\s()\[\]{}\\'"‘“#|])(?:\\.|[^\s()\[\]{}\\#|])*"""
_NODE = rf"{QUOTED}|{_LABEL}(?:\{{[^{{}}()]*\}}(?:[*◇]|<>)?)?"
_ANCHOR = (
    rf"(?=['\"‘’“”/]|lemma:)(?P<word>{QUOTED})?(?:lemma:(?P<lemma>{QUOTED}))?"
    rf"(?:/(?:(?P<quoted_tag>{QUOTED})|(?P<tag>{BARE_TAG})))?(?![^\s|\[#])"
)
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
        self._lexicon = Lexicon()
        self._options: dict[str, bool] = {}

    def read(self) -> Grammar:
        while not self.finished:
            if not self.peek("\n"):
                self._statement()
            self.expect(_LINE_END, "the end of the line")
        names = {tree.name for tree in self._trees}
        for name, members in self._families.items():
            check_family(name, members, names, self._family_places[name])
        try:
            return Grammar(
                self._trees,
                start=self._starts or None,
                families=self._families,
                lexicon=self._lexicon,
                **self._options,
            )
        except GrammarError as error:
            if error.line is not None:
                raise
            raise GrammarError(error.cause, self._start_place or self.place(0)) from None

    def _statement(self) -> None:
        place = self.place()
        if directive := self.take(r"%\s*(\w*)"):
            self._directive(directive[1], place)
        elif entries := self.take(rf"({NAME}?)[^\S\n]*(?:->|→)"):
            for anchors, weight, start in self._alternatives():
                self._lexicon.entries.append(Entry(entries[1], anchors, weight, self.place(start)))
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
                    label = unescape(self.expect(_LABEL, "the start symbol")[0])
                    self._starts[label] = self._weight()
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
                self._lexicon.forms.setdefault(word, []).extend(self._forms())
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
            case _:
                known = "start, family, form, guess, adjunction, preterminals and version"
                raise GrammarError(f"unknown directive %{name}; there are {known}", place)

    def nodes(self) -> tuple[tuple[Node, ...], tuple[Place, ...]]:
        written: list[tuple[str, Place, bool]] = []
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
            text = self.expect(_NODE, "a label" if bracket else "a node")[0]
            written.append((text, place, bool(bracket)))
            arities.append(0)

        nodes, places = [], []
        for (text, place, bracketed), arity in zip(written, arities, strict=True):
            node = read_node(text, arity, place)
            own = [node]
            if node.kind is Kind.INNER and not arity:
                if not bracketed:
                    raise GrammarError(_unmarked(text), place)
                own = [node._replace(arity=1), EMPTY]
            nodes += own
            places += [place] * len(own)
        return tuple(nodes), tuple(places)

    def _alternatives(self) -> Iterator[tuple[tuple[Anchor, ...], float | None, int]]:
        while True:
            start = self.offset
            anchors = [_anchor(self.expect(_ANCHOR, _AN_ANCHOR))]
            while found := self.take(_ANCHOR):
                anchors.append(_anchor(found))
            yield tuple(anchors), self._weight(), start
            if not self.take(r"\s*\|"):
                return
            self._skip_lines()

    def _forms(self) -> Iterator[Form]:
        self.take("->|→")
        for (anchor, *others), weight, start in self._alternatives():
            if others or anchor.word is not None:
                raise self.error("a form is written /tag, lemma:'be' or lemma:'be'/tag", start)
            yield Form(anchor.tag, anchor.lemma, weight)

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


def _anchor(found: re.Match[str]) -> Anchor:
    word, lemma, tag = (
        text and unquote(text) for text in found.group("word", "lemma", "quoted_tag")
    )
    return Anchor(word, tag or found["tag"], lemma)


def _unmarked(text: str) -> str:
    label = text.partition("@")[0]
    return (
        f"the leaf {text} has no mark: write {label}* for a foot, {label}↓ for a substitution "
        f"site, {label}◇ for an anchor, or '{label}' for a word"
    )
