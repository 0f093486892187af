"""The bundled English models, on sentences whose Penn Treebank structure is not in doubt."""

import os
import pickle
import subprocess
import sys

import pytest
import spacy
from nltk.tokenize import NLTKWordTokenizer
from spacy.tokens import Doc

import nltk_tag


@pytest.fixture(
    scope="module", params=["en-md", "en-sm", pytest.param("en-trf", marks=pytest.mark.slow)]
)
def name(request):
    if request.param == "en-trf":
        pytest.importorskip("transformers")
    return request.param


@pytest.fixture(scope="module")
def parser(name):
    return nltk_tag.load_parser(name, functions=True)


def phrases(tree):
    return {(each.label(), "".join(each.leaves())) for each in tree.subtrees()}


def test_functions_and_tags(parser):
    [tree] = pickle.loads(pickle.dumps(parser)).parse_text("The council met on Tuesday.")
    assert {("NP-SBJ", "Thecouncil"), ("PP-TMP", "onTuesday")} <= phrases(tree)
    assert [tag for _, tag in tree.pos()] == ["DT", "NN", "VBD", "IN", "NNP", "."]


def test_arguments_are_substituted_and_modifiers_adjoined(parser):
    words = "Farmers often sell fresh eggs".split()
    [best] = parser.best_derivations([words])
    assert [(each.head, each.relation) for each in best.dependencies()] == [
        (2, "substitution"),
        (2, "sister-adjunction"),
        (None, "root"),
        (4, "sister-adjunction"),
        (2, "substitution"),
    ]


TEXT = 'She said, "The well-known author can\'t find his keys."'
CURLY = "She said, “The well-known author can’t find his keys.”"


@pytest.mark.parametrize(
    "words",
    [
        NLTKWordTokenizer().tokenize(TEXT),
        [token.text for token in spacy.blank("en")(TEXT)],
        [token.text for token in spacy.blank("en")(CURLY)],
    ],
    ids=["NLTK", "spaCy", "curly"],
)
def test_any_tokenizer_gives_the_same_phrases(parser, words):
    tree = parser.parse_one(words)
    assert tree.leaves() == words
    expected = {("NP-SBJ", "Thewell-knownauthor"), ("VP", "findhiskeys"), ("NP", "hiskeys")}
    assert expected <= phrases(tree)


@pytest.mark.parametrize(("given", "found"), [("NN", "NN"), ("VB", "VB"), ("NOUN", "NN")])
def test_a_given_tag_decides(parser, given, found):
    tree = parser.parse_one(["We", "saw", "her", ("duck", given), "."])
    assert tree.pos()[3] == ("duck", found)


def test_a_doc_with_only_parts_of_speech_gets_penn_tags(name):
    nlp = spacy.blank("en")
    nlp.add_pipe("tag_parser", config={"grammar": name})
    doc = Doc(nlp.vocab, "The dogs barked .".split(), pos=["DET", "NOUN", "VERB", "PUNCT"])
    assert [token._.msd for token in nlp(doc)] == ["DT", "NNS", "VBD", "."]


def test_an_english_pipeline_takes_the_english_model_and_saves_it(tmp_path):
    nlp = spacy.blank("en")
    nlp.add_pipe("tag_parser")
    nlp.to_disk(tmp_path)
    assert spacy.load(tmp_path)("Dogs bark.")[:1]._.labels == ("NP",)


def test_spanish_text_is_pointed_to_the_spanish_model():
    with pytest.warns(UserWarning, match="use the model 'es'"):
        list(nltk_tag.load_parser("en-sm").parse_text("El perro de la vecina come en el patio."))


def test_a_function_sits_on_the_phrase_that_it_belongs_to(name):
    nlp = spacy.blank("en")
    nlp.add_pipe("tag_parser", config={"grammar": name})
    doc = nlp("She made me happy.")
    assert [span._.function for span in (doc[2:4], doc[2:3], doc[3:4])] == [None, "SBJ", "PRD"]
    doc = nlp("The rate fell (see Table 2).")
    assert doc[3:8]._.labels == ("PRN",) and doc[3:8]._.function is None


@pytest.mark.parametrize("name", ["en-sm", "en-md"])
def test_a_parse_does_not_depend_on_its_batch(name):
    parser = nltk_tag.load_parser(name)
    texts = "No .", "Prices fell 3 % in May , analysts said .", "🙂 " * 9, "Who saw it ? " * 12
    sentences = [text.split() for text in texts]
    alone = [next(iter(parser.best_derivations([words]))) for words in sentences]
    for parse, expected in zip(parser.best_derivations(sentences), alone, strict=True):
        assert (parse.derived_tree(), parse.logprob) == (expected.derived_tree(), expected.logprob)


WITHOUT_PYTORCH = """
import sys
sys.modules.update(torch=None, transformers=None, onnx=None, huggingface_hub=None)
import spacy
nlp = spacy.blank("en")
nlp.add_pipe("tag_parser", config={"grammar": "en-md"})
for doc in [nlp("Dogs bark."), *nlp.pipe(["Dogs bark."] * 2, n_process=2)]:
    print(doc[:]._.parse_string)
"""


def test_the_medium_model_needs_no_pytorch_or_download_and_survives_a_fork():
    printed = subprocess.check_output([sys.executable, "-c", WITHOUT_PYTORCH], timeout=120)
    assert printed.splitlines() == [b"(S (NP (NNS Dogs)) (VP (VBP bark)) (. .))"] * 3


def test_the_medium_model_leaves_no_record_for_telemetry(tmp_path):
    """ONNX Runtime keeps its events in the user's cache, unless it finds itself in CI."""
    kept = {name: os.environ[name] for name in os.environ.keys() & {"PYTHONPATH", "SYSTEMROOT"}}
    home = dict.fromkeys(["HOME", "LOCALAPPDATA"], str(tmp_path))
    program = "import nltk_tag; nltk_tag.load_parser('en-md').parse_one(['Hi'])"
    subprocess.run([sys.executable, "-c", program], env=kept | home, check=True, timeout=120)
    assert list(tmp_path.iterdir()) == []
