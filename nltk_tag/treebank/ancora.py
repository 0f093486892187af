"""AnCora's constituency XML, from a file, a folder or an archive."""

import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from os import PathLike
from pathlib import Path, PurePosixPath
from xml.etree.ElementTree import Element

from nltk.tree import Tree

from nltk_tag.errors import InputError
from nltk_tag.treebank.labels import CONTINUATION, Label
from nltk_tag.xml_files import parse_xml

SPLITS = {"test": range(1, 2), "dev": range(2, 3), "train": range(3, 20), "all": range(20)}


def read_ancora(path: str | PathLike[str], split: str = "all") -> Iterator[Tree]:
    """The sentences of `split` ("train", "dev", "test" or "all"), by document name.

    Each word stands under its EAGLES tag. Multiwords become sister words that share the
    tag, and empty elements are left out.
    """
    if split not in SPLITS:
        raise InputError(f"unknown split {split!r}; choose from {', '.join(SPLITS)}")

    def wanted(name: str) -> bool:
        base = PurePosixPath(name).name.lower()
        bucket = zlib.crc32(base.split(".")[0].encode()) % 20
        return base.endswith(".xml") and not base.startswith(".") and bucket in SPLITS[split]

    try:
        documents = sorted(_documents(Path(path), wanted))
    except (OSError, EOFError, tarfile.TarError, zipfile.BadZipFile, lzma.LZMAError) as error:
        raise InputError(f"cannot read the treebank {path}: {error}") from error
    if not documents:
        part = "" if split == "all" else f" of the {split} split"
        raise InputError(f"{path} holds no AnCora XML document{part}")
    return (tree for name, content in documents for tree in _sentences(name, content))


def _documents(path: Path, wanted: Callable[[str], bool]) -> Iterator[tuple[str, bytes]]:
    if path.is_dir():
        for file in path.rglob("*"):
            if wanted(file.name):
                yield file.as_posix(), file.read_bytes()
    elif path.suffix.lower() == ".xml":
        if wanted(path.name):
            yield path.as_posix(), path.read_bytes()
    elif zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as zipped:
            yield from ((name, zipped.read(name)) for name in zipped.namelist() if wanted(name))
    elif tarfile.is_tarfile(path):
        with tarfile.open(path) as archive:
            for member in archive:
                if member.isfile() and wanted(member.name):
                    content = archive.extractfile(member)
                    assert content is not None
                    yield member.name, content.read()
    else:
        raise InputError(f"{path} is not an XML file, a folder, or a tar or zip archive")


def _sentences(name: str, content: bytes) -> list[Tree]:
    try:
        sentences = parse_xml(content, name).iter("sentence")
        return [tree for sentence in sentences for tree in _convert(sentence)]
    except RecursionError:
        raise InputError(f"{name} nests its elements too deeply") from None


def _convert(element: Element) -> list[Tree]:
    word = element.get("wd")
    if word is None or len(element):
        children = [tree for child in element for tree in _convert(child)]
        return [Tree(Label(element.tag, element.get("func", "")), children)] if children else []
    tag = element.get("pos") or element.tag
    parts = re.findall(r"[^_\s]+", word) or word.split()
    return [
        Tree(Label(tag, CONTINUATION if rank else ""), [part]) for rank, part in enumerate(parts)
    ]
