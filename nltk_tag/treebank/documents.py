"""A treebank's files, from a file, a folder or an archive, and their split."""

import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath

from nltk_tag.errors import InputError

SPLITS = {"test": range(1, 2), "dev": range(2, 3), "train": range(3, 20), "all": range(20)}


def read_documents(
    path: Path, split: str, suffixes: tuple[str, ...], kind: str
) -> list[tuple[str, bytes]]:
    """Each name and content, by name. A file that is named by itself may have any suffix."""
    if split not in SPLITS:
        raise InputError(f"unknown split {split!r}; choose from {', '.join(SPLITS)}")

    def in_split(name: str) -> bool:
        return zlib.crc32(name.lower().split(".")[0].encode()) % 20 in SPLITS[split]

    def wanted(name: str) -> bool:
        base = PurePosixPath(name).name
        return base.lower().endswith(suffixes) and not base.startswith(".") and in_split(base)

    try:
        if is_collection(path):
            documents = sorted(_members(path, wanted))
        else:
            content = path.read_bytes()
            documents = [(path.as_posix(), content)] if in_split(path.name) else []
    except (OSError, EOFError, tarfile.TarError, zipfile.BadZipFile, lzma.LZMAError) as error:
        raise InputError(f"cannot read the treebank {path}: {error}") from error
    if not documents:
        part = "" if split == "all" else f" of the {split} split"
        raise InputError(f"{path} holds no {kind}{part}")
    return documents


def is_collection(path: Path) -> bool:
    return path.is_dir() or path.suffix.lower() in (".zip", ".tar", ".tgz", ".gz", ".xz", ".bz2")


def _members(path: Path, wanted: Callable[[str], bool]) -> Iterator[tuple[str, bytes]]:
    if path.is_dir():
        for file in path.rglob("*"):
            if wanted(file.name):
                yield file.as_posix(), file.read_bytes()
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
        raise InputError(f"{path} is not a tar or zip archive")
