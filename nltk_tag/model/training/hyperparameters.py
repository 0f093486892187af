"""The sizes, noise and learning rates of a training run. A model file records its own sizes."""

from typing import NamedTuple

EPOCHS = 36
EPOCHS_FROM_BASE = 12


class Hyperparameters(NamedTuple):
    embedding: int
    hidden: int
    """The size of each direction of an LSTM layer."""
    layers: int
    dropout: float
    peak_rate: float
    min_feature_count: int
    """How often a large treebank must show a feature for it to get an embedding."""
    r_drop: bool = False
    """Whether the end of a long run shows each sentence twice, under different noise."""
    batch_words: int = 900
    encoder_rate: float = 0
    """The encoder's peak rate. If it has one, the model carries it; see `carried_encoder.py`."""
    grafted: float = 0.8
    """The share of sentences whose phrases are swapped for others, if there is no encoder."""
    share_of_change: float = 1
    """How much of the way from a base's weights to the trained ones the exported model goes."""


ALONE = Hyperparameters(
    embedding=128,
    hidden=144,
    layers=3,
    dropout=0.32,
    peak_rate=4e-3,
    min_feature_count=2,
    r_drop=True,
)
"""For a network that has only its words' features, and must be fast."""
DISTILLED = ALONE._replace(dropout=0.21, r_drop=False, batch_words=1400)
"""For the same with a teacher's parses, which are too many to be learnt by heart."""
OVER_ENCODER = Hyperparameters(
    embedding=256,
    hidden=208,
    layers=2,
    dropout=0.25,
    peak_rate=3e-3,
    min_feature_count=8,
    r_drop=True,
)
"""For a network over an encoder, which knows the rare words and takes most of the time anyway."""
ADAPTING = ALONE._replace(
    dropout=0.2, peak_rate=8e-4, r_drop=False, batch_words=300, grafted=0, share_of_change=0.5
)
"""For a base model and a few hundred trees. The sizes are the base's.

Stopping short of the trained weights keeps most of the gain, and forgets a third as much (Wortsman
et al. 2022, "Robust fine-tuning of zero-shot models").
"""

POINTERS = {"head": 96, "first": 48, "last": 48}
"""Each word points at its head, and at the first and last words of its own phrase."""

VIEWS = {
    "tag": 64,
    "spine": 160,
    "dependent": 80,
    "governor": 80,
    **{f"{name}_{end}": size for name, size in POINTERS.items() for end in ("query", "key")},
}
"""The slices of one projection of the encoder's output, in the order of network.hpp."""

REACH = 24
"""Distances up to this have their own bias in a pointer."""

LEAK = 0.1
