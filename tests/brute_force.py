"""Every derivation of a small TAG, straight from the definitions. It shares no product code."""

from functools import cache
from typing import NamedTuple

from hypothesis import strategies as st


class N(NamedTuple):
    """kind is one of: inner, word, empty, site, foot, sisters."""

    kind: str
    label: str = ""
    children: tuple = ()
    constraint: str = ""
    allowed: tuple | None = None
    features: str = ""


def walk(node, address=()):
    yield address, node
    for rank, child in enumerate(node.children, 1):
        yield from walk(child, (*address, rank))


def has(node, kind):
    return any(below.kind == kind for _, below in walk(node))


def write(node):
    if node.kind in ("word", "empty", "sisters"):
        return {"word": f"'{node.label}'", "empty": "ε", "sisters": "..."}[node.kind]
    text = node.label + {"inner": "", "site": "↓", "foot": "*"}[node.kind]
    text += node.constraint and f"@{node.constraint}"
    text += "" if node.allowed is None else "{" + ",".join(node.allowed) + "}"
    text += node.features
    return f"({text} {' '.join(map(write, node.children))})" if node.children else text


def grammar_text(trees, simultaneous=False, weights=None):
    lines = ["%start S"] + ["%adjunction simultaneous"] * simultaneous
    for name, tree in trees.items():
        lines.append(f"{name}: {write(tree)}" + (f" [{weights[name]}]" if weights else ""))
    return "\n".join(lines)


def head_rank(node):
    for kind in ("foot", "word"):
        for rank, child in enumerate(node.children):
            if has(child, kind):
                return rank
    return 0


def derivations(trees, most_steps, simultaneous=False):
    """Each is (name, attachments); an attachment is (address, operation, slot, derivation)."""
    role = {
        name: "auxiliary" if has(tree, "foot") else "sister" if has(tree, "sisters") else "initial"
        for name, tree in trees.items()
    }

    def fitting(node, wanted):
        return tuple(
            name
            for name, tree in trees.items()
            if role[name] == wanted and tree.label == node.label and node.constraint != "NA"
            if node.allowed is None or name in node.allowed
        )

    def openings(name):
        """Where trees attach, which trees, and the least and most of them."""
        for address, node in walk(trees[name]):
            if node.kind == "site":
                yield (address, "substitution", 0), fitting(node, "initial"), 1, 1
            if node.kind not in ("inner", "foot") or (role[name] == "sister" and not address):
                continue
            least = int(node.constraint == "OA")
            if simultaneous and role[name] == "auxiliary" and (not address or node.kind == "foot"):
                yield (address, "adjunction", 0), (), least, 0
                continue
            most = most_steps if simultaneous else 1
            yield (address, "adjunction", 0), fitting(node, "auxiliary"), least, most
            for slot in range(len(node.children) + 1 if node.children else 0):
                side = -1 if slot <= head_rank(node) else 0
                sisters = fitting(node, "sister")
                names = tuple(n for n in sisters if trees[n].children[side].kind == "sisters")
                yield (address, "sister-adjunction", slot), names, 0, most_steps

    @cache
    def of_size(name, size):
        return [(name, attached) for attached in fill(tuple(openings(name)), size - 1)]

    @cache
    def fill(remaining, size):
        if not remaining:
            return [()] if size == 0 else []
        (place, names, least, most), *rest = remaining
        found = list(fill(tuple(rest), size)) if least <= 0 else []
        for own in range(1, size + 1 if most else 0):
            for others in fill(((place, names, least - 1, most - 1), *rest), size - own):
                found += [((*place, one), *others) for name in names for one in of_size(name, own)]
        if len(found) > 3000:
            raise OverflowError
        return found

    starts = fitting(N("site", "S"), "initial")
    return [each for size in range(1, most_steps + 1) for s in starts for each in of_size(s, size)]


