"""Models over a transformer. A tiny one with random weights is made here, so nothing is fetched."""

import os
import pickle
import shutil
import string
import subprocess
import sys

import numpy as np
import pytest
from nltk import Tree

import nltk_tag
from nltk_tag import SetupError, TAGParser
from nltk_tag.model import transformer
from nltk_tag.model.model_file import read_model
from nltk_tag.model.training.config import TrainingConfig, cut_into_decisions
from nltk_tag.model.training.hyperparameters import OVER_ENCODER

torch = pytest.importorskip("torch")
transformers = pytest.importorskip("transformers")

from corpora.models.low_precision import ByteLinear  # noqa: E402
from nltk_tag.model.training.state_cache import StateCache  # noqa: E402
from nltk_tag.model.training.trainer import Trainer  # noqa: E402

pytestmark = pytest.mark.slow
WINDOW = 64


def save_encoder(folder, seed):
    letters = [*string.ascii_letters, *string.digits, *string.punctuation, *"áéíóúñ¿¡"]
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *letters, *(f"##{x}" for x in letters)]
    folder.mkdir(exist_ok=True)
    (folder / "vocab.txt").write_text("\n".join(pieces), "utf-8")
    config = transformers.BertConfig(
        vocab_size=len(pieces),
        hidden_size=32,
        num_hidden_layers=3,
        num_attention_heads=2,
        intermediate_size=64,
        max_position_embeddings=WINDOW,
    )
    torch.set_num_threads(1)
    torch.manual_seed(seed)
    transformers.BertModel(config).save_pretrained(folder)
    transformers.BertTokenizer.from_pretrained(folder, do_lower_case=False).save_pretrained(folder)
    return str(folder)


@pytest.fixture(scope="module")
def name(tmp_path_factory):
    return save_encoder(tmp_path_factory.mktemp("encoder"), seed=0)


@pytest.fixture(scope="module")
def encoder(name):
    return transformer.TransformerEncoder(transformer.describe_transformer(name))


def test_a_words_state_is_the_mean_of_its_pieces(name, encoder):
    from transformers import AutoModel, AutoTokenizer

    inputs = AutoTokenizer.from_pretrained(name)("El gato, sí", return_tensors="pt")
    with torch.no_grad():
        layers = AutoModel.from_pretrained(name)(**inputs, output_hidden_states=True).hidden_states
    pieces = ((layers[1] + layers[2]) / 2)[0].numpy()
    expected = [pieces[start:end].mean(0) for start, end in ((1, 3), (3, 7), (7, 8), (8, 10))]
    found = encoder.states([["Un", "perro", "más", "largo"], ["El", "gato", ",", "sí"]])
    assert np.allclose(found[4:], expected, atol=1e-4)


def test_a_sentence_longer_than_the_window_has_a_state_for_every_word(encoder):
    states = encoder.states([["gato", "y", "perro"] * WINDOW, ["\u200b"], ["x" * 90, "\ud800"]])
    assert states.shape == (3 * WINDOW + 3, 32)
    assert np.abs(states[: 3 * WINDOW]).sum(1).min() > 1


def test_kept_states_are_not_computed_again(name, encoder, tmp_path):
    description, sentences = transformer.describe_transformer(name), [["El", "gato"], ["Sí"]]
    shares = []
    first = StateCache(description, {}, tmp_path, shares.append).states(sentences)
    assert shares == [1] and np.allclose(first, encoder.states(sentences), atol=0.01)
    assert np.array_equal(
        StateCache(description, {}, tmp_path, shares.append).states(sentences), first
    )
    assert shares == [1]


def test_a_model_over_an_encoder_learns_and_notices_another_encoder(samples, tmp_path):
    folder, path = tmp_path / "encoder", tmp_path / "model.tagmodel"
    trees = list(nltk_tag.read_ancora(samples / "ancora.xml"))
    model = nltk_tag.train(trees * 8, path, epochs=5, encoder=save_encoder(folder, seed=0))
    assert sorted(tmp_path.iterdir()) == [folder, path]
    parser = pickle.loads(pickle.dumps(TAGParser(model)))
    assert [Tree.convert(parser.parse_one(tree.leaves())) for tree in trees] == trees

    save_encoder(folder, seed=1)
    with pytest.raises(SetupError, match="not the one that this model was trained with"):
        nltk_tag.load_parser(path).parse_one(["Llueve"])
    (folder / "model.safetensors").unlink()
    with pytest.raises(SetupError, match="cannot load the encoder"):
        nltk_tag.load_parser(path).parse_one(["Llueve"])
    shutil.rmtree(folder)
    with pytest.raises(SetupError, match=r"its folder .* is not there"):
        nltk_tag.load_parser(path).best_derivations([["Llueve"]])


