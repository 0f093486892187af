"""Tree-adjoining grammar parsing for NLTK and spaCy."""

from nltk_tag.algorithms import Deduction
from nltk_tag.display.figures import to_svg
from nltk_tag.errors import (
    CoverageError,
    Error,
    GrammarError,
    GrammarWarning,
    InputError,
    LimitError,
    TreebankWarning,
)
from nltk_tag.explanation import Explanation
from nltk_tag.forest import Forest
from nltk_tag.formalisms.conversions import convert
from nltk_tag.grammar.derivation import Derivation
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.grammar.lexicon import Anchor
from nltk_tag.loading import load_grammar, load_parser
from nltk_tag.parser import TAGParser
from nltk_tag.scoring.estimation import estimate, inside_outside
from nltk_tag.scoring.mass import consistency
from nltk_tag.scoring.sampling import generate
from nltk_tag.tagsets import Tag, decode_tag, encode_tag
from nltk_tag.transfer import Translation, Translator
from nltk_tag.treebank.extraction import extract
from nltk_tag.treebank.reading import read_ancora, read_treebank

__version__ = "0.1.0"

__all__ = [
    "Anchor",
    "CoverageError",
    "Deduction",
    "Derivation",
    "Error",
    "Explanation",
    "Forest",
    "Grammar",
    "GrammarError",
    "GrammarWarning",
    "InputError",
    "LimitError",
    "TAGParser",
    "Tag",
    "Translation",
    "Translator",
    "TreebankWarning",
    "consistency",
    "convert",
    "decode_tag",
    "encode_tag",
    "estimate",
    "extract",
    "generate",
    "inside_outside",
    "load_grammar",
    "load_parser",
    "read_ancora",
    "read_treebank",
    "to_svg",
]
