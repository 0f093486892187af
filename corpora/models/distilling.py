"""A teacher's parses of running text, with its probabilities and its encoder's states.

They are kept on disk in shards, so a run that is stopped loses only the last one.
"""

import io
import json
import logging
import zlib
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
import torch
from nltk.tree import Tree
from numpy.typing import NDArray
from torch.nn.utils.rnn import pad_sequence

from corpora.models.low_precision import with_low_precision
from nltk_tag import Model, Token
from nltk_tag.core import Decisions
from nltk_tag.files.writing import write_atomically
from nltk_tag.grammar.limits import Limits
from nltk_tag.model.function_labels import with_marked_labels
from nltk_tag.model.model_file import read_model
from nltk_tag.model.spines import PART, Decision
from nltk_tag.model.training.config import TrainingConfig
from nltk_tag.model.training.distillation import STATE_STEPS, TeacherScores, likeliest
from nltk_tag.model.training.examples import Examples
from nltk_tag.model.training.network import TorchNetwork
from nltk_tag.model.training.precision import fast_products
from nltk_tag.model.transformer import Transformer, TransformerEncoder
from nltk_tag.treebank.labels import with_functions_apart

SHARD = 3000
"""In sentences."""
COMPONENTS = 320
"""How many principal components of the states are kept. A student could not predict more."""
_ONE_IN_A_CLAUSE = "suj", "atr", "SBJ"
"""A parse with two phrases of such a function under one head is wrong, and is left out."""


class Distiller:
    def __init__(self, teacher: Model, sentences: list[list[str]], folder: Path) -> None:
        self._scorer, self._sentences = teacher.scorer, sentences
        self._contents = read_model(teacher.data, "the teacher")
        checksum = zlib.crc32(json.dumps(sentences).encode(), zlib.crc32(teacher.data))
        self._folder = folder / f"distilled-{checksum:08x}"
        self._folder.mkdir(parents=True, exist_ok=True)
        self.shards = range(-(-len(sentences) // SHARD))

    def parses(self) -> Iterator[tuple[list[Decision], TeacherScores]]:
        for shard in self.shards:
            for words, numbers, scores in self._read(shard):
                if _is_plausible(decisions := self._decisions(words, numbers)):
                    yield decisions, scores

    def trees(self, shards: int) -> Iterator[Tree]:
        """Yield the trees of the first shards, with their functions as a treebank has them."""
        for shard in self.shards[:shards]:
            for words, numbers, _ in self._read(shard):
                derivation = self._scorer.read(list(map(Token, words)), 0, numbers)
                yield with_functions_apart(
                    Tree.convert(with_marked_labels(derivation).plain_tree())
                )

    def shard_file(self, shard: int) -> Path:
        """Return the shard's file, which is made if it is not there."""
        path = self._folder / f"{shard}.npz"
        if not path.exists():
            sentences = sorted(self._sentences[shard * SHARD :][:SHARD], key=len, reverse=True)
            _save(path, self._distil(sentences))
            logging.getLogger("nltk_tag").info(f"Distilled shard {shard + 1} of {len(self.shards)}")
        return path

    def _read(self, shard: int) -> Iterator[tuple[list[str], Decisions, TeacherScores]]:
        with np.load(self.shard_file(shard)) as stored:
            arrays, end = dict(stored), 0
        for words in json.loads(arrays["words"].tobytes()):
            start, end = end, end + len(words)
            scores = TeacherScores(*(arrays[name][start:end] for name in TeacherScores._fields))
            yield words, Decisions(*arrays["decisions"][start:end].T.tolist()), scores

    def _distil(self, sentences: list[list[str]]) -> dict[str, NDArray[Any]]:
        with torch.no_grad(), fast_products():
            states = self._encoder.word_states(self._scorer.as_encoded(sentences))
        kept: list[list[str]] = []
        columns: dict[str, list[Any]] = {name: [] for name in ("decisions", *TeacherScores._fields)}
        # Padding would disturb the backward LSTM, so each batch has sentences of one length.
        for _, group in groupby(zip(sentences, states, strict=True), lambda pair: len(pair[0])):
            texts, rows = zip(*group, strict=True)
            tokens = [list(map(Token, words)) for words in texts]
            forests = self._scorer.search(
                tokens, Limits(10), states=torch.cat(rows).float().numpy()
            )
            whole = [at for at, forest in enumerate(forests) if forest]
            if not whole:
                continue
            numbers = [next(forests[at].proofs(False))[1] for at in whole]
            decisions = [
                self._decisions(texts[at], row) for at, row in zip(whole, numbers, strict=True)
            ]
            padded = pad_sequence([rows[at] for at in whole]).float()
            batch = self._examples.encode(decisions, None)._replace(states=padded)
            with torch.no_grad():
                classes, probabilities = likeliest(
                    self._network.score(self._network.read(batch), batch)
                )
            mean, axes = self._components
            reduced = ((padded.numpy() - mean) @ axes * STATE_STEPS).round().clip(-127, 127)
            kept += [texts[at] for at in whole]
            columns["decisions"] += [np.array(row, np.int16).T for row in numbers]
            scores = TeacherScores(classes, probabilities, reduced.astype(np.int8))
            for name, by_word in scores._asdict().items():
                columns[name] += list(by_word.swapaxes(0, 1))
        words = np.frombuffer(json.dumps(kept).encode(), np.uint8)
        return {"words": words, **{name: np.concatenate(rows) for name, rows in columns.items()}}

    @cached_property
    def _encoder(self) -> Transformer:
        assert isinstance(self._scorer.encoder, TransformerEncoder)
        transformer = self._scorer.encoder.transformer
        with_low_precision(transformer.network)
        return transformer

    @cached_property
    def _examples(self) -> Examples:
        return Examples(TrainingConfig((), None, 1, base=self._contents), self._contents.vocabulary)

    @cached_property
    def _network(self) -> TorchNetwork:
        vocabulary, arrays, _ = self._contents
        sizes = TrainingConfig((), None, 1, base=self._contents).hyperparameters
        network = TorchNetwork(
            vocabulary, sizes, (arrays["encoder.mean"], arrays["encoder.spread"])
        )
        network.start_from(arrays)
        return network.eval()

    @cached_property
    def _components(self) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """The states' mean, and their principal axes, which all shards must share."""
        path = self._folder / "components.npz"
        if not path.exists():
            sample = self._encoder.states(self._sentences[:1000])
            mean, spread = sample.mean(0), sample.std(0).clip(1e-3)
            _, axes = np.linalg.eigh(np.cov(((sample - mean) / spread).T))
            axes = (axes[:, -COMPONENTS:] / spread[:, None]).astype(np.float32)
            _save(path, {"mean": mean, "axes": axes / ((sample - mean) @ axes).std()})
        with np.load(path) as stored:
            return stored["mean"], stored["axes"]

    def _decisions(self, words: Sequence[str], numbers: Decisions) -> list[Decision]:
        vocabulary, names = self._scorer.vocabulary, self._scorer.tags.names
        return [
            Decision(
                word,
                names[tag],
                vocabulary.spines[spine],
                vocabulary.attachments[attachment],
                head,
                vocabulary.functions[function],
                in_multiword=vocabulary.tags[tag].endswith(PART),
            )
            for word, spine, head, attachment, _, tag, function in zip(words, *numbers, strict=True)
        ]


def _is_plausible(sentence: list[Decision]) -> bool:
    single = [(word.head, word.function) for word in sentence if word.function in _ONE_IN_A_CLAUSE]
    return len(set(single)) == len(single)


def _save(path: Path, arrays: dict[str, Any]) -> None:
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    write_atomically(path, buffer.getvalue())
