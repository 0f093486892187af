"""Where each public name, and each class that a pickle may name, is defined today.

New pickles name `nltk_tag` or this module, and both find a class through `_HOMES`. Pickles of
release 0.1.0 name the modules of that time, so those that are gone are aliases of this one.
"""

import sys
from importlib import import_module
from typing import Any

_HOMES = {
    "errors": "CoverageError Error GrammarError GrammarWarning InputError LimitError Place "
    "TreebankWarning",
    "features.values": "Both Computed OneOf Struct Term Var",
    "tagsets": "Tag decode_tag encode_tag",
    "languages": "analyze",
    "languages.glossary": "describe",
    "languages.tokens": "Token",
    "grammar.base": "Grammar UncheckedGrammar",
    "grammar.derivation": "Dependency Derivation Step",
    "grammar.lexicon": "Anchor Lexicon Entry Form",
    "grammar.meaning": "Meaning",
    "grammar.trees": "ElementaryTree Kind Node",
    "search.engine": "Deduction ParserOptions",
    "treebank.extraction": "extract",
    "treebank.labels": "Label",
    "treebank.reading": "read_ancora read_treebank",
    "formalisms.ccg.nltk_trees": "Sign SignDerivation",
    "formalisms.frames.constraints": "Constraint",
    "formalisms.frames.grammar": "FrameGrammar",
    "formats.converting": "convert",
    "formats.xtag.grammar": "XtagGrammar",
    "formats.xtag.lexicon": "Entries Forms",
    "formats.xtag.mends": "LenientForms",
    "probability.estimation": "estimate inside_outside",
    "probability.sampling": "generate",
    "probability.totals": "Consistency consistency",
    "neural.model": "Model",
    "training": "train",
    "display.exports": "to_latex to_svg",
    "explanation.report": "Constituent Explanation",
    "transfer.translation": "Translation",
    "transfer.translating": "Translator restore_translator",
    "forest": "Forest",
    "loading": "load_grammar load_parser",
    "parser": "TAGParser",
}

_FORMER_MODULES = """
    algorithms formats.prolog_terms grammar.compiled grammar.encoding grammar.feature_codes
    grammar.grammar grammar.packing grammar.tokens grammar.values scoring scoring.mass
    scoring.model transfer.translator
"""
_RENAMED = {"ForeignGrammar": "UncheckedGrammar", "_restored": "restore_translator"}
_RETIRED = "Algorithm CompiledGrammar Encoder FeatureCodes Limits Numbering Search"


class Retired(dict[object, object]):
    """Takes the place of a class that is gone, and keeps whatever a pickle puts into it."""

    fields: tuple[Any, ...]

    def __new__(cls, *fields: Any) -> "Retired":
        retired = super().__new__(cls)
        retired.fields = fields
        return retired


def __getattr__(name: str) -> Any:
    if name in _RETIRED.split():
        return Retired
    if name == "String":  # a Prolog string among a grammar's features
        return str
    name = _RENAMED.get(name, name)
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"nltk_tag.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


for _former in _FORMER_MODULES.split():
    sys.modules[f"nltk_tag.{_former}"] = sys.modules[__name__]
