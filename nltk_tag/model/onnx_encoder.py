"""Word states from a small transformer that the model file carries, run by ONNX Runtime."""

import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_tag.errors import SetupError
from nltk_tag.model.word_pieces import PieceSplitter

GRAPH, TOKENIZER = "encoder.onnx", "encoder.tokenizer"
"""The names of the arrays that hold the bytes of these two files."""


class OnnxEncoder:
    def __init__(self, description: Mapping[str, Any], arrays: Mapping[str, NDArray[Any]]) -> None:
        self._graph, self._tokenizer = arrays[GRAPH], arrays[TOKENIZER]
        opening, closing = description["marks"]
        self._marks, self._positions = (opening, closing), description["positions"]

    def states(self, sentences: Sequence[Sequence[str]]) -> NDArray[np.float32]:
        splitter, session = self._loaded
        rows = []
        # Values are rounded to 8 bits by the range of a whole run, so each sentence has its own.
        for windows, pooling in map(splitter.split, sentences):
            kept = [session.run(None, {"ids": [ids]})[0][0, keep] for ids, keep in windows]
            rows.append(pooling @ np.concatenate(kept))
        return np.concatenate(rows)

    @cached_property
    def _loaded(self) -> tuple[PieceSplitter, Any]:
        # Or importing it stores an identifier for the device, and reports its use to Microsoft.
        os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
        import onnxruntime
        from tokenizers import Tokenizer

        onnxruntime.disable_telemetry_events()  # for Windows' own tracing, or an earlier import
        options = onnxruntime.SessionOptions()
        # A pool of threads would not survive a fork, and a sentence is too small to share out.
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        try:
            tokenizer = Tokenizer.from_str(self._tokenizer.tobytes().decode())
            session = onnxruntime.InferenceSession(
                self._graph.tobytes(), options, providers=["CPUExecutionProvider"]
            )
        except Exception as error:  # both libraries raise plain exceptions
            raise SetupError(f"cannot load the model's encoder: {error}") from error
        return PieceSplitter(tokenizer, self._marks, self._positions), session
