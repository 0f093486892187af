"""A small BERT that is tuned whole, and its export for `model/onnx_encoder.py`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import onnx
import torch
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

from nltk_tag.errors import InputError
from nltk_tag.model.onnx_encoder import GRAPH, TOKENIZER
from nltk_tag.model.transformer import Transformer

WEIGHT_STEPS = 63
"""Without VNNI, x86 sums two products in 16 bits, which weights of a full 8 bits could overflow."""
_PIECES = "embeddings.word_embeddings.weight"
_SCALES = ".scales"


class CarriedEncoder(torch.nn.Module):
    def __init__(self, description: Mapping[str, Any], arrays: Mapping[str, NDArray[Any]]) -> None:
        """`arrays` are a model's, whose encoder training starts from."""
        super().__init__()
        self.transformer = Transformer(description)
        self.network = network = self.transformer.network
        if (network.config.model_type, network.config.hidden_act) != ("bert", "gelu"):
            raise InputError(f"a model can carry only a BERT, which {description['name']} is not")
        network.pooler = None
        # Most pieces are too rare in the training text to move along with the others.
        network.get_parameter(_PIECES).requires_grad_(False)
        if GRAPH in arrays:
            network.load_state_dict(_weights_in(arrays[GRAPH].tobytes()))
        splitter = self.transformer.splitter
        sizes = {"marks": splitter.marks, "positions": splitter.positions}
        self.description = {**description, "kind": "onnx", **sizes}

    def forward(self, sentences: Sequence[Sequence[str]]) -> torch.Tensor:
        """Return the states by word and sentence."""
        return torch.nn.utils.rnn.pad_sequence(self.transformer.word_states(sentences))

    def count_pieces(self, words: Sequence[str]) -> int:
        return int(self.transformer.splitter.split(words).pooling.shape[1])

    def export(self) -> dict[str, NDArray[Any]]:
        """Return what the model file keeps of the encoder."""
        graph = _Graph(self.network).build(self.description["averaged"]).SerializeToString()
        tokenizer = self.transformer.splitter.tokenizer.to_str().encode()
        return {GRAPH: np.frombuffer(graph, np.int8), TOKENIZER: np.frombuffer(tokenizer, np.int8)}


class _Graph:
    """Each method adds ONNX Runtime's operators for a part, and returns the name of its result."""

    def __init__(self, network: Any) -> None:
        self._config = network.config
        self._weights = {name: value.numpy() for name, value in network.state_dict().items()}
        self._nodes: list[onnx.NodeProto] = []
        self._constants: dict[str, NDArray[Any]] = {}

    def build(self, averaged: int) -> onnx.ModelProto:
        layers = [self._embeddings()]
        for depth in range(self._config.num_hidden_layers):
            layers.append(self._layer(layers[-1], f"encoder.layer.{depth}"))
        states = self._add("Mean", *layers[-averaged:])
        graph = helper.make_graph(
            self._nodes,
            "encoder",
            [helper.make_tensor_value_info("ids", TensorProto.INT64, [1, "pieces"])],
            [helper.make_tensor_value_info(states, TensorProto.FLOAT, [1, "pieces", None])],
            [numpy_helper.from_array(array, name) for name, array in self._constants.items()],
        )
        versions = [helper.make_opsetid("", 17), helper.make_opsetid("com.microsoft", 1)]
        return helper.make_model(graph, opset_imports=versions, ir_version=8)

    def _embeddings(self) -> str:
        table, scales = self._in_bytes(_PIECES, 127, axis=1)
        rows = self._add("Cast", self._add("Gather", table, "ids"), to=TensorProto.FLOAT)
        pieces = self._add("Mul", rows, self._add("Gather", scales, "ids"))
        zero = self._constant("zero", np.zeros(1, np.int64))
        segment = self._add("Gather", self._kept("embeddings.token_type_embeddings.weight"), zero)
        all_positions = self._kept("embeddings.position_embeddings.weight")
        positions = self._add("Slice", all_positions, zero, self._add("Shape", "ids", start=1))
        places = self._add("Unsqueeze", self._add("Add", positions, segment), zero)
        return self._normalised(pieces, places, "embeddings")

    def _layer(self, inputs: str, name: str) -> str:
        views = (self._linear(inputs, f"{name}.attention.self.{view}") for view in _VIEWS)
        heads = self._config.num_attention_heads
        mixed = self._add("MultiHeadAttention", *views, domain=_RUNTIME, num_heads=heads)
        attended = self._linear(mixed, f"{name}.attention.output.dense")
        middle = self._normalised(attended, inputs, f"{name}.attention.output")
        wide = self._add(
            "Gelu", self._linear(middle, f"{name}.intermediate.dense"), domain=_RUNTIME
        )
        return self._normalised(
            self._linear(wide, f"{name}.output.dense"), middle, f"{name}.output"
        )

    def _linear(self, inputs: str, name: str) -> str:
        matrix, scales = self._in_bytes(f"{name}.weight", WEIGHT_STEPS, axis=0)
        bias = self._kept(f"{name}.bias")
        return self._add("DynamicQuantizeMatMul", inputs, matrix, scales, "", bias, domain=_RUNTIME)

    def _normalised(self, inputs: str, skipped: str, name: str) -> str:
        factors = (self._kept(f"{name}.LayerNorm.{part}") for part in ("weight", "bias"))
        options = {"domain": _RUNTIME, "epsilon": self._config.layer_norm_eps}
        return self._add("SkipLayerNormalization", inputs, skipped, *factors, **options)

    def _in_bytes(self, name: str, steps: int, axis: int) -> tuple[str, str]:
        """Round a table's rows (axis 1), or the columns of a layer's transposed matrix (axis 0)."""
        weight = self._weights[name] if axis else self._weights[name].T
        scales = np.abs(weight).max(axis, keepdims=bool(axis)).clip(1e-12) / steps
        rounded = np.rint(weight / scales).astype(np.int8)
        return self._constant(name, rounded), self._constant(name + _SCALES, scales)

    def _kept(self, name: str) -> str:
        return self._constant(name, self._weights[name])

    def _constant(self, name: str, array: NDArray[Any]) -> str:
        self._constants[name] = array
        return name

    def _add(self, operator: str, *inputs: str, **attributes: Any) -> str:
        result = f"{operator}{len(self._nodes)}"
        self._nodes.append(helper.make_node(operator, inputs, [result], **attributes))
        return result


_VIEWS = "query", "key", "value"
_RUNTIME = "com.microsoft"


def _weights_in(graph: bytes) -> dict[str, torch.Tensor]:
    """Return the weights of an exported encoder, under PyTorch's names."""
    constants = onnx.load_from_string(graph).graph.initializer
    arrays = {constant.name: numpy_helper.to_array(constant) for constant in constants}
    for name in [name for name in arrays if name + _SCALES in arrays]:
        weight = arrays[name] * arrays.pop(name + _SCALES)
        arrays[name] = weight if name == _PIECES else weight.T
    return {name: torch.tensor(array) for name, array in arrays.items() if "." in name}
