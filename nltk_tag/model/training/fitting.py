"""The one training loop: a checkpoint after each epoch, and the best model on the dev trees."""

import hashlib
import io
import logging
import math
import pickle
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch
from nltk.tree import Tree

from nltk_tag.errors import InputError
from nltk_tag.files.writing import write_atomically
from nltk_tag.model.confidence import fitted_calibration
from nltk_tag.model.encoders import Encoder
from nltk_tag.model.model import Model
from nltk_tag.model.model_engine import best_guesses
from nltk_tag.model.model_file import Contents, compact, read_model, write_model
from nltk_tag.model.settings import Calibration, Settings
from nltk_tag.model.training.adaptation import labelled_spans
from nltk_tag.model.training.config import TrainingConfig
from nltk_tag.model.training.distillation import Teacher
from nltk_tag.model.training.state_cache import StateCache
from nltk_tag.model.training.trainer import Trainer
from nltk_tag.text.tokens import Token
from nltk_tag.treebank.bracket_scores import Bracketing, Tally

Progress = Callable[[int, float, float], object]

_log = logging.getLogger("nltk_tag")


class _Best(NamedTuple):
    f1: float
    epoch: int
    """0 for the base model."""
    data: bytes


def fit(
    config: TrainingConfig,
    path: Path,
    dev: Sequence[Tree] = (),
    progress: Progress = lambda *_: None,
    teacher: Teacher | None = None,
) -> Model:
    """Train a model and write it to `path`, as `train` describes.

    Without `dev` trees, the last epoch counts as the best.
    """
    checkpoint = path.with_name(f"{path.name}.checkpoint")
    states = None
    if config.encoder_description and not config.hyperparameters.encoder_rate:
        states = StateCache(
            config.encoder_description,
            config.base.arrays if config.base else {},
            path.with_name(f"{path.name}.states"),
            lambda done: progress(0, done, math.nan),
        )
        states.fill(tree.leaves() for tree in dev)
    trainer = Trainer(config, states, teacher)
    start = trainer.model_file() if config.base else b""
    run = trainer.vocabulary, config.epochs, config.seed, config.hyperparameters, len(dev)
    run_name = hashlib.sha256(repr(run).encode() + start).hexdigest()
    best, epochs_done = _Best(-math.inf, 0, b""), 0
    if config.base and dev:
        base = _file_with(config.base, config.settings())
        best = _Best(dev_f1(base, dev, states), 0, base)
        _log.info(f"Dev F1 of the base model: {best.f1:.2f}")
    before = best.f1
    if checkpoint.exists():
        state = _read_checkpoint(checkpoint, run_name)
        trainer.load_state_dict(state)
        f1, epoch, stored = state["best"]
        best, epochs_done = _Best(f1, epoch, stored.numpy().tobytes()), state["epoch"]
    for epoch in range(epochs_done + 1, config.epochs + 1):
        for done, loss in trainer.run_epoch(epoch - 1):
            progress(epoch, done, loss)
        if dev:
            data = trainer.model_file()
            f1 = dev_f1(data, dev, states)
            _log.info(f"Dev F1 after epoch {epoch}: {f1:.2f}")
            # Of equals, a later epoch has learnt more of what the dev trees do not show.
            best = max(best, _Best(f1, epoch, data))
        buffer = io.BytesIO()
        stored = torch.tensor(np.frombuffer(best.data, np.uint8))
        counts = {"run": run_name, "epoch": epoch, "best": (best.f1, best.epoch, stored)}
        torch.save(trainer.state_dict() | counts, buffer)
        write_atomically(checkpoint, buffer.getvalue())
    data = best.data or trainer.model_file()
    if best.epoch:
        data = calibrated(data, dev, states)
    write_atomically(path, data)
    checkpoint.unlink()
    if states:
        states.delete()
    if dev:
        _log.info(_outcome(before, best, len(dev)))
    return Model(data, str(path))


def dev_f1(data: bytes, trees: Sequence[Tree], encoder: Encoder | None = None) -> float:
    """Return the F1 of a model file from the trees' words, as a percentage."""
    model, tally = Model(data), Tally()
    model.scorer.encoder = encoder or model.scorer.encoder
    parses = best_guesses([list(map(Token, tree.leaves())) for tree in trees], model)
    for gold, parse in zip(trees, parses, strict=True):
        tally += Tally.compare(Bracketing.of(gold), Bracketing.of(parse.plain_tree()), True)
    return 100 * tally.scores()["f1"]


def calibrated(data: bytes, trees: Sequence[Tree], encoder: Encoder | None = None) -> bytes:
    """Return the model file with its confidence calibrated on the trees."""
    model, logits, are_right = Model(data), [], []
    model.scorer.encoder = encoder or model.scorer.encoder
    parses = best_guesses([list(map(Token, tree.leaves())) for tree in trees], model)
    for gold, parse in zip(trees, parses, strict=True):
        gold_phrases = set(labelled_spans(gold))
        for phrase, start, end, logit in model.scorer.rater.logits(parse.plain_tree()):
            logits.append(logit)
            are_right.append((start, end, phrase.label()) in gold_phrases)
    return with_calibration(data, fitted_calibration(logits, are_right))


def with_calibration(data: bytes, calibration: Calibration) -> bytes:
    """Return the model file with this calibration in place of its own."""
    contents = read_model(data, "the model")
    return _file_with(contents, replace(contents.settings, calibration=calibration))


def _file_with(contents: Contents, settings: Settings) -> bytes:
    return write_model(contents._replace(arrays=compact(contents.arrays), settings=settings))


def _outcome(before: float, best: _Best, trees: int) -> str:
    if best.epoch == 0:
        return f"No epoch beat the base model's F1 of {before:.2f}, so the file holds that model"
    start = f"{before:.2f} before, " if math.isfinite(before) else ""
    return (
        f"F1 on {trees:,} dev trees: {start}{best.f1:.2f} after epoch {best.epoch}, which is kept"
    )


def _read_checkpoint(path: Path, run_name: str) -> dict[str, Any]:
    advice = "delete it to start again"
    try:
        state = torch.load(path, weights_only=True)
    except (OSError, RuntimeError, EOFError, IndexError, pickle.UnpicklingError) as error:
        raise InputError(f"the checkpoint {path} is damaged; {advice}") from error
    if not isinstance(state, dict) or state.get("run") != run_name:
        raise InputError(
            f"the checkpoint {path} is from other trees, base, epochs or seed; {advice}"
        )
    return state
