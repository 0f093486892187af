"""Every `pycon` block of a page runs, and so does every `console` block. A block whose first
line names a file, as in ```tag title="cats.tag", is saved under that name first."""

import doctest
import re
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

from nltk_tag.cli import app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS


def blocks(page):
    return re.findall(
        r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', page.read_text("utf-8"), re.M | re.S
    )


RUNNABLE = [
    page for page in PAGES if any(kind in ("pycon", "console") for kind, *_ in blocks(page))
]


@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    names = {}
    for kind, title, text in blocks(page):
        if title:
            Path(title).write_text(text, "utf-8")
        if kind == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
            names = test.globs
        for example in re.split(r"^\$ ", text, flags=re.M)[1:] if kind == "console" else ():
            command, expected = example.split("\n", 1)
            output = CliRunner().invoke(app, shlex.split(command)[1:]).output
            assert doctest.OutputChecker().check_output(expected, output, FLAGS), output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([\w./-]+)[#)]", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target
