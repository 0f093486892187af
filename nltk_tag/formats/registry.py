"""The grammar formats by name."""

from collections.abc import Callable

from nltk_tag.errors import GrammarError
from nltk_tag.formalisms.gpsg import read_gpsg
from nltk_tag.formalisms.synchronous import read_stag
from nltk_tag.formats.dcg import read_dcg
from nltk_tag.formats.nltk_rules import read_cfg, read_fcfg, read_pcfg
from nltk_tag.formats.tag_reader import read_tag
from nltk_tag.formats.tag_writer import write_tag
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.text import normalize

READERS: dict[str, Callable[[str, str], Grammar]] = {
    "tag": read_tag,
    "cfg": read_cfg,
    "pcfg": read_pcfg,
    "fcfg": read_fcfg,
    "dcg": read_dcg,
    "pl": read_dcg,
    "gpsg": read_gpsg,
    "stag": read_stag,
}


def read_grammar(text: str, format: str, file: str = "<string>") -> Grammar:
    if format not in READERS:
        raise GrammarError(f"unknown grammar format {format!r}; choose from {', '.join(READERS)}")
    if not isinstance(text, str):
        raise GrammarError(f"expected a grammar's text, not {type(text).__name__}")
    try:
        return READERS[format](normalize(text), file)
    except RecursionError:
        raise GrammarError(f"{file} nests its values too deeply") from None


def write_grammar(grammar: Grammar) -> str:
    return write_tag(grammar)
