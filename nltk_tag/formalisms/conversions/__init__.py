"""From one formalism to another."""

from nltk.grammar import CFG

from nltk_tag.errors import GrammarError, InputError
from nltk_tag.formalisms.conversions.lexicalisation import lexicalise
from nltk_tag.formalisms.conversions.plain_trees import plain_trees
from nltk_tag.formalisms.conversions.to_cfg import to_cfg
from nltk_tag.formalisms.conversions.to_lig import to_lig
from nltk_tag.formalisms.conversions.to_rcg import to_rcg
from nltk_tag.formalisms.converted import Converted
from nltk_tag.formalisms.stochastic import Stochastic
from nltk_tag.formats.registry import as_grammar
from nltk_tag.grammar.grammar import ForeignGrammar, Grammar

TARGETS = "tag", "tig", "lig", "rcg", "cfg"


def convert(grammar: Grammar | CFG, to: str) -> Grammar | CFG:
    """A grammar of the same language, with one derivation for each of `grammar`'s.

    `to` is "tag", "lig" or "rcg"; "cfg", for a TIG, which gives an `nltk.CFG`; or "tig", which
    lexicalises a context-free grammar and keeps its trees.
    """
    if to not in TARGETS:
        raise InputError(f"cannot convert to {to!r}; choose from {', '.join(TARGETS)}")
    given = as_grammar(grammar)
    is_plain = not isinstance(given, Converted) or isinstance(given, Stochastic)
    if to == given.format and (to != "tag" or is_plain):
        return given
    if isinstance(given, Converted) and given._is_approximate:
        raise GrammarError(f"{given._own_search}, so it cannot be converted")
    if to == "tag":
        return ForeignGrammar(
            given.trees.values(),
            start=given.starts,
            start_features=given.start_features,
            families=given.families,
            lexicon=given.lexicon,
        )
    plain = plain_trees(given, to)
    if to == "tig":
        return lexicalise(plain)
    if to == "cfg":
        return to_cfg(plain)
    return Grammar.fromstring(to_lig(plain) if to == "lig" else to_rcg(plain), to)
