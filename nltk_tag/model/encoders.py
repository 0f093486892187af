"""Pretrained encoders, whose word states a model may read beside its words' own features."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from nltk_tag.errors import GrammarError


class Encoder(Protocol):
    def states(self, sentences: Sequence[Sequence[str]]) -> NDArray[np.float32]:
        """Return a row for each word, sentence after sentence."""


def load_encoder(description: Mapping[str, Any], arrays: Mapping[str, NDArray[Any]]) -> Encoder:
    """Return the encoder that a model file describes, with what the file's arrays hold of it."""
    match description["kind"]:
        case "transformer":
            from nltk_tag.model.transformer import TransformerEncoder

            return TransformerEncoder(description)
        case "onnx":
            from nltk_tag.model.onnx_encoder import OnnxEncoder

            return OnnxEncoder(description, arrays)
    raise GrammarError(
        f"the model needs an encoder of the kind {description['kind']!r}, which this release of "
        "nltk-tag does not have: upgrade it"
    )
