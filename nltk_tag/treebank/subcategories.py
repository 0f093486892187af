"""Refined labels, so that a modifier's probability depends on more than its host's category."""

from nltk.tree import Tree

from nltk_tag.treebank.heads import HeadRules
from nltk_tag.treebank.labels import Label, is_preterminal, split_label


def with_subcategories(tree: Tree, rules: HeadRules) -> Tree:
    """`NP^VP_N_mr` is an NP in a VP, headed by a noun: a modifier, with another to its right.

    The other letters are h for a head, a for an argument, and c where a modifier has the phrase's
    own category. An argument has no further letters, since they would multiply the trees that
    take it. A head also names its grandparent, which is in the same tree: `NP^NP+VP_N_h`.
    """
    top: list[Tree] = []
    pending = [(tree, "", "", top)]
    for node, parent, role, siblings in pending:
        if not isinstance(node, Tree) or is_preterminal(node) or not node:
            siblings.append(node)
            continue
        category, (head, arguments) = rules.category(node), rules.roles(node, range(len(node)))
        roles = [
            "h" if each == head else "a" if each in arguments else "m" for each in range(len(node))
        ]
        modifiers = [
            rules.category(child) for child, own in zip(node, roles, strict=True) if own == "m"
        ]
        marks = "r" * ("m" in roles[head:]) + "c" * (category in modifiers) if role != "a" else ""
        below = rules.category(node[head])[: 1 if is_preterminal(node[head]) else None]
        function = "-".join(split_label(node.label())[1])
        siblings.append(
            copy := Tree(Label(f"{node.label()}^{parent}_{below}_{role}{marks}", function), [])
        )
        lineage = f"{category}+{parent.partition('+')[0]}"
        pending += [
            (child, lineage if own == "h" else category, own, copy)
            for child, own in zip(node, roles, strict=True)
        ]
    return top[0]
