"""Grammatical functions, from an averaged perceptron over a derivation's attachments."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from nltk.tree import Tree
from numpy.typing import NDArray

from nltk_tag.grammar.derivation import Derivation
from nltk_tag.grammar.trees import ElementaryTree, Kind
from nltk_tag.scoring.inventory import numbered
from nltk_tag.treebank.labels import is_preterminal

EPOCHS = 5
LEAST_USES = 3
LEAST_SHARE = 0.05
"""Phrases are labelled only under categories where this share of them has a function."""


@dataclass(frozen=True)
class FunctionLabeller:
    names: list[str]
    """The first is "", for no function."""
    hosts: list[str]
    cues: list[str]
    weights: NDArray[np.float32]
    """A row for unknown cues, then one for each cue; a column for each name."""

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {cue: row for row, cue in enumerate(self.cues, 1)}

    def label(self, derivation: Derivation) -> dict[int, str]:
        """The function of each phrase that has one, by its head word."""
        found, row = dict(_phrases(derivation, self.hosts)), self._rows.get
        if not found:
            return {}
        rows = [[row(cue, 0) for cue in cues] for cues in found.values()]
        best = self.weights[rows].sum(axis=1).argmax(axis=1).tolist()
        return {word: self.names[each] for word, each in zip(found, best, strict=True) if each}

    def mark(self, derivation: Derivation) -> Derivation:
        """With labels such as `sn-suj`."""
        functions = self.label(derivation)
        steps = (
            step._replace(tree=_marked(step.tree, functions[step.head]))
            if step.head in functions
            else step
            for step in derivation.steps
        )
        return replace(derivation, steps=tuple(steps))


def train_functions(
    trees: Sequence[Tree], derivations: Sequence[Derivation], seed: int
) -> FunctionLabeller | None:
    """None if the treebank has no functions."""
    golds = list(map(gold_functions, trees, derivations))
    by_host: dict[str, list[bool]] = defaultdict(list)
    for derivation, gold in zip(derivations, golds, strict=True):
        for word, (_, _, host, _) in _attachments(derivation).items():
            by_host[host].append(word in gold)
    hosts = sorted(host for host, seen in by_host.items() if sum(seen) >= LEAST_SHARE * len(seen))
    examples = [
        (cues, gold.get(word, ""))
        for derivation, gold in zip(derivations, golds, strict=True)
        for word, cues in _phrases(derivation, hosts)
    ]
    if not examples:
        return None
    uses = Counter(cue for cues, _ in examples for cue in cues)
    rows = numbered(["", *(cue for cue, count in uses.items() if count >= LEAST_USES)])
    names = numbered(sorted({"", *(name for _, name in examples)}))
    coded = [
        (np.array([rows[cue] for cue in cues if cue in rows], int), names[name])
        for cues, name in examples
    ]
    weights = _averaged_perceptron(coded, (len(rows), len(names)), random.Random(seed))
    used = [row for row in range(1, len(rows)) if np.abs(weights[row]).max() > 0.5]
    cues = list(rows)
    return FunctionLabeller(list(names), hosts, [cues[row] for row in used], weights[[0, *used]])


def _averaged_perceptron(
    examples: list[tuple[NDArray[np.int64], int]], shape: tuple[int, int], rng: random.Random
) -> NDArray[np.float32]:
    weights, overstated = np.zeros(shape), np.zeros(shape)
    order = [each for _ in range(EPOCHS) for each in rng.sample(examples, len(examples))]
    for time, (rows, right) in enumerate(order):
        if (guess := weights[rows].sum(axis=0).argmax()) != right:
            for column, change in ((right, 1), (guess, -1)):
                weights[rows, column] += change
                overstated[rows, column] += change * time / len(order)
    return (weights - overstated).astype(np.float32)


def gold_functions(tree: Tree, derivation: Derivation) -> dict[int, str]:
    """By head word, for a treebank's tree and the derivation that was cut from it."""
    heads = [each.head for each in derivation.dependencies()]
    found: dict[int, str] = {}
    pending = [(tree, 0)]
    for node, start in pending:
        end = start
        for child in node:
            if isinstance(child, Tree) and not is_preterminal(child):
                pending.append((child, end))
            end += len(child.leaves()) if isinstance(child, Tree) else 1
        if function := getattr(node.label(), "function", ""):
            words = range(start, end)
            found.setdefault(next(word for word in words if heads[word] not in words), function)
    return found


def _phrase_node(tree: ElementaryTree) -> int:
    """A sister tree's root is its host, and its own phrase is one level down."""
    return 0 if tree.role != "sister" else 2 if tree.nodes[1].kind is Kind.SISTERS else 1


def _attachments(derivation: Derivation) -> dict[int, tuple[int, str, str, bool]]:
    """By the word that heads a phrase: its head, label, host, and whether it is an argument."""
    steps, found = derivation.steps, {}
    for tree, positions, operation, parent, address, _ in steps:
        if parent is not None and positions and steps[parent].positions:
            node, above = tree.nodes[_phrase_node(tree)], steps[parent]
            if node.arity:
                is_argument = operation == "substitution"
                host = above.tree.nodes[above.tree.node_at(address[:-1])] if is_argument else tree
                found[positions[0]] = above.positions[0], node.label, host.label, is_argument
    return found


def _phrases(derivation: Derivation, hosts: Sequence[str]) -> Iterator[tuple[int, list[str]]]:
    """The head word and cues of each phrase under one of `hosts`."""
    tokens, attachments = derivation.tokens, _attachments(derivation)
    dependents: dict[int, list[int]] = {}
    for word in sorted(attachments):
        dependents.setdefault(attachments[word][0], []).append(word)
    for head, words in dependents.items():
        own = [word for word in words if attachments[word][2] in hosts]
        if not own:
            continue
        verb, verb_tag = tokens[head].word.lower(), tokens[head].tag or ""
        stem, before = (
            verb[: max(3, min(5, len(verb) - 2))],
            tokens[head - 1].word.lower() if head else "",
        )
        frame = " ".join(
            attachments[word][1] + "<>"[word > head]
            for word in own
            if attachments[word][3] or attachments[word][1].startswith("morf")
        )
        arguments = 0
        for word in own:
            _, label, host, is_argument = attachments[word]
            text, tag = tokens[word].word.lower(), tokens[word].tag or ""
            below = dependents.get(word, [word])
            first, last = tokens[below[0]], tokens[below[-1]]
            role = f"{label} {is_argument:d}{word > head:d}"
            arguments += is_argument
            yield (
                word,
                [
                    f"a {role} {host}",
                    f"b {role} {text}",
                    f"c {role} {tag} {verb_tag}",
                    f"d {role} {stem}",
                    f"e {label} {text} {stem}",
                    f"f {role} {frame} {arguments}",
                    f"g {role} {verb}",
                    f"h {role} {first.word.lower()}",
                    f"i {label} {text} {last.word.lower()}",
                    f"j {role} {text} {last.tag}",
                    f"k {role} {before}",
                    f"l {role} {stem} {frame}",
                    f"m {role} {first.tag} {verb_tag[2:]}",
                ],
            )


@lru_cache(maxsize=1 << 12)
def _marked(tree: ElementaryTree, function: str) -> ElementaryTree:
    nodes, index = list(tree.nodes), _phrase_node(tree)
    nodes[index] = nodes[index]._replace(label=f"{nodes[index].label}-{function}")
    return replace(tree, nodes=tuple(nodes))
