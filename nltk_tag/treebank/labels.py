"""Node labels that also carry a grammatical function."""

import re

from nltk.tree import Tree

CONTINUATION = "continuation"
"""The function of each part of a split multiword but the first."""


class Label(str):
    """A category that equals its plain text, with the treebank's function beside it."""

    function: str

    def __new__(cls, category: str, function: str = "") -> "Label":
        label = super().__new__(cls, category)
        label.function = function
        return label


def split_label(label: object) -> tuple[str, list[str]]:
    """The category and functions of a `Label`, or of a label such as `NP-SBJ-1`."""
    if isinstance(label, Label):
        return str(label), [label.function] if label.function else []
    text = str(label)
    if text.startswith("-"):
        return text, []
    category, *functions = re.split("[-=]", text)
    return category, [function for function in functions if not function.isdigit()]


def is_preterminal(node: Tree | str) -> bool:
    return isinstance(node, Tree) and len(node) == 1 and not isinstance(node[0], Tree)
