"""Within one phrase: which child is the head, and how each of the others is attached."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from nltk_tag.analysis.ud.rules import Node, Rules

Arc = tuple[int, int, str]
"""The index of a child, that of the child that it depends on, and the relation."""
_EDGE = frozenset(["edge"])
"""The traits of what is before the first child and after the last."""


class Attachments(NamedTuple):
    head: int
    arcs: tuple[Arc, ...]
    phrase: Node


@lru_cache(maxsize=1 << 15)
def attach(rules: Rules, label: Node, *children: Node) -> Attachments:
    """Apply the rules to a phrase. `label` has the traits of its category and functions."""
    head, arcs = _choose_arcs(rules, label, children) if len(children) > 1 else (0, [])
    traits = {*label.traits, *children[head].inherited}
    for child, host, relation in arcs:
        if host == head:
            traits.update(children[child].as_dependent, ("+" + relation,))
    return Attachments(head, tuple(arcs), rules.node(rules.traits.intersection(traits)))


def _choose_arcs(rules: Rules, label: Node, children: Sequence[Node]) -> tuple[int, list[Arc]]:
    required = forbidden = 0
    for child in children:
        required |= child.as_required
        forbidden |= child.as_forbidden
    possible, edge = label.as_phrase & required & ~forbidden, rules.node(_EDGE)
    fitting = [
        possible & child.as_child & previous.as_previous & following.as_next
        for previous, child, following in zip(
            (edge, *children), children, (*children[1:], edge), strict=False
        )
    ]
    hosts, conjuncts = _coordinate(children)
    head = _choose_head(rules, children, fitting, hosts)
    chosen = {}
    for at in range(len(children)):
        if at != head and at not in conjuncts:
            host = hosts.get(at, head)
            side = rules.on_left if at < host else rules.on_right
            fits = fitting[at] & children[host].as_head & side & rules.relation_rules
            chosen[at] = rules.rules[(fits & -fits).bit_length() - 1]
    arcs = [(at, hosts[at], "conj") for at in conjuncts]
    for at, rule in chosen.items():
        host = hosts.get(at, head)
        if "to" in rule:
            # A child passes over those that lean on a sister themselves, so there is no cycle.
            is_next = rule["to"] == "next"
            passed = ("next",) if is_next else ("next", "previous")
            for sister in range(at + 1, len(children)) if is_next else range(at - 1, -1, -1):
                leans = sister in chosen and chosen[sister].get("to") in passed
                if not (leans or children[sister].is_punctuation):
                    host = sister
                    break
        arcs.append((at, host, rule["as"]))
    return head, _without_crossing_marks(arcs, head)


def _without_crossing_marks(arcs: list[Arc], head: int) -> list[Arc]:
    """Attach a mark that is under another arc, and whose host is not, to that arc's dependent."""
    spans = [
        (abs(child - host), min(child, host), max(child, host), child)
        for child, host, relation in arcs
        if relation != "punct" and host != head
    ]
    for index, (mark, host, relation) in enumerate(arcs if spans else ()):
        if relation == "punct":
            over = [span for span in spans if span[1] < mark < span[2]]
            if over and not min(over)[1] <= host <= min(over)[2]:
                arcs[index] = mark, min(over)[3], relation
    return arcs


def _choose_head(
    rules: Rules, children: Sequence[Node], fitting: list[int], taken: dict[int, int]
) -> int:
    """Return the first child that fits the best rule, or the last if the rule says so."""
    candidates = [
        at for at, child in enumerate(children) if not (child.is_punctuation or at in taken)
    ]
    fits = 0
    for at in candidates:
        fits |= fitting[at] & rules.head_rules
    if not (best := fits & -fits):
        return candidates[0] if candidates else 0
    if rules.rules[best.bit_length() - 1].get("last"):
        candidates.reverse()
    return next(at for at in candidates if fitting[at] & best)


def _coordinate(children: Sequence[Node]) -> tuple[dict[int, int], list[int]]:
    """Find like children that are coordinated.

    Returns:
        The host of each child after the first conjunct, up to the last, and the later conjuncts.
        These depend on the first, and what stands between two conjuncts on the second.
    """
    hosts: dict[int, int] = {}
    conjuncts: list[int] = []
    for at, child in enumerate(children):
        if not child.is_coordinator or at in hosts or not (pair := _like_pair(children, at, hosts)):
            continue
        members, classes = list(pair), children[pair[1]].conjunct_classes
        if pair[0] in conjuncts:
            first = hosts[pair[0]]
        else:
            for earlier in range(pair[0] - 1, -1, -1):
                sister = children[earlier]
                if sister.is_punctuation:
                    continue
                is_listed = sister.is_separator or children[earlier + 1].is_separator
                if earlier in hosts or not (sister.conjunct_classes & classes and is_listed):
                    break
                members.insert(0, earlier)
            first = members[0]
        for previous, member in pairwise(members):
            hosts |= dict.fromkeys(range(previous + 1, member), member) | {member: first}
            conjuncts.append(member)
    return hosts, conjuncts


def _like_pair(children: Sequence[Node], at: int, taken: dict[int, int]) -> tuple[int, int] | None:
    """Return the nearest two children of one class on either side of a coordinator."""
    for left in range(at - 1, max(at - 4, -1), -1):
        for right in range(at + 1, min(at + 6, len(children))):
            if children[left].conjunct_classes & children[right].conjunct_classes:
                return left, right
        if left in taken:
            break
    return None
