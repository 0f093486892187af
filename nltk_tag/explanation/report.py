"""The explanation as a whole."""

import difflib
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import NamedTuple
from unicodedata import east_asian_width

from nltk_tag.errors import CoverageError
from nltk_tag.explanation.clashes import find_clashes
from nltk_tag.explanation.prefixes import valid_length, what_follows
from nltk_tag.formalisms.converted import Converted
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.grammar.packing import Limits, Packing, Search
from nltk_tag.grammar.tokens import Token, composed
from nltk_tag.scoring.model import Model

_MOST_SHOWN = 12


class Constituent(NamedTuple):
    label: str
    start: int
    end: int


@dataclass(frozen=True)
class Explanation:
    """What `TAGParser.explain` found. Its `str` is for people."""

    words: tuple[str, ...]
    parses: bool
    position: int
    """How many of the words start some sentence of the grammar."""
    expected: frozenset[str] = frozenset()
    """The terminals, and the categories of the anchors, that could come next."""
    constituents: tuple[Constituent, ...] = ()
    """The largest ones found; none lies inside another."""
    unknown: dict[str, list[str]] = field(default_factory=dict)
    """The words without an entry, each with its near spellings."""
    clashes: tuple[str, ...] = ()
    """What its features get wrong, if the sentence would parse without them."""
    principles: tuple[str, ...] = ()
    """The statements and principles of a GPSG without each of which it would parse."""

    def __str__(self) -> str:
        if self.parses:
            return "The sentence parses."
        before = " ".join((*self.words[: self.position], ""))
        column = sum(1 + (east_asian_width(char) in "WF") for char in composed(before))
        if self.position < len(self.words):
            headline = f"No parse: no sentence goes on with `{self.words[self.position]}` here."
        else:
            headline = "No parse: the words start a sentence, but do not end one."
        lines = [headline, f"  {' '.join(self.words)}", f"  {' ' * column}^"]
        for word, near in self.unknown.items():
            advice = f"; did you mean {' or '.join(f'`{each}`' for each in near)}?" if near else "."
            lines.append(f"`{word}` has no entry{advice}")
        lines += [f"Features clash: {clash}." for clash in self.clashes]
        lines += [f"It breaks {principle}." for principle in self.principles]
        if self.expected:
            lines.append(f"Expected: {_some(sorted(self.expected), ', ')}")
        if self.constituents:
            found = [
                f"({label} {' '.join(self.words[start:end])})"
                for label, start, end in self.constituents
            ]
            lines.append(f"Found: {_some(found, ' ')}")
        return "\n".join(lines)


def explain(grammar: Grammar, tokens: list[Token], limits: Limits) -> Explanation:
    words = tuple(token.word for token in tokens)
    unknown = {}
    try:
        packing = next(grammar._pack([tokens], False, Search(limits)))
    except CoverageError as error:
        packing, unknown = Packing(), {word: _near(word, grammar) for word in error.words}
    parses = packing.has_parse()
    if isinstance(grammar, Model):
        # Sister adjunction lets any words start a sentence.
        return Explanation(words, parses, len(words), constituents=_fragments(packing))
    position, following = len(words), what_follows(grammar, tokens, limits)
    if tokens and not (parses or following):
        position = valid_length(grammar, tokens[:-1], limits)
        following = what_follows(grammar, tokens[:position], limits)
    expected = frozenset(each.text for each in following)
    if parses:
        return Explanation(words, True, position, expected)
    found = Explanation(
        words, False, position, expected, _largest(grammar, tokens, limits), unknown
    )
    if unknown:
        return found
    if isinstance(grammar, Converted) and not grammar._keeps_trees:
        return replace(found, principles=tuple(grammar._broken_principles(tokens, limits)))
    clashes = find_clashes(grammar, tokens, limits) if grammar._compiled.has_features else ()
    return replace(found, clashes=tuple(clashes))


def _largest(grammar: Grammar, tokens: list[Token], limits: Limits) -> tuple[Constituent, ...]:
    """Of those over one span, the last that was found is the highest."""
    labels = {
        (start, end): label.partition("^")[0] if grammar.hides_subcategories else label
        for start, end, label in grammar._compiled.constituents(tokens, limits)
        if not isinstance(grammar, Converted) or grammar._shows(label)
    }
    largest: list[Constituent] = []
    for start, end in sorted(labels, key=lambda span: (span[0], -span[1])):
        if not largest or end > largest[-1].end:
            largest.append(Constituent(str(labels[start, end]), start, end))
    return tuple(largest)


def _fragments(packing: Packing) -> tuple[Constituent, ...]:
    found: list[Constituent] = []
    for child in packing.fallback.derived_tree() if packing.fallback else ():
        start = found[-1].end if found else 0
        found.append(Constituent(child.label(), start, start + len(child.leaves())))
    return tuple(found)


def _near(word: str, grammar: Grammar) -> list[str]:
    listed = chain(grammar._compiled.anchoring.terminals, grammar.lexicon.listed_words())
    by_lower = {
        each.lower(): each
        for each in sorted(listed)
        if abs(len(each) - len(word)) < 3 and each != word
    }
    return [by_lower[each] for each in difflib.get_close_matches(word.lower(), by_lower, 3, 0.7)]


def _some(items: list[str], separator: str) -> str:
    more = f" and {len(items) - _MOST_SHOWN} more" if len(items) > _MOST_SHOWN else ""
    return separator.join(items[:_MOST_SHOWN]) + more
