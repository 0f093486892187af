"""Word states from a transformer of Hugging Face's `transformers`, run by PyTorch.

Only the lower layers are run. They are the ones that know most about syntax, and leaving out the
rest saves a third of the time.
"""

import multiprocessing
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from nltk_tag.errors import SetupError
from nltk_tag.model.word_pieces import PieceSplitter, Window

if TYPE_CHECKING:
    from torch import Tensor

KEPT_SHARE = 2 / 3
"""How many of its layers a newly chosen encoder keeps."""
AVERAGED = 3
"""How many of the last layers that are kept make a word's state."""
BATCH_PIECES = 1024

_PROBE = "A probe , to tell encoders apart : 12 señales .".split()
_PROBE_SIZE = 8


class TransformerEncoder:
    """Loads the transformer when it is first used, so that a model can be opened without it."""

    def __init__(self, description: Mapping[str, Any]) -> None:
        self._description, self._process = description, os.getpid()

    def states(self, sentences: Sequence[Sequence[str]]) -> NDArray[np.float32]:
        if self._process != os.getpid() or multiprocessing.parent_process():
            # A fork keeps OpenMP's list of threads but not the threads, and would wait for them.
            with _finding(self._description["name"]):
                sys.modules["torch"].set_num_threads(1)
        return self.transformer.states(sentences)

    @cached_property
    def transformer(self) -> "Transformer":
        return Transformer(self._description)


class Transformer:
    """The encoder as it was downloaded. Raises `SetupError` if it is not the one described."""

    def __init__(self, description: Mapping[str, Any]) -> None:
        name, self._averaged = description["name"], description["averaged"]
        tokenizer, self.network = _load(name, description.get("revision"), description["layers"])
        marks = tokenizer.cls_token_id, tokenizer.sep_token_id
        self._padding = tokenizer.pad_token_id
        if None in (*marks, self._padding) or not tokenizer.is_fast:
            raise SetupError(f"{name} is not an encoder of BERT's kind with a fast tokenizer")
        # RoBERTa leaves two of its positions unused.
        positions = min(tokenizer.model_max_length, self.network.config.max_position_embeddings - 2)
        self.splitter = PieceSplitter(tokenizer.backend_tokenizer, marks, positions)
        if (expected := description.get("probe")) is not None:
            probe = self.probe()
            if len(probe) != len(expected) or not np.allclose(probe, expected, atol=0.02):
                raise SetupError(
                    f"the encoder {name} is not the one that this model was trained with; "
                    "restore that one, or train the model again"
                )

    def probe(self) -> list[float]:
        """Return a few numbers that differ for an encoder with other weights or other pieces."""
        import torch

        with torch.autocast("cpu", enabled=False):  # training may have lowered the precision
            states = self.states([_PROBE])
        return [round(float(value), 4) for value in states[:, :_PROBE_SIZE].ravel()]

    def states(self, sentences: Sequence[Sequence[str]]) -> NDArray[np.float32]:
        import torch

        with torch.no_grad():
            return torch.cat(self.word_states(sentences)).float().numpy()

    def word_states(self, sentences: Sequence[Sequence[str]]) -> "list[Tensor]":
        """Return each sentence's rows."""
        import torch

        split = list(map(self.splitter.split, sentences))
        kept = {}
        for batch in _batches([window for pieces in split for window in pieces.windows]):
            for window, rows in zip(batch, self._run(batch), strict=True):
                kept[id(window)] = rows[window.keep]
        return [
            torch.from_numpy(pooling) @ torch.cat([kept[id(window)] for window in windows])
            for windows, pooling in split
        ]

    def _run(self, windows: Sequence[Window]) -> "tuple[Tensor, ...]":
        import torch

        ids = torch.full((len(windows), len(windows[0].ids)), self._padding)
        is_piece = torch.zeros_like(ids)
        for row, (pieces, _) in enumerate(windows):
            ids[row, : len(pieces)], is_piece[row, : len(pieces)] = torch.tensor(pieces), 1
        layers = self.network(ids, attention_mask=is_piece, output_hidden_states=True).hidden_states
        return torch.stack(layers[-self._averaged :]).mean(0).unbind()


