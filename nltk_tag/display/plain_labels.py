"""A treebank's labels in plain words: as tooltips, or in the labels' place."""

from functools import lru_cache

from nltk.tree import Tree

from nltk_tag.display.bracket_notation import label_text
from nltk_tag.display.figures import Figure
from nltk_tag.display.tree_figures import tree_figure
from nltk_tag.text.glossary import Glossary, glossary_for


def explained(root: Figure, readable: bool) -> Figure:
    """Give a derived tree's labels their tooltips, and return it.

    With `readable`, labels also give way to their names, and a chain of single children is cut
    down to its top and its tag.
    """
    nodes = [(node, node.is_tag) for node in root.preorder() if node.children]
    glossary = glossary_for([node.text for node, is_tag in nodes if not is_tag])
    if readable:
        _hide_chains(root, glossary)
    for node, is_tag in nodes:
        names, tooltip = _meaning(node.text, is_tag, glossary)
        node.tooltip = tooltip or node.tooltip
        if names and readable:
            node.text, node.notes = names[0], names[1:]
    return root


def readable_tree(tree: Tree, *, in_brackets: bool) -> Tree:
    """Return the tree as `explained` makes it readable. Outside brackets a function has a line."""
    built: list[Tree | str] = []
    for node in reversed(list(explained(tree_figure(tree, label_text), True).preorder())):
        children = [built.pop() for _ in node.children]
        if not node.children:
            built.append(node.text)
            continue
        names = [node.text, *node.notes]
        label = "-".join(names).replace(" ", "_") if in_brackets else "\n".join(names)
        is_empty = not (node.children[0].children or node.children[0].is_word)
        built.append(Tree(label, [] if is_empty else children))
    return built[0]


@lru_cache(maxsize=1 << 12)
def _meaning(label: str, is_tag: bool, glossary: Glossary | None) -> tuple[tuple[str, ...], str]:
    """Return the plain names of a label and its functions, and its tooltip, if it is known."""
    if glossary is None:
        return (), ""
    tag = glossary.tag(label) if is_tag else None
    glosses = [tag] if tag else glossary.phrase(label)
    lines = "".join(f"\n{gloss.name}: {gloss.explanation}" for gloss in glosses)
    return tuple(gloss.name for gloss in glosses), lines and label + lines


def _hide_chains(root: Figure, glossary: Glossary | None) -> None:
    wrappers = glossary.wrappers if glossary else frozenset()

    def is_phrase(node: Figure) -> bool:
        return bool(node.children) and not node.is_tag

    def is_bare(node: Figure) -> bool:
        """Return whether the node has no function, features, roof or highlight."""
        is_marked = node.matrices or node.has_roof or node.is_match
        names, _ = _meaning(node.text, False, glossary)
        return is_phrase(node) and len(names) < 2 and not is_marked

    for node in root.preorder():
        while node is not root and len(node.children) == 1 and is_bare(node.children[0]):
            node.children = node.children[0].children
        for rank, child in enumerate(node.children):
            while child.text in wrappers and len(child.children) == 1 and is_bare(child):
                node.children[rank] = child = child.children[0]
