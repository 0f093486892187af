"""`nltk-tag check`"""

import warnings
from collections import Counter
from contextlib import suppress

from nltk_tag.cli.common import DEFAULT_GRAMMAR, Encoding, GrammarName, GrammarPath
from nltk_tag.errors import Error, GrammarWarning
from nltk_tag.formalisms.converted import Converted
from nltk_tag.formalisms.subclasses import why_no_lcfg, why_no_tig, why_not_regular
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.grammar.usability import unusable_trees
from nltk_tag.loading import load_grammar
from nltk_tag.scoring.mass import consistency
from nltk_tag.scoring.model import Model

_SIDES = {"left": "strongly left", "right": "strongly right", "other": "other"}
_ADJUNCTIONS = {False: "one", True: "any number", "lcfg": "one left and one right"}


def check(
    path: GrammarPath = None, grammar: GrammarName = DEFAULT_GRAMMAR, encoding: Encoding = None
) -> None:
    """Report a grammar's size, its kinds of auxiliary tree, and the trees it can never use.

    Example: nltk-tag check -g en
    """
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*can never be used", GrammarWarning)
        loaded = load_grammar(path or grammar, encoding=encoding)
    if isinstance(loaded, Converted):
        print(*loaded._report(), sep="\n")
        _show_consistency(loaded)
        return
    roles = Counter(tree.role for tree in loaded.trees.values())
    kinds = ", ".join(
        f"{roles[role]:,} {role}" for role in ("initial", "auxiliary", "sister") if roles[role]
    )
    print(f"Trees: {roles.total():,} ({kinds})")
    print(f"Start: {', '.join(map(str, loaded.starts))}")
    if isinstance(loaded, Model):
        return
    print(f"Families: {len(loaded.families):,}")
    print(f"Lexicon: {len(loaded.lexicon.entries):,} entries, {len(loaded.lexicon.forms):,} forms")
    if sides := Counter(loaded.classify().values()):
        print("Auxiliary trees, before a sentence selects among them:")
        for side, name in _SIDES.items():
            print(f"  {name:15}{sides[side]:6,}{sides[side] / sides.total():8.1%}")
        reasons = {"TIG": why_no_tig, "LCFG": why_no_lcfg, "Regular form": why_not_regular}
        for kind, why_not in reasons.items():
            reason = why_not(loaded)
            print(f"{kind}: {f'no, {reason}' if reason else 'yes'}")
        print(f"Adjunctions at a node: {_ADJUNCTIONS[loaded.simultaneous]}")
    _show_consistency(loaded)
    unusable = unusable_trees(loaded)
    print(f"Unusable trees: {len(unusable):,}")
    for name, reason in unusable.items():
        place = loaded.trees[name].place
        print(f"  {f'{place}: ' if place else ''}{name}: {reason}")


def _show_consistency(grammar: Grammar) -> None:
    """Where the test applies."""
    with suppress(Error):
        found = consistency(grammar)
        print(
            f"Consistent: {'yes' if found else f'no, the total probability is {found.total:.6g}'}"
        )
