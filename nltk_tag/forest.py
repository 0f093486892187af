"""All the parses of one sentence."""

import time
from collections.abc import Iterator

from nltk.tree import Tree

from nltk_tag.errors import InputError, LimitError
from nltk_tag.grammar.derivation import Derivation
from nltk_tag.grammar.packing import Limits, Packing


class Forest:
    """A packed forest, from `TAGParser.forest`. It is false when there is no parse."""

    def __init__(self, packing: Packing, limits: Limits) -> None:
        self._packing = packing
        self._limits = limits

    def __bool__(self) -> bool:
        return self._packing.has_parse() or self.fallback

    @property
    def fallback(self) -> bool:
        """Whether a model found no whole parse, so that the one tree only gathers fragments."""
        return self._packing.fallback is not None

    def count(self) -> int | float:
        """The exact number of derivations, or `math.inf` if the forest has a cycle."""
        return self._packing.total()

    def logprob(self) -> float | None:
        """The sentence's log2 probability, summed over its derivations; None if unweighted."""
        return self._packing.logprob()

    def derivations(self) -> Iterator[Derivation]:
        """Every derivation, lazily, most probable first."""
        return self._packing.derivations()

    def trees(self) -> Iterator[Tree]:
        """The derived tree of each of `derivations()`. Two derivations may give one tree."""
        return (derivation.derived_tree() for derivation in self.derivations())

    def best(self, k: int = 1) -> list[Tree]:
        """The `k` most probable distinct trees, or all if there are fewer."""
        return [derivation.derived_tree() for derivation in self._distinct(k)]

    def _distinct(self, k: int) -> list[Derivation]:
        if not isinstance(k, int) or k < 0:
            raise InputError(f"k must be a whole number, 0 or more, not {k!r}")
        found: dict[tuple[object, ...], Derivation] = {}
        started, seconds = time.monotonic(), self._limits.seconds
        derivations = self.derivations()
        while len(found) < k and (derivation := next(derivations, None)):
            found.setdefault(_shape(derivation.derived_tree()), derivation)
            if len(found) < k and seconds is not None and time.monotonic() - started > seconds:
                raise LimitError(
                    f"finding {k} distinct trees passed the time limit of {seconds:g} s, "
                    f"after {len(found)}; raise max_time"
                )
        return list(found.values())

    def _repr_svg_(self) -> str | None:
        best = next(self.derivations(), None)
        return best._repr_svg_() if best else None

    def __repr__(self) -> str:
        return f"<Forest {'with' if self else 'without'} parses>"


def _shape(tree: Tree) -> tuple[object, ...]:
    """A flat key that is equal for equal trees."""
    shape: list[object] = []
    pending = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, Tree):
            pending.extend(node)
            node = node.label(), len(node)
        shape.append(node)
    return tuple(shape)