@pytest.fixture(scope="module")
def trees(samples):
    return list(nltk_tag.read_ancora(samples / "ancora.xml"))


def test_a_model_finds_its_encoders_folder_from_elsewhere(name, trees, tmp_path, monkeypatch):
    monkeypatch.chdir(os.path.dirname(name))  # noqa: PTH120
    nltk_tag.train(trees, tmp_path / "m.tagmodel", epochs=1, encoder=os.path.relpath(name))
    monkeypatch.chdir(tmp_path)
    assert nltk_tag.load_parser("m.tagmodel").parse_one(["Llueve"]).leaves() == ["Llueve"]


def test_workers_that_are_forked_after_a_parse_do_not_hang(name, trees, tmp_path):
    nltk_tag.train(trees, tmp_path / "m.tagmodel", epochs=1, encoder=name)
    script = """
import spacy, torch
torch.set_num_threads(2)
nlp = spacy.blank("es")
nlp.add_pipe("tag_parser", config={"grammar": "m.tagmodel"})
texts = ["El gato de mi vecina duerme en el sofá de la casa " * 6] * 4
torch.ones(1000, 1000).exp()
nlp(texts[0])
print(sum(sent._.tree is not None for doc in nlp.pipe(texts, n_process=2) for sent in doc.sents))
"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, timeout=300
    )
    assert done.stdout.split() == [b"4"], done.stderr


def test_products_of_bytes_are_near_those_of_floats():
    torch.manual_seed(0)
    linear, rows = torch.nn.Linear(64, 48), torch.randn(2, 30, 64)
    rows[..., 3] *= 20
    exact, rounded = linear(rows), ByteLinear(linear)(rows)
    assert (exact - rounded).norm() < 0.02 * exact.norm()


WITHOUT_PYTORCH = """
import sys
sys.modules.update(torch=None, transformers=None, onnx=None)
import spacy
nlp = spacy.blank("es")
nlp.add_pipe("tag_parser", config={"grammar": sys.argv[1]})
texts = ["El gato duerme.", "Ana lee un libro."]
alone = [nlp(text)[:]._.parse_string for text in texts]
for doc, expected in zip(nlp.pipe(texts, n_process=2), alone):
    print(doc[:]._.parse_string == expected)
"""


def test_a_tuned_encoder_is_stored_and_training_goes_on_from_it(trees, tmp_path):
    folder = save_encoder(tmp_path / "encoder", seed=0)
    description = transformer.describe_transformer(folder)
    chosen = OVER_ENCODER._replace(encoder_rate=3e-3)
    sentences, tag_prefix = cut_into_decisions(trees * 3)
    trainer = Trainer(TrainingConfig(sentences, tag_prefix, 2, encoder=description, chosen=chosen))
    texts = [tree.leaves() for tree in trees] + [["gato", "y"] * WINDOW]
    before = trainer._tuned.transformer.states(texts)
    for epoch in range(2):
        list(trainer.run_epoch(epoch))
    tuned, data = trainer._tuned.transformer.states(texts), trainer.model_file()
    base = read_model(data, "tuned")
    resumed = Trainer(TrainingConfig(sentences, None, 1, base=base, chosen=chosen))
    shutil.rmtree(folder)
    encoder = nltk_tag.Model(data).scorer.encoder
    stored, change = encoder.states(texts), np.linalg.norm(tuned - before)
    assert np.linalg.norm(stored - tuned) < change / 5
    assert np.linalg.norm(resumed._tuned.transformer.states(texts) - tuned) < change / 5
    assert np.array_equal(encoder.states(texts[:1]), stored[: len(texts[0])])
    (tmp_path / "carried.tagmodel").write_bytes(data)
    command = [sys.executable, "-c", WITHOUT_PYTORCH, tmp_path / "carried.tagmodel"]
    assert subprocess.check_output(command, timeout=120).split() == [b"True"] * 2
