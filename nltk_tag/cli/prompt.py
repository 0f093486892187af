"""Sentences that someone types at a terminal, with line editing and a history."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count

from nltk_tag.files.cache_folder import cache_folder
from nltk_tag.files.decoding import decode
from nltk_tag.files.texts.documents import STANDARD_INPUT
from nltk_tag.files.texts.passages import Passage, passage_of

_REMEMBERED = 500


def is_at_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty() and sys.stdout.isatty()


def typed_passages() -> Iterator[Passage]:
    """Ask for lines until the input ends. Ctrl-C drops the line that is being typed."""
    ending = "Ctrl-Z and Enter end" if sys.platform == "win32" else "Ctrl-D ends"
    print(f"Type a sentence. The up arrow brings back earlier ones, and {ending}.")
    for number in count(1):
        try:
            with _history():
                line = input("> ")
        except KeyboardInterrupt:
            print()
            continue
        except EOFError:
            print()
            return
        if line.strip():
            text = decode(line.encode(errors="surrogateescape"), "the line")
            yield passage_of(number, text)._replace(file=STANDARD_INPUT)


@contextmanager
def _history() -> Iterator[None]:
    """Offer the saved lines, and save the new one. Windows keeps a history by itself."""
    try:
        import readline
    except ImportError:
        yield
        return
    path = cache_folder() / "history"
    readline.set_history_length(_REMEMBERED)
    with suppress(OSError):
        if not readline.get_current_history_length():
            readline.read_history_file(path)
    yield
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(0o600)
        readline.write_history_file(path)
