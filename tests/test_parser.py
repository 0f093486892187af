import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import nltk
import pytest

import nltk_tag


@pytest.fixture(scope="module")
def parser(samples):
    return nltk_tag.load_parser(samples / "gatos.tag")


def test_the_parser_interface(parser):
    good, bad = ["gato", "duerme"], ["duerme", "duerme"]
    tree = nltk.Tree.fromstring("(S (NP (N gato)) (VP (V duerme)))")
    assert isinstance(parser, nltk.parse.ParserI)
    assert next(parser.parse(iter(good))) == parser.parse_one(good) == tree
    assert (parser.parse_all(good), parser.parse_all(bad), parser.parse_one(bad)) == (
        [tree],
        [],
        None,
    )
    assert [list(trees) for trees in parser.parse_sents(iter([good, bad]))] == [[tree], []]
    assert parser.grammar().start() == nltk.Nonterminal("S")
    assert parser.forest(good) and not parser.forest(bad)


def test_pickles_after_use(parser):
    assert parser.recognize(["gato", "duerme"])
    copy = pickle.loads(pickle.dumps(parser))
    assert copy.grammar() == parser.grammar() and copy.recognize(["gato", "duerme"])


def test_nltk_resource_names(samples, tmp_path, monkeypatch):
    (tmp_path / "grammars").mkdir()
    (tmp_path / "grammars").chmod(0o700)  # NLTK refuses what others can write
    Path(shutil.copy(samples / "gatos.tag", tmp_path / "grammars")).chmod(0o600)
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    assert nltk_tag.load_parser("grammars/gatos.tag").recognize(["gato", "duerme"])
    with pytest.raises(nltk_tag.Error, match="cannot find"):
        nltk_tag.load_parser("grammars/perros.tag")


def test_format_follows_the_extension_unless_given(samples, tmp_path):
    path = shutil.copy(samples / "gatos.tag", tmp_path / "gatos.txt")
    with pytest.raises(nltk_tag.GrammarError, match="cannot tell the format"):
        nltk_tag.load_grammar(path)
    assert "noun" in nltk_tag.load_grammar(path, format="tag").trees


def test_parsing_imports_neither_spacy_nor_torch():
    code = (
        "import nltk_tag, sys; nltk_tag.load_parser('es').parse_one(['Hola']); print(*sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert not {"spacy", "torch"} & set(run.stdout.split())


def test_a_weighted_rule_with_an_anchor():
    grammar = nltk_tag.Grammar.fromstring("s: (S N◇) [0.5]\ns -> 'a'")
    assert nltk_tag.TAGParser(grammar).parse_one(["a"]).prob() == pytest.approx(0.5)
