"""What a grammar or model hands back for one sentence."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from nltk_tag.core import PackedForest
from nltk_tag.grammar.derivation import Derivation


class Limits(NamedTuple):
    seconds: float | None = None
    bytes: float | None = None


class Packing(NamedTuple):
    """The core's forest and the way to read its proofs, or else a fallback."""

    forest: "PackedForest[Any] | None" = None
    read: Callable[[float, Any], Derivation] | None = None
    fallback: Derivation | None = None

    def derivations(self, acyclic: bool = False) -> Iterator[Derivation]:
        if self.forest is not None and self.read is not None:
            for cost, proof in self.forest.proofs(acyclic):
                yield self.read(cost, proof)
        elif self.fallback is not None:
            yield self.fallback
