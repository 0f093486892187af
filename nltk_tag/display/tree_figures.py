"""Elementary, derived and derivation trees as figures to draw."""

from collections.abc import Callable, Mapping

from nltk.featstruct import TYPE
from nltk.tree import Tree

from nltk_tag.display.figures import EMPTY, INK, Figure, word_figure
from nltk_tag.display.matrices import matrix_of_label, matrix_of_value
from nltk_tag.grammar.derivation import Derivation
from nltk_tag.grammar.notation import write_node
from nltk_tag.grammar.trees import ElementaryTree, Kind, Node, format_address

_COLOURS = "#0b62c4 #c2410c #15803d #9333ea #b91c5c #0e7490 #946200 #4338ca #4d7c0f".split()
_SIGNS = {"substitution": "↓", "adjunction": "*", "sister-adjunction": "+"}
_LEAVES = {
    Kind.SITE: "A substitution site: a tree with this root must be put here.",
    Kind.FOOT: "The foot: what was below the node that this tree adjoins at goes here.",
    Kind.ANCHOR: "An anchor: a word from the lexicon goes here.",
}


def colour_of(step: int) -> str:
    return _COLOURS[step % len(_COLOURS)]


def score_text(derivation: Derivation) -> str:
    """Say how good a parse is. A model's weighted sum of decisions is no probability."""
    if derivation.logprob is None or derivation.fallback:
        return ""
    is_from_model = bool(derivation.functions)
    return f"{'score' if is_from_model else 'log2 p'} = {derivation.logprob:.2f}"


def step_numbers(derivation: Derivation) -> dict[int, int]:
    """Map each step's index to its number in preorder, where a tree comes after its host."""
    return {index: number for number, (_, index) in enumerate(derivation.preorder())}


def word_steps(derivation: Derivation) -> dict[int, int]:
    """Map each word's position to the number of the step that brought it."""
    numbers = step_numbers(derivation)
    return {
        at: numbers[index] for index, step in enumerate(derivation.steps) for at in step.positions
    }


def tree_figure(tree: Tree, label_of: Callable[[Tree], object] = Tree.label) -> Figure:
    pending = [(tree, root := _labelled(label_of(tree)))]
    for node, figure in pending:
        for child in node:
            if isinstance(child, Tree):
                pending.append((child, below := _labelled(label_of(child))))
            else:
                below = word_figure(str(child))
            figure.children.append(below)
        figure.children = figure.children or [Figure(EMPTY)]
    return root


def derived_figure(derivation: Derivation, shades: bool = False) -> Figure:
    """Return the derived tree, with each node in the colour of the tree that brought it."""
    numbers, shown = step_numbers(derivation), derivation.node_labels(derivation.features) or {}
    figures = {}
    for index, step in enumerate(derivation.steps):
        for at, node in enumerate(step.tree.nodes):
            label = node.label
            if node.kind is Kind.ANCHOR and derivation.tags_as_labels:
                label = derivation.tokens[step.positions[step.tree.lexical.index(at)]].tag or label
            figures[index, at] = figure = _labelled(shown.get((index, at), label))
            figure.step, figure.colour = numbers[index], colour_of(numbers[index])
    words = iter(sorted(word_steps(derivation).items()))
    top = Figure(derivation.root or "")
    pending: list[tuple[Tree | str, Figure]] = [(derivation.replay(figures), top)]
    while pending:
        item, parent = pending.pop()
        if isinstance(item, Tree):
            parent.children.append(figure := item.label())
            pending += [(child, figure) for child in reversed(item)]
            if not len(item):
                figure.children.append(Figure(EMPTY, colour=figure.colour, step=figure.step))
        else:
            _, number = next(words)
            parent.children.append(word_figure(item, colour_of(number), number))
    if shades and derivation.rater:
        tree = derivation.replay()
        rated = {id(node): number for node, *_, number in derivation.rater.of_phrases(tree)}
        drawn = (node for node in top.children[0].preorder() if not node.is_word)
        for figure, node in zip(drawn, tree.subtrees(), strict=True):
            figure.confidence = rated.get(id(node))
    return top if derivation.root not in (None, top.children[0].text) else top.children[0]


def derivation_figure(derivation: Derivation) -> Figure:
    path = [Figure("")]
    if derivation.outline:
        nodes = [(depth, Figure(text)) for depth, text in derivation.outline]
    else:
        steps = enumerate(derivation.preorder())
        nodes = [(depth, _step(derivation, index, number)) for number, (depth, index) in steps]
    for depth, figure in nodes:
        path[depth + 1 :] = [figure]
        path[depth].children.append(figure)
    return path[1]


def _step(derivation: Derivation, index: int, number: int) -> Figure:
    tree, positions, operation, parent, address, _ = derivation.steps[index]
    words = " ".join(derivation.tokens[at].word for at in positions)
    figure = Figure(words or tree.name, colour=colour_of(number), step=number, is_bold=bool(words))
    figure.notes, figure.tooltip = [tree.name] if words else [], str(tree)
    if parent is not None:
        place = format_address(address)
        figure.notes = [*figure.notes, f"{_SIGNS[operation]} at {place}"]
        host = derivation.steps[parent].tree
        label = host.nodes[host.node_at(address)].label
        figure.tooltip += f"\nJoins {host.name} by {operation}, at its {label} ({place})."
    return figure


def elementary_figure(tree: ElementaryTree) -> Figure:
    figures = list(map(_elementary_node, tree.nodes))
    for figure, children in zip(figures, tree.children, strict=True):
        figure.children = [figures[child] for child in children]
    return figures[0]


def _elementary_node(node: Node) -> Figure:
    if node.kind is Kind.WORD:
        return Figure(node.label, is_bold=True)
    marks = write_node(node._replace(label="X", top=None, bottom=None))
    sides = {"": node.top} if node.top is node.bottom else {"t": node.top, "b": node.bottom}
    matrices = [
        (side, matrix_of_value(value)) for side, value in sides.items() if value is not None
    ]
    return Figure(
        marks.replace("X", node.label, 1).replace("@", " @"),
        matrices=[matrix._replace(tag=f"{side} {matrix.tag}".strip()) for side, matrix in matrices],
        colour=colour_of(node.kind) if node.kind in _LEAVES else INK,
        tooltip=_LEAVES.get(node.kind, ""),
    )


def _labelled(label: object) -> Figure:
    if isinstance(label, str):
        return Figure(label)
    if not isinstance(label, Mapping):
        return Figure(str(label))
    matrix = matrix_of_label(label)
    return Figure(str(label.get(TYPE, "")), matrices=[matrix] if matrix.rows else [])
