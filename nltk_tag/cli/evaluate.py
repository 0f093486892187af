"""`nltk-tag evaluate`"""

import json
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Annotated

import typer
from nltk.tree import Tree

from nltk_tag.cli.common import (
    DEFAULT_GRAMMAR,
    GrammarName,
    Limit,
    MaxTime,
    Split,
    SplitOption,
    Treebank,
    read_treebank,
    track,
)
from nltk_tag.grammar.derivation import Derivation
from nltk_tag.grammar.tokens import as_tokens
from nltk_tag.loading import load_parser
from nltk_tag.parser import TAGParser
from nltk_tag.treebank.brackets import Bracketing, Tally
from nltk_tag.treebank.text import running_text

_LENGTHS = {"1-10": 10, "11-20": 20, "21-40": 40, "41-60": 60, "61+": float("inf")}
_HEADINGS = "Precision", "Recall", "F1", "Exact", "Coverage", "Tags"
_BATCH = 64

_Outcome = Callable[[], tuple[Bracketing, bool]]
"""A sentence's brackets and whether it parsed whole, put off so that scoring is not timed."""


def evaluate(
    treebank: Treebank,
    grammar: GrammarName = DEFAULT_GRAMMAR,
    split: SplitOption = Split.dev,
    gold_tags: Annotated[
        bool, typer.Option("--gold-tags", help="Start from the treebank's words and tags.")
    ] = False,
    gold_words: Annotated[
        bool, typer.Option("--gold-words", help="Start from the treebank's words.")
    ] = False,
    limit: Limit = None,
    max_time: MaxTime = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the scores as JSON.")] = False,
) -> None:
    """Score a grammar against a treebank, from raw text unless told otherwise.

    Example: nltk-tag evaluate ancora-3.0.1es.tar.xz --split dev
    """
    parser = load_parser(grammar, max_time=max_time)
    trees = read_treebank(treebank, split, limit)
    if gold_tags or gold_words:
        outcomes = _from_tokens(parser, trees, gold_tags)
    else:
        outcomes = _from_text(parser, trees, max_time)
    started = time.perf_counter()
    parsed = list(track(outcomes, "Parsing", len(trees)))
    seconds = time.perf_counter() - started

    rows: dict[str, Tally] = defaultdict(Tally)
    for tree, outcome in zip(trees, parsed, strict=True):
        tally = Tally.compare(Bracketing.of(tree), *outcome())
        rows[next(name for name, most in _LENGTHS.items() if tally.words <= most)] += tally
    total = sum(rows.values(), Tally())
    by_length = {name: rows[name] for name in _LENGTHS if name in rows}
    if as_json:
        lengths = {name: _summary(tally) for name, tally in by_length.items()}
        speed = {"words_per_second": total.words / seconds}
        print(json.dumps(_summary(total) | speed | {"by_length": lengths}))
        return
    print(f"{'Length':8}{'Sentences':>10}" + "".join(f"{name:>10}" for name in _HEADINGS))
    for name, tally in (by_length | {"all": total}).items():
        figures = "".join(f"{100 * score:10.2f}" for score in tally.scores().values())
        print(f"{name:8}{tally.sentences:10}{figures}")
    print(f"\n{total.words:,} words in {seconds:.1f} s: {total.words / seconds:,.0f} words/s")


def _from_tokens(parser: TAGParser, trees: Sequence[Tree], tagged: bool) -> Iterator[_Outcome]:
    for start in range(0, len(trees), _BATCH):
        batch = trees[start : start + _BATCH]
        sentences = [as_tokens(tree.pos() if tagged else tree.leaves()) for tree in batch]
        yield from (partial(_brackets, result) for result in parser._best_derivations(sentences))


def _brackets(result: object) -> tuple[Bracketing, bool]:
    if not isinstance(result, Derivation):
        return Bracketing(Counter(), set()), False
    return Bracketing.of(result.derived_tree()), not result.fallback


def _from_text(
    parser: TAGParser, trees: Sequence[Tree], max_time: float | None
) -> Iterator[_Outcome]:
    from spacy_tag.scoring import bracketing
    from spacy_tag.tokenizer import text_parser

    docs = text_parser(parser.grammar(), max_time)([running_text(each.leaves()) for each in trees])
    return (partial(bracketing, doc) for doc in docs)


def _summary(tally: Tally) -> dict[str, object]:
    return {"sentences": tally.sentences, "words": tally.words, **tally.scores()}
