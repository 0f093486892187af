"""`nltk-tag parse`"""

import sys
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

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
from nltk_tag.errors import CoverageError, Error
from nltk_tag.grammar.tokens import Token
from nltk_tag.loading import load_parser
from nltk_tag.parser import ALGORITHMS, TAGParser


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
    algorithm: Annotated[str, typer.Option(help=f"One of {', '.join(ALGORITHMS)}.")] = "auto",
    max_time: MaxTime = None,
    encoding: Encoding = None,
) -> None:
    """Parse text given as arguments, in a file or on standard input.

    Example: nltk-tag parse --derivation "El gato duerme."
    """
    sys.set_int_max_str_digits(0)  # counts can be very long
    shown = "final" if features else "none"
    parser = load_parser(
        grammar, encoding=encoding, max_time=max_time, algorithm=algorithm, features=shown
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
            elif result.derivations[0].fallback:
                report(f"{place}: no whole parse was found; the tree gathers the best fragments")
            for line in render(result, format, derivation):
                print(line)
    raise typer.Exit(EXIT_NO_PARSE if failed else 0)


def _parse_one(parser: TAGParser, number: int, tokens: list[Token], k: int, count: bool) -> Result:
    try:
        if k == 1 and not count:
            found, total = list(islice(parser._pack(tokens, keep_all=False).derivations(), 1)), None
        else:
            forest = parser.forest(tokens)
            found, total = forest._distinct(k), forest.count() if count else None
    except Error as error:
        zero = 0 if count and isinstance(error, CoverageError) else None
        return Result(number, tokens, [], zero, str(error))
    words = " ".join(token.word for token in tokens)
    return Result(number, tokens, found, total, None if found else f"no parse for: {words}")
