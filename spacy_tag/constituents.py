"""A tree as spans of words. Nodes over the same words are one constituent, as in benepar."""

from dataclasses import dataclass, field

from nltk.tree import Tree

from nltk_tag.treebank.labels import is_preterminal

Extent = tuple[int, int]
"""The first word, and one past the last."""


@dataclass
class Constituent:
    tree: Tree | str
    """Its highest node."""
    parent: Extent | None
    labels: list[str] = field(default_factory=list)
    children: list[Extent] = field(default_factory=list)


def constituents_of(tree: Tree) -> dict[Extent, Constituent]:
    """Every phrase and every word, in preorder."""
    nodes: list[tuple[Tree | str, int, int]] = []
    ends: dict[int, int] = {}
    position = 0
    pending: list[tuple[Tree | str | None, int]] = [(tree, -1)]
    while pending:
        node, parent = pending.pop()
        if node is None:
            ends[parent] = position
            continue
        pending.append((None, len(nodes)))
        if isinstance(node, Tree):
            pending.extend((child, len(nodes)) for child in reversed(node))
        nodes.append((node, position, parent))
        position += not isinstance(node, Tree)

    found: dict[Extent, Constituent] = {}
    for index, (node, start, parent) in enumerate(nodes):
        extent = start, ends[index]
        if start == ends[index]:
            continue
        if extent not in found:
            above = (nodes[parent][1], ends[parent]) if index else None
            found[extent] = Constituent(node, above)
            if above:
                found[above].children.append(extent)
        if isinstance(node, Tree) and not (is_preterminal(node) and index):
            found[extent].labels.append(str(node.label()))
    return found
