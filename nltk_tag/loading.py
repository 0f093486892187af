"""Find a grammar or model by bundled name, path or NLTK resource name."""

import os
from collections.abc import Sequence
from importlib import resources
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import nltk.data

from nltk_tag.errors import GrammarError, InputError
from nltk_tag.formats.registry import READERS, read_grammar
from nltk_tag.formats.xmg import EXTENSIONS as XMG_EXTENSIONS
from nltk_tag.formats.xmg import read_xmg
from nltk_tag.formats.xtag import is_xtag, read_xtag
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.parser import TAGParser
from nltk_tag.scoring.model import Model
from nltk_tag.scoring.model_file import EXTENSION as MODEL_FORMAT
from nltk_tag.text import decode, read_all, read_bytes

_EQUIVALENT_FORMATS = "tag", "lig", "ccg", "hg", "rms", "rcg", "ccfg", "2lg"
BUNDLED = {
    "es": "es.tagmodel",
    "es-dcg": "es-dcg.dcg",
    "en": "en.tag",
    "en-gpsg": "en.gpsg",
    "en-es": "en-es.stag",
    **{name: name for name in map("cross-serial.{}".format, _EQUIVALENT_FORMATS)},
}


Source = str | PathLike[str] | Sequence[str | PathLike[str]]


def load_grammar(source: Source, format: str | None = None, encoding: str | None = None) -> Grammar:
    """Load a grammar or model. The format follows the extension unless it is given.

    A folder holds an XTAG or XMG grammar; a list of paths names an XMG grammar's files.
    """
    if isinstance(source, list | tuple):
        if len(source) != 1:
            return read_xmg([Path(each) for each in source], encoding)
        source = source[0]
    if not isinstance(source, str | PathLike):
        raise InputError(f"expected a grammar's name or path, not {type(source).__name__}")
    path = Path(os.path.expanduser(source))  # noqa: PTH111 - Path's raises on an unknown user
    is_folder = source not in BUNDLED and os.path.isdir(path)  # noqa: PTH112
    if format == "xtag" or (not format and is_folder and is_xtag(path)):
        return read_xtag(path, encoding)
    if format == "xmg" or is_folder or (not format and path.suffix.lower() in XMG_EXTENSIONS):
        return read_xmg([path], encoding)
    name, data = _find(source)
    format = format or Path(name).suffix.removeprefix(".").lower()
    if format not in READERS and format != MODEL_FORMAT:
        known = ", ".join([*READERS, MODEL_FORMAT, "xtag", "xmg"])
        raise GrammarError(f"cannot tell the format of {name}; name one of {known}")
    return from_bytes(data, format, name, encoding)


def load_parser(
    source: Source = "es",
    format: str | None = None,
    encoding: str | None = None,
    **options: Any,
) -> TAGParser:
    """A `TAGParser` with `options` for what `load_grammar` finds."""
    return TAGParser(load_grammar(source, format, encoding), **options)


def from_bytes(data: bytes, format: str, name: str, encoding: str | None = None) -> Grammar:
    if format == MODEL_FORMAT:
        return Model(data, name)
    return read_grammar(decode(data, name, encoding), format, name)


def to_bytes(grammar: Grammar) -> tuple[bytes, str]:
    """The grammar's file and format, which `from_bytes` reads back."""
    if isinstance(grammar, Model):
        return grammar.data, MODEL_FORMAT
    return grammar.tostring().encode(), grammar.format


def _find(source: str | PathLike[str]) -> tuple[str, bytes]:
    if isinstance(source, str) and source in BUNDLED:
        file = resources.files("nltk_tag") / "data" / BUNDLED[source]
        return BUNDLED[source], file.read_bytes()
    name = fspath(source)
    path = Path(name.removeprefix("file:")).expanduser()
    if os.path.exists(path):  # noqa: PTH110 - Path.exists raises on a name that is too long
        return str(path), read_bytes(path)
    try:
        with nltk.data.find(name.removeprefix("nltk:")).open() as resource:
            return name, read_all(resource, name)
    except PermissionError as error:
        raise InputError(f"cannot read the NLTK resource {name!r}: {error}") from None
    except (LookupError, ValueError, OSError, AttributeError):
        raise InputError(
            f"cannot find the grammar {name!r}: it is no file, no NLTK resource, and not "
            f"bundled (as {', '.join(BUNDLED)} are)"
        ) from None
