"""A network in training: initialise it, update it batch by batch, and export it."""

import random
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch.nn.utils.rnn import pad_sequence

from nltk_tag.errors import InputError
from nltk_tag.model.model_file import Contents, compact, write_model
from nltk_tag.model.spines import words_of
from nltk_tag.model.training.config import Sentences, TrainingConfig
from nltk_tag.model.training.counting import count_vocabulary
from nltk_tag.model.training.distillation import Teacher
from nltk_tag.model.training.examples import Examples
from nltk_tag.model.training.losses import cross_entropy, disagreement, imitation_error
from nltk_tag.model.training.network import TorchNetwork
from nltk_tag.model.training.precision import fast_products
from nltk_tag.model.training.state_cache import StateCache

if TYPE_CHECKING:  # it needs `onnx`
    from nltk_tag.model.training.carried_encoder import CarriedEncoder

WARM_UP = 0.03
NOISE_FROM = 1 / 3
"""The share of a run from nothing after which single features are hidden."""
R_DROP_FROM = 2 / 3
"""From this share of the run on, R-Drop shows each sentence twice, which doubles the cost."""
R_DROP_MIN_EPOCH = 36
"""Earliest epoch for R-Drop. Starting sooner hurts an underfitted network."""
IMITATION = 8.0
"""The weight of the error in a teacher's states at the start. It falls to nothing at the end."""
SAMPLE = 1000
"""How many sentences give the mean and the spread of an encoder's states."""


class Trainer:
    def __init__(
        self,
        config: TrainingConfig,
        states: StateCache | None = None,
        teacher: Teacher | None = None,
    ) -> None:
        """`states` is for a frozen encoder. It is filled here, if it is not yet."""
        if not config.sentences:
            raise InputError("there are no trees to train on")
        self.config, self._states, self._teacher = config, states, teacher
        self.vocabulary = count_vocabulary(config)
        self.examples = Examples(config, self.vocabulary)
        if states:
            states.fill(map(words_of, (*self.examples.sentences, *self.examples.extra)))
        torch.manual_seed(config.seed)
        self._tuned = _tuned_encoder(config)
        meanings = None
        if teacher:
            teacher.take_student(self.vocabulary)
            meanings = teacher.meanings(self.vocabulary) if teacher.state_size else None
        sizes = config.hyperparameters
        self.network = TorchNetwork(self.vocabulary, sizes, self._state_scales(), meanings)
        if config.base:
            self.network.start_from(config.base.arrays)
        self._start = self.network.export() if config.base and sizes.share_of_change < 1 else {}
        groups = [{"params": self.network.parameters(), "peak": sizes.peak_rate}]
        self._modules = torch.nn.ModuleDict({"network": self.network})
        if self._tuned:
            groups.append({"params": self._tuned.parameters(), "peak": sizes.encoder_rate})
            self._modules["encoder"] = self._tuned
        self._optimizer = torch.optim.AdamW(
            groups, betas=(0.9, 0.98), weight_decay=0.04, fused=True
        )

    def run_epoch(self, epoch: int) -> Iterator[tuple[float, float]]:
        """After each batch, yield the share of the epoch that is done and the loss per word.

        Epochs count from 0, and each has random numbers of its own, so that a run can be resumed.
        """
        rng = random.Random(f"{self.config.seed} {epoch}")
        torch.manual_seed(rng.getrandbits(32))
        batches = self.examples.batches(
            epoch, rng, self._tuned.count_pieces if self._tuned else None
        )
        for number, sentences in enumerate(batches, 1):
            progress = (epoch + (number - 0.5) / len(batches)) / self.config.epochs
            yield number / len(batches), self.update(sentences, rng, progress)

    def update(self, sentences: Sentences, rng: random.Random, progress: float) -> float:
        """Learn from a batch at this share of the run, and return its loss per word."""
        config, sizes = self.config, self.config.hyperparameters
        is_late = progress > R_DROP_FROM and progress * config.epochs >= R_DROP_MIN_EPOCH
        copies = 2 if is_late and sizes.r_drop else 1
        shown = list(sentences) * copies
        batch = self.examples.encode(shown, rng, bool(config.base) or progress > NOISE_FROM)
        texts = list(map(words_of, shown))
        if self._teacher:
            batch = self._teacher.with_targets(batch, texts)
        with fast_products():
            batch = batch._replace(states=self._encoded(texts))
            states = self.network.read(batch)
            scores = self.network.score(states, batch)
            imitated = self.network.imitate(states)
        scores = {name: logits.float() for name, logits in scores.items()}
        loss = error = cross_entropy(scores, batch) / copies
        if copies == 2:
            loss = loss + disagreement(scores, batch)
        if imitated is not None and batch.teacher_states is not None:
            missed = imitation_error(imitated.float(), batch.teacher_states)
            loss = loss + IMITATION * (1 - progress) * missed
        for group in self._optimizer.param_groups:
            group["lr"] = group["peak"] * min(progress / WARM_UP, (1 - progress) / (1 - WARM_UP))
        self._optimizer.zero_grad()
        torch.autograd.backward(loss / sizes.batch_words)
        torch.nn.utils.clip_grad_norm_(self._modules.parameters(), 2.0)
        self._optimizer.step()
        return error.item() / sum(map(len, sentences))

    def model_file(self) -> bytes:
        """Return the `.tagmodel` file of the network as it is now."""
        settings, base = self.config.settings(), self.config.base
        # A frozen encoder keeps what the base model has of it.
        arrays = {**(base.arrays if base else {}), **self.network.export()}
        share = self.config.hyperparameters.share_of_change
        for name, start in self._start.items():
            assert base
            # The classes that the base lacks keep all that they have learnt.
            old = tuple(map(slice, (start if name == "embedding" else base.arrays[name]).shape))
            arrays[name][old] = start[old] + share * (arrays[name] - start)[old]
        if self._tuned:
            arrays |= self._tuned.export()
            settings = replace(settings, encoder=self._tuned.description)
        return write_model(Contents(self.vocabulary, compact(arrays), settings))

    def state_dict(self) -> dict[str, Any]:
        return {"weights": self._modules.state_dict(), "optimizer": self._optimizer.state_dict()}

    def load_state_dict(self, state: Mapping[str, Any]) -> None:
        self._modules.load_state_dict(state["weights"])
        self._optimizer.load_state_dict(state["optimizer"])

    def _encoded(self, sentences: list[list[str]]) -> torch.Tensor | None:
        if self._tuned:
            return self._tuned.forward(sentences)
        if self._states:
            self._states.fill(sentences)
            rows = map(self._states.rows, sentences)
            return pad_sequence(list(map(torch.from_numpy, rows))).float()
        return None

    def _state_scales(self) -> tuple[NDArray[np.float32], NDArray[np.float32]] | None:
        encoder = self._tuned.transformer if self._tuned else self._states
        if encoder is None:
            return None
        if base := self.config.base:
            return base.arrays["encoder.mean"], base.arrays["encoder.spread"]
        sentences = self.examples.sentences
        states = encoder.states(list(map(words_of, sentences[:: len(sentences) // SAMPLE + 1])))
        return states.mean(0), states.std(0)


def _tuned_encoder(config: TrainingConfig) -> "CarriedEncoder | None":
    if not (config.encoder_description and config.hyperparameters.encoder_rate):
        return None
    from nltk_tag.model.training.carried_encoder import CarriedEncoder

    return CarriedEncoder(config.encoder_description, config.base.arrays if config.base else {})
