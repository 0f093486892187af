"""Final features by a short cut, where trees only substitute and their features do not nest.

Most grammars of rules are so. Each tree is unified once, to a template of numbered values, and a
derivation then only joins numbers. That is several times as fast as building its whole graph.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from nltk.featstruct import TYPE
from nltk.grammar import FeatStructNonterminal

from nltk_tag.features.unification import Cell, Clash, Graph
from nltk_tag.features.values import OneOf, Struct, Value, Var, both
from nltk_tag.grammar.trees import ElementaryTree, Kind

if TYPE_CHECKING:
    from nltk_tag.grammar.derivation import Step

_Atoms = tuple[Value, ...] | None
"""The atoms that a value may be, or None while it is free."""


class _Template(NamedTuple):
    values: list[_Atoms]
    nodes: list[dict[str, int]]
    """For each node, the numbers of its features' values."""
    shown: list[tuple[int, str]]
    """The nodes that a derived tree has, with their labels."""


_MOST_KEPT = 1 << 13
_templates: dict[int, tuple[ElementaryTree, _Template | None]] = {}
"""By `id`, as a tree hashes as all its anchored forms do. Holding the tree keeps its `id` taken."""


def flat_labels(steps: Sequence["Step"]) -> dict[tuple[int, int], FeatStructNonterminal] | None:
    """Return what `final_labels` does, or None if the derivation is not of the simple kind."""
    values: list[_Atoms] = []
    templates, offsets = [], []
    for step in steps:
        _, template = _templates.get(id(step.tree)) or _remember(step.tree)
        if template is None or step.operation not in ("start", "substitution"):
            return None
        templates.append(template)
        offsets.append(len(values))
        values += template.values
    joined = list(range(len(values)))

    def find(number: int) -> int:
        while joined[number] != number:
            number = joined[number]
        return number

    from_sites: list[list[tuple[str, int]]] = []
    for (_, _, _, parent, address, _), template, offset in zip(
        steps, templates, offsets, strict=True
    ):
        from_sites.append([])
        if parent is None:
            continue
        root, above = template.nodes[0], offsets[parent]
        for name, number in templates[parent].nodes[steps[parent].tree.node_at(address)].items():
            if name not in root:
                from_sites[-1].append((name, above + number))
                continue
            kept, merged = find(above + number), find(offset + root[name])
            joined[merged], first, second = kept, values[kept], values[merged]
            if first is None or second is None:
                values[kept] = second if first is None else first
            elif first != second:
                values[kept] = _shared(first, second)

    if () in values:  # a clash, which the whole graph will report
        return None
    classes = list(map(find, range(len(values))))
    labels = {}
    for index, (template, offset) in enumerate(zip(templates, offsets, strict=True)):
        for node, category in template.shown:
            pairs = [(name, offset + number) for name, number in template.nodes[node].items()]
            features: dict[Any, Value] = {TYPE: category}
            free = []
            for name, number in pairs if node else pairs + from_sites[index]:
                if (atoms := values[classes[number]]) is not None:
                    features[name] = atoms[0] if len(atoms) == 1 else OneOf(atoms)
                elif classes[number] in free or name.startswith("arg"):
                    return None  # it shows as a variable, whose name depends on the whole graph
                else:
                    free.append(classes[number])
            labels[index, node] = _frozen(features)
    return labels


def _shared(first: tuple[Value, ...], second: tuple[Value, ...]) -> tuple[Value, ...]:
    shorter, longer = (first, second) if len(first) < len(second) else (second, first)
    return tuple(atom for atom in shorter if atom in longer)


def _frozen(features: dict[Any, Value]) -> FeatStructNonterminal:
    """NLTK's constructor and `freeze` would check and sort what is known to be flat."""
    label = dict.__new__(FeatStructNonterminal)
    dict.update(label, features)
    label._frozen = True
    return label


def _remember(tree: ElementaryTree) -> tuple[ElementaryTree, _Template | None]:
    if len(_templates) > _MOST_KEPT:
        _templates.clear()
    entry = _templates[id(tree)] = tree, _template(tree)
    return entry


def _template(tree: ElementaryTree) -> _Template | None:
    graph, scope = Graph(), dict[str, Cell]()
    written = (
        both(node.top, None if node.top is node.bottom else node.bottom) for node in tree.nodes
    )
    try:
        cells = [graph.add(value or Struct(), scope) for value in written]
    except Clash:  # a tree must adjoin where the top and the bottom differ
        return None
    cells = [cell.find() for cell in cells]
    if len(set(cells)) < len(cells) or any(cell.kind is not Struct for cell in cells):
        return None
    numbers: dict[Cell, int] = {}
    nodes = [
        {name: numbers.setdefault(value.find(), len(numbers)) for name, value in cell.arcs.items()}
        for cell in cells
    ]
    has_special = any(name.startswith("*") for node in nodes for name in node)
    if has_special or any(cell.kind not in (None, Var) for cell in numbers):
        return None
    shown = [(at, tree.nodes[at].label) for at in tree.find(Kind.INNER, Kind.ANCHOR)]
    return _Template([None if cell.kind else cell.content for cell in numbers], nodes, shown)
