"""Linear layers that multiply in 16 or 8 bits, for a teacher that has much text to parse.

On a processor with bfloat16, or with AVX-512's dot products of bytes, that takes a quarter of the
time of 32-bit products. Rounding each row by its own scale is Dettmers et al.'s method (2022,
"LLM.int8()"), and moving the size of outlying inputs into the weights is Xiao et al.'s (2023,
"SmoothQuant").
"""

import torch
from torch import Tensor, nn

from nltk_tag.model.training.precision import CAPABILITIES, HAS_BFLOAT16


def with_low_precision(network: nn.Module) -> None:
    """Replace the frozen network's linear layers, where the processor makes that pay."""
    if HAS_BFLOAT16 or CAPABILITIES.get("avx512_vnni"):
        for name, module in list(network.named_modules()):
            if isinstance(module, nn.Linear):
                network.set_submodule(name, (HalfLinear if HAS_BFLOAT16 else ByteLinear)(module))


class HalfLinear(nn.Module):
    """Rounds its weights to bfloat16 once. Autocasting would round them anew at every call."""

    def __init__(self, linear: nn.Linear) -> None:
        super().__init__()
        self.weight = linear.weight.detach().bfloat16()
        self._bias = None if linear.bias is None else linear.bias.detach().bfloat16()

    def forward(self, inputs: Tensor) -> Tensor:
        outputs = nn.functional.linear(inputs.bfloat16(), self.weight, self._bias)
        return outputs if torch.is_autocast_enabled("cpu") else outputs.float()


def rounded_rows(rows: Tensor) -> tuple[Tensor, Tensor]:
    """Return the rows in 8 bits, and a column of their scales."""
    scales = rows.abs().amax(1, keepdim=True).clamp(min=1e-20) / 127
    return (rows * (1 / scales)).round().to(torch.int32).to(torch.int8), scales


class ByteLinear(nn.Module):
    def __init__(self, linear: nn.Linear) -> None:
        super().__init__()
        self.weight = linear.weight.detach()
        self._bias = torch.zeros(len(self.weight)) if linear.bias is None else linear.bias.detach()
        self._rounded: Tensor | None = None

    def forward(self, inputs: Tensor) -> Tensor:
        rows = inputs.flatten(0, -2)
        if self._rounded is None:  # the first batch shows which inputs are outlying
            sizes = rows.square().mean(0).sqrt()
            self._shrinking = (sizes / sizes.median().clamp(min=1e-6)).clamp(min=1).rsqrt()
            rounded, scales = rounded_rows(self.weight / self._shrinking)
            self._rounded, self._scales = rounded.T.contiguous(), scales.T
        rounded, scales = rounded_rows(rows * self._shrinking)
        sums = torch._int_mm(rounded, self._rounded)  # noqa: SLF001 - it has no public name
        return torch.addcmul(self._bias, sums * scales, self._scales).view(*inputs.shape[:-1], -1)
