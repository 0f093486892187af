"""Grammatical functions, which belong to the largest phrase that a word heads."""

from dataclasses import replace
from functools import lru_cache

from nltk.tree import Tree

from nltk_tag.grammar.derivation import Derivation
from nltk_tag.grammar.trees import ElementaryTree, Kind
from nltk_tag.treebank.labels import is_preterminal


def with_gold_functions(derivation: Derivation, tree: Tree) -> Derivation:
    """For a treebank's tree and the derivation that was cut from it."""
    heads = [each.head for each in derivation.dependencies()]
    found = [""] * len(heads)
    pending = [(tree, 0)]
    for node, start in pending:
        end = start
        for child in node:
            if isinstance(child, Tree) and not is_preterminal(child):
                pending.append((child, end))
            end += len(child.leaves()) if isinstance(child, Tree) else 1
        if (function := getattr(node.label(), "function", "")) and start < end:
            words = range(start, end)
            head = next(word for word in words if heads[word] not in words)
            found[head] = found[head] or function
    return replace(derivation, functions=tuple(found))


def with_marked_labels(derivation: Derivation) -> Derivation:
    """With labels such as `sn-suj`, for a model's derivation, where step i is word i's."""
    steps = (
        step._replace(tree=_marked(step.tree, function)) if function else step
        for step, function in zip(derivation.steps, derivation.functions, strict=True)
    )
    return replace(derivation, steps=tuple(steps))


@lru_cache(maxsize=1 << 12)
def _marked(tree: ElementaryTree, function: str) -> ElementaryTree:
    # A sister tree's root is its host, and its own phrase is one level down.
    index = 0 if tree.role != "sister" else 2 if tree.nodes[1].kind is Kind.SISTERS else 1
    nodes = list(tree.nodes)
    nodes[index] = nodes[index]._replace(label=f"{nodes[index].label}-{function}")
    return replace(tree, nodes=tuple(nodes))