def derive(trees, derivation, excised=None):
    """The derived tree, as a list of nested (label, children) pairs."""
    name, attachments = derivation

    def attached(address, operation, slot=0):
        return [each[3] for each in attachments if each[:3] == (address, operation, slot)]

    def below(guest, hole=None):
        return derive(trees, guest, hole)

    def build(node, address):
        if node.kind == "site":
            return below(attached(address, "substitution")[0])
        if node.kind in ("word", "empty", "sisters"):
            return [node.label] if node.kind == "word" else []
        children = []
        for slot in range(len(node.children) + 1):
            for sister in attached(address, "sister-adjunction", slot):
                children += below(sister)[0][1]
            if slot < len(node.children):
                children += build(node.children[slot], (*address, slot + 1))
        result = excised if node.kind == "foot" else [(node.label, children)]
        for guest in reversed(attached(address, "adjunction")):
            result = below(guest, result)
        return result

    return build(trees[name], ())


def leaves(items):
    return tuple(
        w for item in items for w in ([item] if isinstance(item, str) else leaves(item[1]))
    )


def nested(tree):
    return tree if isinstance(tree, str) else (tree.label(), [nested(child) for child in tree])


def canonical(derivation):
    """Attachments sorted by place, with those at one place left in their order."""
    name, attachments = derivation
    ordered = sorted(attachments, key=lambda each: each[:3])
    return name, tuple((*each[:3], canonical(each[3])) for each in ordered)


def from_steps(steps, index=0):
    attachments = [
        (step.address, step.operation, step.slot, from_steps(steps, number))
        for number, step in enumerate(steps)
        if step.parent == index
    ]
    return canonical((steps[index].tree.name, attachments))


def random_trees(rng, lexical=False, sisters=False, features=lambda kind: ""):
    """A small grammar over the labels S and A and the words a and b."""
    labels = {f"b{number}": rng.choice("SSA") for number in range(rng.randint(1, 3))}
    labels |= {f"m{number}": rng.choice("SA") for number in range(rng.randint(1, 2) * sisters)}

    def marked(kind, label, children=()):
        names = tuple(n for n, root in labels.items() if root == label and rng.random() < 0.7)
        constraint = rng.choices(["", "NA", "OA", "SA"], [10, 6, 0.7, 2])[0]
        if constraint == "SA" and not names:
            constraint = "NA"
        listed = constraint == "SA" or (constraint == "OA" and names and rng.random() < 0.5)
        return N(
            kind, label, tuple(children), constraint, names if listed else None, features(kind)
        )

    def branch(depth):
        kind = rng.choices(["word", "empty", "site", "inner"], [6, 1.5, 1, 2 * bool(depth)])[0]
        if kind == "inner":
            return marked(
                kind, rng.choice("SA"), [branch(depth - 1) for _ in range(rng.randint(1, 2))]
            )
        if kind == "site":
            return N(kind, rng.choice("SA"), features=features(kind))
        return N(kind, rng.choice("ab") if kind == "word" else "")

    def around(middle, sides):
        left, right = ([branch(1)] * (side in sides and rng.random() < 0.8) for side in "lr")
        return [*left, middle, *right]

    def tree(name, label):
        if name[0] == "a":
            return marked("inner", label, [branch(2) for _ in range(rng.randint(1, 2))])
        if name[0] == "m":
            children = (branch(1), N("sisters"))[:: rng.choice([1, -1])]
            return N("inner", label, children, features=features("sister"))
        sides, spine = rng.choice(["l", "r", "lr", "lr"]), marked("foot", label)
        for _ in range(rng.randint(0, 2)):
            spine = marked("inner", rng.choice("SA"), around(spine, sides))
        return marked("inner", label, around(spine, sides))

    trees = {}
    for name, label in ({"a0": "S", "a1": rng.choice("SA"), "a2": "A"} | labels).items():
        trees[name] = tree(name, label)
        while lexical and not has(trees[name], "word"):
            trees[name] = tree(name, label)
    return trees


seeds = st.integers(0, 10**9)
