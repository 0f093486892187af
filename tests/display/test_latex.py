import shutil
import subprocess
import sys

import pytest
from nltk import Tree

from nltk_tag import Grammar, TAGParser, to_latex
from nltk_tag.display.latex import DOCUMENT_END, DOCUMENT_START

WORDS = ["a_b", "$5%", "\\x{y}", "}{", "[a,b=c]", "&#", "<|>", "a--b", "*"]
GRAMMAR = "s: (S_1[agr=[num=?n, per=3], +fin][] W↓ (E ε) W↓)\nw: (W◇)\nw -> 'a_b' | '$5%'"


def test_the_source_is_short_enough_to_edit():
    assert to_latex(Tree.fromstring("(S (N Ana) (E ))")).splitlines()[2:] == [
        "[{S}",
        "  [{N}",
        r"    [{\textbf{Ana}}, tier=word]]",
        "  [{E}",
        r"    [{$\varepsilon$}]]]",
        r"\end{forest}",
    ]


def pages_of(source):
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        pytest.skip("this test needs pdflatex, with the packages forest and standalone")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", source.name]
    done = subprocess.run(command, cwd=source.parent, capture_output=True)
    assert done.returncode == 0, done.stdout[-1500:]
    text = subprocess.check_output(["pdftotext", "-raw", source.with_suffix(".pdf"), "-"])
    return ["".join(page.split()) for page in text.decode().split("\f")[:-1]]


@pytest.mark.slow
def test_any_word_and_any_kind_of_tree_compiles(tmp_path):
    parser = TAGParser(Grammar.fromstring(GRAMMAR), features="final")
    things = [
        Tree("S", [Tree(word, [word]) for word in WORDS]),
        Tree("S", ["".join(map(chr, range(start, start + 32))) for start in range(0, 0x180, 32)]),
        Tree("S", ["«😀ж»", "λ"]),
        next(parser.forest(["a_b", "$5%"]).derivations()),
        parser.grammar().trees["s"],
        parser.explain(["a_b", "$5%", "x_y"]),
    ]
    source = tmp_path / "trees.tex"
    source.write_text(DOCUMENT_START + "\n\n".join(map(to_latex, things)) + DOCUMENT_END, "utf-8")
    words, _, foreign, derived, derivation, elementary, failure = pages_of(source)
    assert [word for word in WORDS if words.count(word) != 2] == []
    assert "U+1F600" in foreign
    assert all(each in derived for each in ("S_1", "agr", "per3", "$5%"))
    assert "at3" in derivation and "num?n" in elementary and "hasnoentry" in failure


@pytest.mark.slow
def test_the_command_writes_a_whole_document(tmp_path):
    source = tmp_path / "out.tex"
    text = "El 5% de a_b cuesta $3. Ana lee."
    subprocess.run([sys.executable, "-m", "nltk_tag", "parse", "-o", source, text], check=True)
    first, second = pages_of(source)
    assert "a_b" in first and "grup.verb" in second
