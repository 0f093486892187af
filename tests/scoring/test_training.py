import numpy as np
import pytest
from nltk import Tree

from nltk_tag import InputError, TAGParser, read_ancora
from nltk_tag.scoring.layout import VIEWS
from nltk_tag.scoring.model import WEIGHTS, Model
from nltk_tag.scoring.model_file import Contents, compact, write_model
from nltk_tag.treebank.cutting import cut_all

torch = pytest.importorskip("torch", reason="training needs the 'train' extra")

from nltk_tag.scoring.examples import Examples  # noqa: E402
from nltk_tag.scoring.losses import disagreement  # noqa: E402
from nltk_tag.scoring.spines import decisions_of  # noqa: E402
from nltk_tag.scoring.torch_network import UNKNOWN, Batch  # noqa: E402
from nltk_tag.scoring.training import Trainer  # noqa: E402


@pytest.fixture(scope="module")
def trees(samples):
    torch.set_num_threads(1)
    return list(read_ancora(samples / "ancora.xml"))


def trained(trees, epochs, checkpoint, until=None):
    trainer = Trainer(list(cut_all(trees)[1]), epochs, checkpoint)
    while trainer.epoch < (until or epochs):
        list(trainer.run_epoch())
    return trainer


def model_of(trainer):
    return Model(write_model(Contents(trainer.inventory, compact(trainer.weights()), VIEWS, 1)))


def test_a_model_learns_its_trees(trees, tmp_path):
    parser = TAGParser(model_of(trained(trees * 8, 5, tmp_path / "c")))
    assert [Tree.convert(parser.parse_one(tree.leaves())) for tree in trees] == trees


def test_the_core_scores_as_pytorch_does(trees, tmp_path):
    trainer = trained(trees * 2, 2, tmp_path / "c")
    model = model_of(trainer)
    kinds = "spine", "head", "attachment", "first", "last"
    model._core.configure(dict.fromkeys(WEIGHTS, 0) | dict.fromkeys(kinds, 1), [(30, 30, 10**6)])
    derivation = next(TAGParser(model).forest(trees[2].leaves()).derivations())

    class Unvaried:
        def random(self):
            return 1

    decisions = decisions_of(derivation)
    batch = Examples([decisions], trainer.inventory).encode([decisions], Unvaried(), False)
    scores = trainer.network.eval()(batch)
    chosen = [scores[k].log_softmax(-1).gather(-1, batch.targets[k][..., None]) for k in kinds]
    expected = torch.stack(chosen).sum().item() / np.log(2)
    assert expected < -1
    assert derivation.logprob == pytest.approx(expected, rel=0.03)


def test_disagreement_is_the_mean_of_both_divergences_without_padding():
    scores = torch.randn(3, 2, 5, generator=torch.Generator().manual_seed(0))
    batch = Batch(None, {"spine": torch.tensor([[1, 1], [4, 4], [UNKNOWN, UNKNOWN]])})
    first, second = (torch.distributions.Categorical(logits=scores[:2, half]) for half in (0, 1))
    divergence = torch.distributions.kl_divergence
    expected = (divergence(first, second) + divergence(second, first)).sum() / 2
    assert disagreement({"spine": scores}, batch).item() == pytest.approx(expected.item())


def test_a_resumed_run_equals_an_unbroken_one(trees, tmp_path, monkeypatch):
    monkeypatch.setattr("nltk_tag.scoring.training.TWICE_AFTER_EPOCHS", 1)
    whole = trained(trees, 2, tmp_path / "whole").weights()
    trained(trees, 2, tmp_path / "broken", until=1)
    resumed = trained(trees, 2, tmp_path / "broken").weights()
    assert all(np.array_equal(whole[name], resumed[name]) for name in whole)
    with pytest.raises(InputError, match="other trees"):
        trained(trees[:2], 2, tmp_path / "broken")
