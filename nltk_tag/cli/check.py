"""`nltk-tag check`"""

import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from nltk_tag.cli.common import DEFAULT_GRAMMAR, Encoding, GrammarName, GrammarPath, Html
from nltk_tag.display.grammar_page import grammar_page
from nltk_tag.errors import Error, GrammarWarning
from nltk_tag.formalisms.converted import Converted
from nltk_tag.formalisms.subclasses import why_no_lcfg, why_no_tig, why_not_regular
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.grammar.usability import unusable_trees
from nltk_tag.loading import load_grammar
from nltk_tag.scoring.mass import consistency
from nltk_tag.scoring.model import Model
from nltk_tag.text import write_atomically

_SIDES = {"left": "strongly left", "right": "strongly right", "other": "other"}
_ADJUNCTIONS = {False: "one", True: "any number", "lcfg": "one left and one right"}


def check(
    path: GrammarPath = None,
    grammar: GrammarName = DEFAULT_GRAMMAR,
    html: Html = None,
    encoding: Encoding = None,
) -> None:
    """Report a grammar's size and kind, and the trees that it can never use.

    Example: nltk-tag check -g en --html en.html
    """
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*can never be used", GrammarWarning)
        loaded = load_grammar(path or grammar, encoding=encoding)
    lines = list(_report(loaded))
    print(*lines, sep="\n")
    if html:
        write_atomically(html, grammar_page(path or grammar[0], loaded, lines).encode())


def _report(grammar: Grammar) -> Iterator[str]:
    if isinstance(grammar, Converted):
        yield from (*grammar._report(), *_consistency(grammar))
        return
    roles = Counter(tree.role for tree in grammar.trees.values())
    kinds = ", ".join(
        f"{roles[role]:,} {role}" for role in ("initial", "auxiliary", "sister") if roles[role]
    )
    yield f"Trees: {roles.total():,} ({kinds})"
    yield f"Start: {', '.join(map(str, grammar.starts))}"
    if isinstance(grammar, Model):
        return
    yield f"Families: {len(grammar.families):,}"
    yield f"Lexicon: {len(grammar.lexicon.entries):,} entries, {len(grammar.lexicon.forms):,} forms"
    yield from (*_auxiliary_trees(grammar), *_consistency(grammar))
    unusable = unusable_trees(grammar)
    yield f"Unusable trees: {len(unusable):,}"
    for name, reason in unusable.items():
        place = grammar.trees[name].place
        yield f"  {f'{place}: ' if place else ''}{name}: {reason}"


def _auxiliary_trees(grammar: Grammar) -> Iterator[str]:
    if sides := Counter(grammar.classify().values()):
        yield "Auxiliary trees, before a sentence selects among them:"
        for side, name in _SIDES.items():
            yield f"  {name:15}{sides[side]:6,}{sides[side] / sides.total():8.1%}"
        reasons = {"TIG": why_no_tig, "LCFG": why_no_lcfg, "Regular form": why_not_regular}
        for kind, why_not in reasons.items():
            reason = why_not(grammar)
            yield f"{kind}: {f'no, {reason}' if reason else 'yes'}"
        yield f"Adjunctions at a node: {_ADJUNCTIONS[grammar.simultaneous]}"


def _consistency(grammar: Grammar) -> Iterator[str]:
    """Where the test applies."""
    with suppress(Error):
        found = consistency(grammar)
        yield f"Consistent: {'yes' if found else f'no, the total probability is {found.total:.6g}'}"
