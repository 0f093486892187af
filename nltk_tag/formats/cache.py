"""Compiled grammars in the user's cache folder, by the content of their files.

A cache file is a SHA-256 digest and then a pickle, which may name only the classes that a
grammar is made of. A file that is damaged, or a folder that cannot be written, costs only time.
"""

import gc
import hashlib
import io
import os
import pickle
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from nltk_tag.errors import InputError
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.text import write_atomically

_DIGEST_SIZE = hashlib.sha256().digest_size
_PACKAGE = Path(__file__).parents[1]
_CLASSES = {
    *("Grammar", "ForeignGrammar", "ElementaryTree", "Node", "Kind", "Place", "Lexicon", "Form"),
    *("Var", "Struct", "OneOf", "Both", "CompiledGrammar", "FeatureCodes", "Encoder", "Numbering"),
    *("Entries", "Forms", "Templates"),
}


class _Unpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> object:
        if (
            not module.startswith(("nltk_tag.grammar.", "nltk_tag.formats.", "nltk_tag.errors"))
            or name not in _CLASSES
        ):
            raise pickle.UnpicklingError(f"{module}.{name} is no part of a grammar")
        return super().find_class(module, name)


def cache_folder() -> Path:
    if chosen := os.environ.get("NLTK_TAG_CACHE"):
        return Path(chosen)
    usual = {"darwin": "~/Library/Caches", "win32": os.environ.get("LOCALAPPDATA", "~")}
    base = os.environ.get("XDG_CACHE_HOME") or usual.get(sys.platform, "~/.cache")
    return Path(os.path.expanduser(base), "nltk-tag")  # noqa: PTH111 - Path's raises without a home


def cached(contents: Iterable[bytes], build: Callable[[], Grammar]) -> Grammar:
    """The package's own code is part of the key, so no release reads another's cache."""
    key = hashlib.sha256(sys.version.encode())
    sources = sorted([*_PACKAGE.glob("grammar/*.py"), *_PACKAGE.glob("formats/**/*.py")])
    for content in (*(source.read_bytes() for source in sources), *contents):
        key.update(b"%d " % len(content))
        key.update(content)
    path = cache_folder() / f"{key.hexdigest()[:32]}.grammar"
    with _without_garbage_collection():
        with suppress(OSError, pickle.UnpicklingError):
            stored = path.read_bytes()
            if hashlib.sha256(stored[_DIGEST_SIZE:]).digest() == stored[:_DIGEST_SIZE]:
                grammar = _Unpickler(io.BytesIO(stored[_DIGEST_SIZE:])).load()
                if isinstance(grammar, Grammar):
                    return grammar
        grammar = build()
        grammar._compile()
        payload = pickle.dumps(grammar, pickle.HIGHEST_PROTOCOL)
    with suppress(OSError, InputError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, hashlib.sha256(payload).digest() + payload)
    return grammar


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Its passes over so many new objects would take most of the time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