def describe_transformer(name: str, kept_share: float = KEPT_SHARE) -> dict[str, Any]:
    """Return what a model file records of the encoder with this name on the hub, or this folder."""
    is_folder = Path(name).is_dir()
    name = str(Path(name).resolve()) if is_folder else name
    with _finding(name) as transformers:
        depth = transformers.AutoConfig.from_pretrained(name).num_hidden_layers
        # The cache keeps a revision's files in a folder that is named after it.
        cached = transformers.utils.cached_file(name, "config.json", local_files_only=True)
    layers = max(1, round(depth * kept_share))
    description = {
        "kind": "transformer",
        "name": name,
        "revision": None if is_folder else Path(cached).parent.name,
        "layers": layers,
        "averaged": min(AVERAGED, layers),
    }
    return description | {"probe": Transformer(description).probe()}


def _load(name: str, revision: str | None, layers: int) -> tuple[Any, Any]:
    """Return the tokenizer and the network, from the cache if it has them."""
    if Path(name).is_absolute() and not Path(name).is_dir():
        raise SetupError(f"cannot load the encoder, because its folder {name} is not there")
    with _finding(name) as transformers:

        def load(local_files_only: bool) -> tuple[Any, Any]:
            # The name comes from a model file, so nothing that it leads to may run as code.
            options = {"revision": revision, "trust_remote_code": False}
            network = transformers.AutoModel.from_pretrained(
                name,
                num_hidden_layers=layers,
                use_safetensors=True,
                attn_implementation="eager",  # in bfloat16, five times as fast as the default
                local_files_only=local_files_only,
                **options,
            )
            tokenizer = transformers.AutoTokenizer.from_pretrained(
                name, local_files_only=local_files_only, **options
            )
            # Where a download was cut short, `transformers` makes an empty tokenizer in silence.
            if len(tokenizer) < network.config.vocab_size / 2:
                raise OSError("its tokenizer's files are missing")
            return tokenizer, network.float().eval()

        with suppress(OSError, ValueError):
            return load(local_files_only=True)
        return load(local_files_only=False)


@contextmanager
def _finding(name: str) -> Iterator[Any]:
    """Yield `transformers`, kept quiet about the layers that we leave out on purpose."""
    try:
        import torch  # noqa: F401 - without it, transformers fails later and less clearly
        import transformers
    except ImportError as error:
        raise SetupError(
            f"the encoder {name} needs PyTorch and transformers, which are the 'transformers' "
            f"extra of nltk-tag: run pip install '.[transformers]' in its folder ({error})"
        ) from None
    logging = transformers.utils.logging
    verbosity, has_bars = logging.get_verbosity(), logging.is_progress_bar_enabled()
    logging.set_verbosity_error()
    if not sys.stderr.isatty():
        logging.disable_progress_bar()
    try:
        yield transformers
    except (OSError, ValueError) as error:
        raise SetupError(
            f"cannot load the encoder {name}. It is downloaded from huggingface.co on first use, "
            f"so go online once, or copy it into the folder that HF_HOME names. The cause: {error}"
        ) from None
    finally:
        logging.set_verbosity(verbosity)
        if has_bars:
            logging.enable_progress_bar()


def _batches(windows: Sequence[Window]) -> Iterator[list[Window]]:
    """Group windows of nearly one length, longest first, so that little work goes to padding."""
    batch: list[Window] = []
    for window in sorted(windows, key=lambda window: -len(window.ids)):
        longest = len(batch[0].ids) if batch else 0
        if len(batch) * longest >= BATCH_PIECES or len(window.ids) < 0.7 * longest:
            yield batch
            batch = []
        batch.append(window)
    if batch:
        yield batch
