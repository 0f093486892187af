import os
import select
import subprocess
import sys

import pytest

pty = pytest.importorskip("pty")
pytest.importorskip("readline")


def converse(*turns):
    """Type each text at the prompt, and return all that the terminal showed."""
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "nltk_tag", "parse", "-g", "en", "-f", "brackets"]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(
        command, stdin=theirs, stdout=theirs, stderr=theirs, env=environment
    ) as run:
        shown = b""
        try:
            for count, text in enumerate((*turns, "\x04"), 1):
                while shown.count(b"> ") < count:
                    assert select.select([ours], [], [], 60)[0], shown
                    shown += os.read(ours, 4096)
                os.write(ours, text.encode())
            run.wait(60)
        finally:
            run.kill()
    os.close(ours)
    os.close(theirs)
    return shown.decode(), run.returncode


def test_the_prompt_answers_each_line_and_remembers_it(tmp_path, monkeypatch):
    monkeypatch.setenv("NLTK_TAG_CACHE", str(tmp_path))
    shown, code = converse("Muriel wins\n", "\n")
    assert code == 0 and shown.count("(V wins)") == 1
    shown, code = converse("\x1b[A\n", "he win\n")
    assert code == 1 and "(V wins)" in shown and "line 2: no parse" in shown
