"""Universal Dependencies, version 2, from a constituency tree and its grammatical functions.

`words` turns the leaves into words. Then, from the leaves upwards, `attachment` applies the
language's `rules` to each phrase. Last, `guidelines` sees to what holds in every language.
"""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from nltk.tree import Tree

from nltk_tag.analysis.ud import guidelines
from nltk_tag.analysis.ud.attachment import attach
from nltk_tag.analysis.ud.outlines import Outline, outline_of_derivation, outline_of_tree
from nltk_tag.analysis.ud.rules import Node, Rules, rules_for
from nltk_tag.analysis.ud.words import Entry, english_entries, spanish_entries
from nltk_tag.grammar.derivation import FRAGMENTS, Derivation
from nltk_tag.text.tagsets import Tag, decode_any
from nltk_tag.text.tagsets.penn import PENN_TAGS
from nltk_tag.text.tokens import Token
from nltk_tag.text.universal import universal_tags
from nltk_tag.treebank.head_files import head_rules_for
from nltk_tag.treebank.labels import WRAPPERS, split_label


class Word(NamedTuple):
    """A word as Universal Dependencies has it. Callers must not change its `meaning`."""

    token: int
    """The position of the token that it is, or is part of, as `el` is of `del`."""
    form: str
    lemma: str | None
    tag: str | None
    meaning: Tag | None
    """Its part of speech and features, unless its tag says neither."""
    head: int | None
    """The index of another word. The root has none."""
    relation: str


_new_word = partial(tuple.__new__, Word)


def from_derivation(derivation: Derivation) -> list[Word]:
    """Convert a parse. Without Penn's or AnCora's labels, its own heads are kept, as `dep`."""
    tokens = derivation.tokens
    if derivation.tags_as_labels and (words := _convert(outline_of_derivation(derivation), tokens)):
        return words
    return unlabelled(tokens, [head for _, head, _ in derivation.dependencies()])


def unlabelled(tokens: Sequence[Token], heads: Sequence[int | None] | None = None) -> list[Word]:
    """Relate the tokens by `dep`. Those without a head depend on the first such, the root."""
    heads = heads or [None] * len(tokens)
    root = heads.index(None) if tokens else 0
    return [
        Word(at, word, lemma, tag, meaning, None, "root")
        if at == root
        else Word(at, word, lemma, tag, meaning, root if head is None else head, "dep")
        for at, ((word, tag, lemma), meaning, head) in enumerate(
            zip(tokens, universal_tags(tokens), heads, strict=True)
        )
    ]


def from_tree(tree: Tree, tokens: Sequence[Token] | None = None) -> list[Word] | None:
    """Convert a tree without empty elements. Return None unless it has Penn's or AnCora's labels.

    Args:
        tree: Its functions may be in its `Label`s, or written as in `NP-SBJ`.
        tokens: Its words and their tags, if they have lemmas to keep.
    """
    tokens = tokens or [Token(word, str(tag)) for word, tag in tree.pos()]
    return _convert(outline_of_tree(tree), tokens)


def _convert(outline: Outline, tokens: Sequence[Token]) -> list[Word] | None:
    phrases, parents = outline
    if len(parents) != len(tokens) or not (rules := _choose_rules(phrases, tokens)):
        return None
    if rules.language == "en":
        by_token = english_entries(rules, tokens)
    else:
        by_token = spanish_entries(rules, tokens, parents)
    entries = [entry for parts in by_token for entry in parts]
    heads, relations = _attach_all(rules, phrases, by_token, len(entries))
    meanings = guidelines.conform(rules, entries, heads, relations)
    positions = [at for at, parts in enumerate(by_token) for _ in parts]
    forms, tags, lemmas, _ = zip(*entries, strict=True)
    governors = [head if head >= 0 else None for head in heads]
    columns = positions, forms, lemmas, tags, meanings, governors, relations
    return list(map(_new_word, zip(*columns, strict=True)))


def _choose_rules(nodes: list[tuple[str, int]], tokens: Sequence[Token]) -> Rules | None:
    """Return the rules that know most of the tags, and at least half of the phrases' labels."""
    tags = [token.tag or "" for token in tokens]
    if 2 * sum(map(PENN_TAGS.__contains__, tags)) > len(tags):
        rules = rules_for("en")
    elif 2 * sum(map(_is_eagles, tags)) > len(tags):
        rules = rules_for("es")
    else:
        return None
    known = [_label(rules, label)[1] for label, children in nodes if children]
    return rules if 2 * sum(known) >= len(known) else None


@lru_cache(maxsize=1 << 12)
def _is_eagles(tag: str) -> bool:
    return (tag.islower() or tag[:1] in "FZW" or len(tag) > 4) and bool(
        decode_any(tag, ("eagles",))
    )


@lru_cache(maxsize=1 << 12)
def _label(rules: Rules, label: str) -> tuple[Node, bool]:
    """Return a label's traits, and whether the language's treebank has its category."""
    treebank = _head_rules((), rules.treebank)
    category, functions = split_label(str(label))
    category = treebank.known_as(category)
    traits = [
        category,
        *("-" + case(name) for name in functions for case in (str.lower, str.upper)),
    ]
    is_known = category in treebank.heads or category in (FRAGMENTS, *WRAPPERS)
    return rules.node(rules.traits.intersection(traits)), is_known


_head_rules = lru_cache(head_rules_for)


@lru_cache(maxsize=1 << 13)
def _only_child(rules: Rules, label: str, child: Node) -> Node:
    return attach(rules, _label(rules, label)[0], child).phrase


def _attach_all(
    rules: Rules, nodes: list[tuple[str, int]], by_token: list[tuple[Entry, ...]], length: int
) -> tuple[list[int], list[str]]:
    """Return each word's head, which is -1 for the root, and its relation."""
    heads, relations = [-1] * length, ["root"] * length
    # The finished nodes that await their parent, their head words, and where each child starts:
    # a token of several words is several children.
    finished: list[Node] = []
    head_words: list[int] = []
    starts: list[int] = []
    leaves, word = iter(by_token), 0
    for label, children in nodes:
        if not children:
            starts.append(len(finished))
            for entry in next(leaves):
                finished.append(entry.kind.node)
                head_words.append(word)
                word += 1
            continue
        start = starts[-children]
        if start == len(finished) - 1:  # most phrases have one child, and need no arcs
            finished[-1] = _only_child(rules, label, finished[-1])
            continue
        del starts[len(starts) - children + 1 :]
        head, arcs, phrase = attach(rules, _label(rules, label)[0], *finished[start:])
        for child, host, relation in arcs:
            dependent = head_words[start + child]
            heads[dependent], relations[dependent] = head_words[start + host], relation
        finished[start:], head_words[start:] = (phrase,), (head_words[start + head],)
    # A tree that is only a tag has no phrase to join the parts of its token.
    for part in head_words[1:]:
        heads[part], relations[part] = head_words[0], "dep"
    return heads, relations
