"""The grammar formats by name."""

from collections.abc import Callable
from pkgutil import resolve_name

from nltk.ccg.lexicon import CCGLexicon
from nltk.grammar import CFG

from nltk_tag.errors import GrammarError, InputError
from nltk_tag.files.decoding import normalize
from nltk_tag.formats.start_symbols import read_with_start
from nltk_tag.grammar.base import Grammar

READERS = {
    "tag": "tag_reader:read_tag",
    "cfg": "nltk_rules:read_cfg",
    "pcfg": "nltk_rules:read_pcfg",
    "fcfg": "nltk_rules:read_fcfg",
    "dcg": "prolog:read_dcg",
    "pl": "prolog:read_dcg",
    "gpsg": "gpsg:read_gpsg",
    "stag": "stag:read_stag",
    "lig": "lig:read_lig",
    "ccg": "ccg:read_ccg",
    "hg": "head_grammars:read_hg",
    "rms": "matrices:read_rms",
    "rcg": "rcg:read_rcg",
    "ccfg": "coupled:read_ccfg",
    "2lg": "two_level:read_2lg",
}
"""Each format's module and function, which take a text and its file's name."""
PROLOG_FORMATS = "dcg", "pl"
XMG_EXTENSIONS = ".xml", ".lex", ".mph", ".mac"
PACKED_XTAG = "xtagpack"


def reader(name: str) -> Callable[..., Grammar]:
    """Import a reader, given as "module:function". A run then loads only those that it uses."""
    found: Callable[..., Grammar] = resolve_name(f"nltk_tag.formats.{name}")
    return found


def read_grammar(
    text: str, format: str, file: str = "<string>", start: str | None = None
) -> Grammar:
    if format not in READERS:
        raise GrammarError(f"unknown grammar format {format!r}; choose from {', '.join(READERS)}")
    if not isinstance(text, str):
        raise GrammarError(f"expected a grammar's text, not {type(text).__name__}")
    read = reader(READERS[format])
    try:
        if start is None:
            return read(normalize(text), file)
        if format in PROLOG_FORMATS:
            return read(normalize(text), file, start)
        return read_with_start(read, normalize(text), file, start)
    except RecursionError:
        raise GrammarError(f"{file} nests its values too deeply") from None


def as_grammar(given: object) -> Grammar:
    """Return `given` as a `Grammar`, converting NLTK's grammars and CCG lexicons."""
    if isinstance(given, Grammar):
        return given
    if isinstance(given, CFG):
        return reader("nltk_rules:from_nltk_grammar")(given)
    if isinstance(given, CCGLexicon):
        return reader("ccg:from_nltk_lexicon")(given)
    raise InputError(
        f"expected a grammar, not {type(given).__name__}; nltk_tag.load_grammar and "
        "nltk_tag.load_parser take a name or a path"
    )
