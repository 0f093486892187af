"""`nltk-tag evaluate`"""

import json
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer
from nltk.tree import Tree

from nltk_tag.cli.common import (
    DEFAULT_GRAMMAR,
    Encoding,
    GrammarName,
    Limit,
    MaxTime,
    Split,
    SplitOption,
    Treebank,
    read_trees,
    track,
)
from nltk_tag.errors import InputError
from nltk_tag.grammar.derivation import Derivation
from nltk_tag.grammar.tokens import as_tokens
from nltk_tag.loading import load_parser
from nltk_tag.parser import TAGParser
from nltk_tag.treebank.brackets import Bracketing, Tally
from nltk_tag.treebank.evalb import evalb_bracketings
from nltk_tag.treebank.reading import read_with_gaps
from nltk_tag.treebank.text import running_text

_LENGTHS = {"1-10": 10, "11-20": 20, "21-40": 40, "41-60": 60, "61+": float("inf")}
_HEADINGS = "Precision", "Recall", "F1", "Exact", "Coverage", "Tags"
_BATCH = 64

_Outcome = Callable[[], tuple[Bracketing, bool]]
"""A sentence's brackets and whether it parsed whole, put off so that scoring is not timed."""


def evaluate(
    treebank: Treebank,
    grammar: GrammarName = DEFAULT_GRAMMAR,
    split: SplitOption = None,
    gold_tags: Annotated[
        bool, typer.Option("--gold-tags", help="Start from the treebank's words and tags.")
    ] = False,
    gold_words: Annotated[
        bool, typer.Option("--gold-words", help="Start from the treebank's words.")
    ] = False,
    predicted: Annotated[
        Path | None, typer.Option(help="Score this file's trees, in place of a grammar's.")
    ] = None,
    evalb: Annotated[bool, typer.Option("--evalb", help="Count brackets as evalb does.")] = False,
    limit: Limit = None,
    encoding: Encoding = None,
    max_time: MaxTime = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the scores as JSON.")] = False,
) -> None:
    """Score a grammar against a treebank, from raw text unless told otherwise.

    Example: nltk-tag evaluate ancora-3.0.1es.tar.xz --split dev
    """
    if evalb and not predicted:
        raise InputError("--evalb scores two files; give the other with --predicted")
    trees = read_trees(treebank, split, Split.dev, limit, encoding)
    if predicted:
        found = list(islice(read_with_gaps(predicted, "all", encoding), limit))
        _print_scores(_compare_files(trees, found, evalb), None, as_json)
        return
    parser = load_parser(grammar, max_time=max_time)
    if gold_tags or gold_words:
        outcomes = _from_tokens(parser, trees, gold_tags)
    else:
        outcomes = _from_text(parser, trees, max_time)
    started = time.perf_counter()
    parsed = list(track(outcomes, "Parsing", len(trees)))
    seconds = time.perf_counter() - started
    pairs = zip(trees, parsed, strict=True)
    _print_scores(
        (Tally.compare(Bracketing.of(tree), *outcome()) for tree, outcome in pairs),
        seconds,
        as_json,
    )


def _compare_files(trees: Sequence[Tree], found: Sequence[Tree], evalb: bool) -> Iterator[Tally]:
    if len(trees) != len(found):
        raise InputError(f"there are {len(trees)} gold trees and {len(found)} predicted ones")
    for number, pair in enumerate(zip(trees, found, strict=True), 1):
        gold, own = (" ".join(tree.leaves()) for tree in pair)
        if own and "".join(gold.split()) != "".join(own.split()):
            raise InputError(f"sentence {number} is {gold!r} in the treebank, but {own!r}")
        first, second = evalb_bracketings(*pair) if evalb else map(Bracketing.of, pair)
        yield Tally.compare(first, second, bool(own))


def _print_scores(tallies: Iterable[Tally], seconds: float | None, as_json: bool) -> None:
    rows: dict[str, Tally] = defaultdict(Tally)
    for tally in tallies:
        rows[next(name for name, most in _LENGTHS.items() if tally.words <= most)] += tally
    total = sum(rows.values(), Tally())
    by_length = {name: rows[name] for name in _LENGTHS if name in rows}
    if as_json:
        lengths = {name: _summary(tally) for name, tally in by_length.items()}
        speed = {"words_per_second": total.words / seconds} if seconds else {}
        print(json.dumps(_summary(total) | speed | {"by_length": lengths}))
        return
    print(f"{'Length':8}{'Sentences':>10}" + "".join(f"{name:>10}" for name in _HEADINGS))
    for name, tally in (by_length | {"all": total}).items():
        figures = "".join(f"{100 * score:10.2f}" for score in tally.scores().values())
        print(f"{name:8}{tally.sentences:10}{figures}")
    if seconds:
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
