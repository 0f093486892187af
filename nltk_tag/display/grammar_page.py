"""A page to browse a grammar's trees. Only those that are picked or listed enter the document."""

import json
from collections import defaultdict
from collections.abc import Sequence

from nltk_tag.display import pages
from nltk_tag.display.exports import to_svg
from nltk_tag.display.svg import escape
from nltk_tag.grammar.base import Grammar
from nltk_tag.grammar.trees import ElementaryTree

MOST_FORMS = 20_000
"""With more inflected words than this, the search knows only their lemmas."""

_SCRIPTS = "pictures.js", "grammar.js"
_PICTURES = '<div class="with-features"></div><div class="without-features"></div>'


def grammar_page(name: str, grammar: Grammar, report: Sequence[str]) -> str:
    summary = f"<details{' open' * (len(report) < 8)}><summary>{escape(report[0])}</summary>"
    summary += f"<pre>{escape(chr(10).join(report[1:]))}</pre></details>"
    if grammar._written:
        summary += (
            f"<details><summary>Its text</summary><pre>{escape(grammar.tostring())}</pre></details>"
        )
    families = defaultdict(list)
    for family, members in grammar.families.items():
        for member in members:
            families[member].append(family)
    words: dict[str, dict[str, None]] = defaultdict(dict)
    for entry in grammar.lexicon.entries:
        words[entry.target][
            " ".join(each.word or each.lemma or f"/{each.tag}" for each in entry.anchors)
        ] = None
    trees = [
        {
            "name": tree.name,
            "role": tree.role,
            "weight": tree.weight,
            "families": families[tree.name],
            "labels": list(dict.fromkeys(str(node.label) for node in tree.nodes if node.label)),
            "svg": to_svg(tree),
            "bare": to_svg(tree, features=False) if _has_features(tree) else None,
        }
        for tree in grammar.trees.values()
    ]
    forms = grammar.lexicon.forms if len(grammar.lexicon.forms) <= MOST_FORMS else {}
    lemmas = [
        [word.lower(), [each.lemma for each in own if each.lemma]] for word, own in forms.items()
    ]
    data = {
        "trees": trees,
        "lemmas": lemmas,
        "words": [[target, list(own)] for target, own in words.items()],
    }
    # In a script element, only `<` could end the data.
    text = json.dumps(data, ensure_ascii=False).replace("<", r"\u003c")
    return (
        f"{pages.start(name, *_SCRIPTS)}{summary}"
        '<div class="browser"><nav><input type="search" aria-label="Search" autofocus '
        'placeholder="Name, family, label or word"><p id="count"></p><ul id="trees"></ul></nav>'
        '<main><h2></h2><p id="about"></p><p id="words"></p>'
        '<label><input type="checkbox" class="features" checked> Features</label>'
        f"{pages.figure('Elementary tree', _PICTURES)}</main></div>"
        f'<script type="application/json" id="data">{text}</script>{pages.end(*_SCRIPTS)}'
    )


def _has_features(tree: ElementaryTree) -> bool:
    return any(node.top is not None or node.bottom is not None for node in tree.nodes)
