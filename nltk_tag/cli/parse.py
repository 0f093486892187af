"""`nltk-tag parse`"""

import sys
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from nltk_tag.algorithms import ALGORITHMS
from nltk_tag.cli.common import (
    DEFAULT_GRAMMAR,
    EXIT_NO_PARSE,
    Encoding,
    GrammarName,
    MaxTime,
    progress_bar,
    report,
)
from nltk_tag.cli.results import Format, Result, render
from nltk_tag.cli.sentences import read_lines, splitter_for
from nltk_tag.errors import CoverageError, Error, LimitError
from nltk_tag.grammar.tokens import Token
from nltk_tag.loading import load_parser
from nltk_tag.parser import TAGParser


def parse(
    text: Annotated[list[str] | None, typer.Argument(help="Text to parse.")] = None,
    grammar: GrammarName = DEFAULT_GRAMMAR,
    input: Annotated[
        Path | None, typer.Option("--input", "-i", help="Parse each line of this file.")
    ] = None,
    format: Annotated[Format, typer.Option("--format", "-f", help="Of the output.")] = Format.tree,
    derivation: Annotated[
        bool, typer.Option("--derivation", "-d", help="Show the derivation too.")
    ] = False,
    k_best: Annotated[
        int, typer.Option("--k-best", "-k", min=1, help="Show up to this many trees.")
    ] = 1,
    count: Annotated[bool, typer.Option("--count", help="Count the derivations.")] = False,
    tagged: Annotated[
        bool, typer.Option("--tagged", help="Each line is one sentence of word/tag pairs.")
    ] = False,
    tokenized: Annotated[
        bool, typer.Option("--tokenized", help="Each line is one sentence, split at spaces.")
    ] = False,
    features: Annotated[
        bool, typer.Option("--features", help="Show the final features of each node.")
    ] = False,
    functions: Annotated[
        bool, typer.Option("--functions", help="Show grammatical functions.")
    ] = False,
    algorithm: Annotated[str, typer.Option(help=f"One of {', '.join(ALGORITHMS)}.")] = "auto",
    trace: Annotated[int, typer.Option(min=0, help="Print new items (1) or all steps (2).")] = 0,
    explain: Annotated[bool, typer.Option(help="Say why a sentence has no parse.")] = True,
    max_time: MaxTime = None,
    encoding: Encoding = None,
) -> None:
    """Parse text given as arguments, in a file or on standard input.

    Example: nltk-tag parse --derivation "El gato duerme."
    """
    sys.set_int_max_str_digits(0)  # counts can be very long
    shown = "final" if features else "none"
    parser = load_parser(
        grammar,
        encoding=encoding,
        max_time=max_time,
        algorithm=algorithm,
        features=shown,
        trace=trace,
        functions=functions,
    )
    split = splitter_for(parser.grammar(), tokenized, tagged)
    lines = read_lines(text or [], input, encoding)
    sentences = ((place, tokens) for place, line in lines for tokens in split(line))
    failed = False
    # A bar would be torn by results on the same terminal.
    with progress_bar(shown=not text and not sys.stdout.isatty()) as bar:
        for number, (place, tokens) in enumerate(bar.track(sentences, description="Parsing"), 1):
            result = _parse_one(parser, number, tokens, k_best, count)
            if result.error:
                failed = True
                report(f"{place}: {result.error}")
                if explain and not result.gave_up:
                    report(_explanation(parser, tokens))
            elif result.derivations and result.derivations[0].fallback:
                report(f"{place}: no whole parse was found; the tree gathers the best fragments")
            for line in render(result, format, derivation):
                print(line)
    raise typer.Exit(EXIT_NO_PARSE if failed else 0)


def _parse_one(parser: TAGParser, number: int, tokens: list[Token], k: int, count: bool) -> Result:
    words = " ".join(token.word for token in tokens)
    failure = f"no parse for: {words}"
    try:
        if not parser._algorithm.gives_forests and k == 1 and not count:
            return Result(number, tokens, [], None, None if parser.recognize(tokens) else failure)
        if k == 1 and not count:
            found, total = (
                list(islice(next(parser._pack_all([tokens], False)).derivations(), 1)),
                None,
            )
        else:
            forest = parser.forest(tokens)
            found, total = forest._distinct(k), forest.count() if count else None
    except CoverageError as error:
        return Result(number, tokens, [], 0 if count else None, str(error))
    except Error as error:
        return Result(number, tokens, [], None, str(error), gave_up=True)
    return Result(number, tokens, found, total, None if found else failure)


def _explanation(parser: TAGParser, tokens: list[Token]) -> str:
    try:
        return str(parser.explain(tokens))
    except LimitError as error:
        return f"No explanation: {error}"
