"""A page of scores by length and label, with the worst sentences beside their gold trees."""

from collections import Counter
from collections.abc import Mapping, Sequence

from nltk.tree import Tree

from nltk_tag.display import pages
from nltk_tag.display.figures import WRONG, Figure, Picture
from nltk_tag.display.plain_labels import explained
from nltk_tag.display.svg import draw, escape
from nltk_tag.display.tree_figures import tree_figure
from nltk_tag.treebank.bracket_scores import Bracket, Bracketing, Tally
from nltk_tag.treebank.scores import Compared, Scores


def score_page(title: str, scores: Scores) -> str:
    by_use = sorted(scores.by_label.items(), key=lambda pair: (-pair[1].gold, pair[0]))
    worst = "".join(map(_comparison, scores.worst())) or "<p>Every tree is right.</p>"
    return (
        f'{pages.start(title)}<div class="tables">'
        f"{_table('Length', 'Sentences', scores.lengths() | {'all': scores.total()})}"
        f"{_table('Label', 'Gold', dict(by_use))}</div>"
        "<h2>The sentences with most errors</h2><p>A red phrase is not in the other tree.</p>"
        f"{worst}{pages.end()}"
    )


def _table(kind: str, counted: str, rows: Mapping[str, Tally]) -> str:
    def row(name: str, tally: Tally) -> str:
        own = tally.scores()
        cells = [f"{tally.sentences or tally.gold:,}"]
        cells += [f"{100 * own[each]:.1f}" for each in ("precision", "recall", "f1")]
        cells.append(f'<div class="bar"><div style="width:{100 * own["f1"]:.1f}%"></div></div>')
        return f"<tr><th>{escape(name)}</th>{''.join(f'<td>{each}</td>' for each in cells)}</tr>"

    header = "".join(
        f"<th>{each}</th>" for each in (kind, counted, "Precision", "Recall", "F1", "")
    )
    return f"<table><tr>{header}</tr>{''.join(row(*pair) for pair in rows.items())}</table>"


def _comparison(each: Compared) -> str:
    gold, found = (Bracketing.of_all(trees).phrases for trees in ([each.gold], each.found))
    missing = '<pre class="failure">No parse.</pre>'
    return (
        f'<section><p class="words">{escape(" ".join(each.gold.leaves()))}</p>'
        f"<p>Sentence {each.number:,}: F1 {100 * each.tally.scores()['f1']:.1f}</p>"
        f'<div class="panes"><figure><figcaption>Gold</figcaption>{_marked([each.gold], found)}'
        f"</figure><figure><figcaption>Found</figcaption>"
        f"{_marked(each.found, gold) if each.found else missing}</figure></div></section>"
    )


def _marked(trees: Sequence[Tree], other: Counter[Bracket]) -> str:
    roots, unmatched, offset = list(map(tree_figure, trees)), Counter(other), 0
    pending: list[tuple[Figure, int | None]] = [(root, None) for root in reversed(roots)]
    while pending:
        node, start = pending.pop()
        if node.is_word:
            offset += len("".join(node.text.split()))
        elif start is None:
            pending += [(node, offset), *((child, None) for child in reversed(node.children))]
        elif (
            node.children
            and node not in roots
            and [child.is_word for child in node.children] != [True]
        ):
            unmatched[node.text, start, offset] -= 1
            if unmatched[node.text, start, offset] < 0 and start < offset:
                node.colour, node.is_bold = WRONG, True
    return draw(Picture([explained(root, readable=False) for root in roots]))
