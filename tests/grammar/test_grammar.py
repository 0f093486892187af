import pickle
import warnings

import pytest
from nltk import Tree

import nltk_tag
from nltk_tag import Anchor, CoverageError, Grammar, GrammarError, GrammarWarning, TAGParser


@pytest.fixture(scope="module")
def parser(samples):
    return nltk_tag.load_parser(samples / "gatos.tag")


@pytest.mark.parametrize(
    ("tokens", "count"),
    [
        (["gato", "duerme"], 1),
        (["duerme", "el", "gato"], 1),
        (["gato", "llegó"], 1),
        (["gato", ("llegará", None, "llegar")], 1),
        ([("perro", "NCMS000"), ("vio", "vmis3s0"), "gato"], 1),
        ([("la", "da0fs0"), ("gato", "ncms000"), "duerme"], 1),
        (["gato", "estira", "la", "pata"], 1),
        (["gato", "estira", "la", "gato"], 0),
        (["gato", "come", "la", "pata"], 1),
        (["gato", "come", ("la", "pp3fsa00"), "pata"], 0),
        (["gato", "duerme", "ya", "ya"], 1),
        (["nin\u0303o", "duerme"], 1),
        ([], 0),
    ],
)
def test_anchoring(parser, tokens, count):
    assert parser.forest(tokens).count() == count


def test_uncovered_words_are_reported_as_nltk_does(parser):
    with pytest.raises(CoverageError) as caught:
        parser.parse(["perro", "duerme", "mal"])
    expected = "Grammar does not cover some of the input words: \"'perro', 'mal'\"."
    assert str(caught.value) == str(pickle.loads(pickle.dumps(caught.value))) == expected
    assert caught.value.words == ("perro", "mal")
    assert not parser.recognize(["perro", "duerme"])


@pytest.mark.parametrize(
    "tokens", ["gato duerme", None, [1], [("a", "b", "c", "d")], [(None, "n")]]
)
def test_bad_tokens(parser, tokens):
    with pytest.raises(nltk_tag.InputError, match="token"):
        parser.parse(tokens)


def test_a_derivation_names_trees_operations_and_addresses(parser):
    [derivation] = parser.forest("el gato pequeño estira la pata".split()).derivations()
    assert str(derivation).splitlines() == [
        "idiom[estira la pata]",
        "  noun[gato] substitution@1",
        "    article[el] adjunction@0",
        "    adjective[pequeño] adjunction@1",
    ]
    assert derivation.to_tree()[0, 1].label() == "adjective[pequeño] adjunction@1"
    assert derivation.derived_tree() == Tree.fromstring(
        "(S (NP (D el) (NP (N (N gato) (A pequeño)))) (VP (V estira) (NP la (N pata))))"
    )
    assert derivation.dependencies() == [
        (0, 1, "adjunction"),
        (1, 3, "substitution"),
        (2, 1, "adjunction"),
        (3, None, "root"),
        (4, 3, "coanchor"),
        (5, 3, "coanchor"),
    ]


def test_trees_without_words_pass_on_a_head():
    grammar = Grammar.fromstring("s: (S A↓ B↓)\na: (A 'a')\nb: (B C↓)\nc: (C 'c')")
    [derivation] = TAGParser(grammar).forest(["a", "c"]).derivations()
    assert derivation.dependencies() == [(0, None, "root"), (1, 0, "substitution")]


def test_from_nltk_trees_and_back():
    trees = {
        "verb": Tree.fromstring("(S NP↓ (VP@OA{often} V◇))"),
        "noun": Tree.fromstring("(NP N◇)"),
        "often": Tree.fromstring("(VP@NA often VP*@NA (X ε))"),
    }
    lexicon = {"verbs": ["sleeps", Anchor(tag="VB*")], "noun": ["Ann"]}
    grammar = Grammar(trees, families={"verbs": ["verb"]}, lexicon=lexicon)
    assert {name: tree.to_tree() for name, tree in grammar.trees.items()} == trees
    assert Grammar.fromstring(grammar.tostring()) == grammar
    parser = TAGParser(grammar)
    assert parser.recognize(["Ann", "often", ("ran", "VBD")])
    assert not parser.recognize(["Ann", "sleeps"])


@pytest.mark.parametrize(
    ("trees", "cause"),
    [
        ([], "no trees"),
        ("(S a)", "fromstring"),
        ({"a b": Tree("S", ["a"])}, "cannot name"),
        ([Tree("S", [1])], "no string"),
        ([Tree("S", ["a"]), Tree("S", ["A*"])], "unlike its root"),
    ],
)
def test_bad_trees(trees, cause):
    with pytest.raises(GrammarError, match=cause):
        Grammar(trees)


@pytest.mark.parametrize(
    ("extra", "reason"),
    [
        ("x: (A 'a')", "no foot, and no usable tree has a substitution site A↓"),
        ("x: (S B↓)", "substituted at its B node"),
        ("x: (S (B@OA 'b'))", "adjoin, as one must"),
        ("x: (B 'b' B*)", "no usable tree has a node B"),
        ("x: (S V◇)", "no lexicon entry"),
        ("x: (S@OA 'b' S*)", "adjoin, as one must"),
    ],
)
def test_unusable_trees_are_warned_of(extra, reason):
    with pytest.warns(GrammarWarning, match=f"<string>:2:1: tree x can never be used: .*{reason}"):
        Grammar.fromstring(f"s: (S 'a')\n{extra}")


def test_a_sound_grammar_is_quiet(samples):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert len(nltk_tag.load_grammar(samples / "gatos.tag").trees) == 8
