"""The one place where users' files become text."""

import codecs
import os
import re
import unicodedata
from pathlib import Path

from nltk_tag.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows-1252 letters and marks that a text in a western language is unlikely to hold.
_UNLIKELY = re.compile("[\x80-\x9fƒ„†‡ˆ‰Š‹Ž˜™š›žŸ¢¤¥¦¨¯¸¹³¾]|[À-ÿ]{4}")


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def read_text(path: Path, encoding: str | None = None) -> str:
    return decode(read_bytes(path), str(path), encoding)


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """Text with composed accents and Unix line ends.

    Without `encoding`: what a byte-order mark says, else UTF-16 or UTF-8 if the bytes are
    that, else Windows-1252 (which includes Latin-1) if the result looks western.
    """
    try:
        text = data.decode(encoding or _detect(data, name))
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        raise _undecodable(name, data, error.start, f"is not valid {error.encoding}") from None
    if "\0" in text:
        raise InputError(f"{name} is not a text file")
    return normalize(text)


def normalize(text: str) -> str:
    text = text.removeprefix("\ufeff").removesuffix("\x1a")
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))


def _detect(data: bytes, name: str) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if data[:1000].count(0) > len(data[:1000]) // 4:
        return "utf-16-le" if data[1:1000:2].count(0) > data[:1000:2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        if re.search(rb"[\xc2\xc3][\x80-\xbf]|[\xe2\xef][\x80-\xbf]{2}", data):
            raise _undecodable(name, data, error.start, "mixes UTF-8 with other bytes") from None
        odd = _UNLIKELY.search(data.decode("cp1252", "replace").replace("\ufffd", "\x81"))
        if odd:
            raise _undecodable(name, data, odd.start(), "is neither UTF-8 nor Latin-1") from None
        return "cp1252"
    return "utf-8"


def _undecodable(name: str, data: bytes, offset: int, problem: str) -> InputError:
    line = data.count(b"\n", 0, offset) + 1
    return InputError(
        f"{name} {problem} (byte {data[offset]:#04x} on line {line}); "
        "save it as UTF-8, or name its encoding with encoding= or --encoding"
    )


def write_atomically(path: Path, data: bytes) -> None:
    """Leave either the old file or the whole new one."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        partial.write_bytes(data)
        partial.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
    finally:
        if partial.exists():
            partial.unlink()
