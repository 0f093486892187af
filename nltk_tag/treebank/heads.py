"""Head rules: which child heads a phrase, and which of the others are arguments."""

import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from importlib import resources
from os import PathLike
from pathlib import Path

from nltk.tree import Tree

from nltk_tag.errors import InputError
from nltk_tag.text import read_text
from nltk_tag.treebank.labels import CONTINUATION, is_preterminal, split_label

_BUNDLED = resources.files("nltk_tag") / "data" / "heads"


@dataclass(frozen=True)
class HeadRules:
    heads: Mapping[str, Sequence[str]] = field(default_factory=dict)
    complements: Mapping[str, Mapping[str, Sequence[str]]] = field(default_factory=dict)
    argument_functions: Sequence[str] = ()
    punctuation: Sequence[str] = ()
    tag_prefix: int | None = None
    aliases: Mapping[str, str] = field(default_factory=dict)

    def word_class(self, tag: str) -> str:
        """The label of the anchor that takes words with this tag."""
        return tag[: self.tag_prefix].lower() if self.tag_prefix else tag

    def category(self, node: Tree | str) -> str:
        if not isinstance(node, Tree):
            return ""
        if is_preterminal(node):
            return self.word_class(str(node.label()))
        return self.known_as(split_label(node.label())[0])

    def known_as(self, category: str) -> str:
        """A refined category, such as `grup.nom.ms` or `S*`, follows the rules of its base."""
        if "^" in category[1:]:
            return self.known_as(split_label(category.partition("^")[0])[0])
        base = category.replace("*", "")
        while base and base not in self.heads and base not in self.aliases:
            base = base.rpartition(".")[0]
        return self.aliases.get(base, base) or category

    def head(self, phrase: Tree, candidates: Sequence[int]) -> int:
        """The head among the children at `candidates`.

        A child with a function depends on something, so it heads only as a last resort.
        """
        category = {index: self.category(phrase[index]) for index in candidates}
        words = [index for index in candidates if category[index] not in self.punctuation]
        whole = [index for index in words if CONTINUATION not in _functions(phrase[index])]
        plain = [index for index in whole if not _functions(phrase[index])]
        for pool in (plain, whole):
            for rule in self.heads.get(self.category(phrase), ()):
                wanted = rule.split()
                for index in reversed(pool) if wanted[:1] == ["<"] else pool:
                    if category[index] in wanted:
                        return index
        return (plain or whole or words or candidates)[0]

    def arguments(self, phrase: Tree, head: int) -> set[int]:
        """The children that are substituted; the others are modifiers."""
        found = {
            index
            for index, child in enumerate(phrase)
            if not is_preterminal(child)
            and any(function in self.argument_functions for function in _functions(child))
        }
        rule = self.complements.get(self.category(phrase))
        if rule and self.category(phrase[head]) in rule["after"]:
            following = range(head + 1, len(phrase))
            found.update([i for i in following if self.category(phrase[i]) in rule["take"]][:1])
        return found - {head}


def _functions(node: Tree | str) -> list[str]:
    return split_label(node.label())[1] if isinstance(node, Tree) else []


def head_rules_for(trees: Sequence[Tree], source: str | PathLike[str] | None = None) -> HeadRules:
    """The rules at `source`; else the bundled ones that fit; else rules derived from `trees`."""
    bundled = {file.name.removesuffix(".toml"): file for file in _BUNDLED.iterdir()}
    if source is not None:
        file = bundled.get(str(source))
        return _parse(file.read_text("utf-8") if file else read_text(Path(source)), str(source))
    categories = Counter(split_label(phrase.label())[0] for phrase in _phrases(trees))
    for name, file in sorted(bundled.items()):
        rules = _parse(file.read_text("utf-8"), name)
        known = (count for each, count in categories.items() if rules.known_as(each) in rules.heads)
        if sum(known) > 0.8 * categories.total():
            return rules
    return _derive(trees)


@lru_cache(maxsize=8)
def _parse(text: str, name: str) -> HeadRules:
    def is_names(value: object) -> bool:
        return isinstance(value, list | tuple) and all(isinstance(item, str) for item in value)

    try:
        rules = HeadRules(**tomllib.loads(text))
        lists = [rules.argument_functions, rules.punctuation, *rules.heads.values()]
        lists.append(list(rules.aliases.values()))
        lists += [rule[key] for rule in rules.complements.values() for key in ("after", "take")]
    except (tomllib.TOMLDecodeError, TypeError, KeyError, AttributeError) as error:
        raise InputError(f"{name} does not hold head rules: {error}") from error
    if not all(map(is_names, lists)) or not isinstance(rules.tag_prefix, int | None):
        raise InputError(f"{name}: tag_prefix must be a number, and each rule a list of strings")
    return rules


def _derive(trees: Sequence[Tree]) -> HeadRules:
    """Rank each phrase's children by how many phrases of that category have one."""
    plain = HeadRules()
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for phrase in _phrases(trees):
        seen[plain.category(phrase)].update(sorted({plain.category(child) for child in phrase}))
    heads = {parent: [child for child, _ in found.most_common()] for parent, found in seen.items()}
    marks = {child for found in seen.values() for child in found if not child.isalnum()}
    return HeadRules(heads, punctuation=[mark for mark in marks if not any(map(str.isalnum, mark))])


def _phrases(trees: Sequence[Tree]) -> Iterator[Tree]:
    pending = list(trees)
    while pending:
        node = pending.pop()
        if isinstance(node, Tree) and not is_preterminal(node):
            yield node
            pending.extend(node)
