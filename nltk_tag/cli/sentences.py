"""Lines of input as sentences of tokens."""

import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from nltk_tag.errors import InputError
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.grammar.tokens import Token, split_words
from nltk_tag.scoring.model import Model
from nltk_tag.text import decode, read_text

Splitter = Callable[[str], list[list[Token]]]


def read_lines(
    texts: list[str], file: Path | None, encoding: str | None
) -> Iterator[tuple[str, str]]:
    """Each line that is not blank, with the name of its place."""
    if texts and file:
        raise InputError("give either text or --input, not both")
    lines: Iterable[str]
    if texts:
        # Words typed without quotes are one sentence.
        loose = all(len(text.split()) == 1 for text in texts)
        name, lines = "argument ", map(_from_argument, [" ".join(texts)] if loose else texts)
    elif file and str(file) != "-":
        name, lines = f"{file}:", read_text(file, encoding).split("\n")
    elif sys.stdin.isatty():
        name, lines = "line ", sys.stdin
    else:
        name, lines = "line ", decode(sys.stdin.buffer.read(), "the input", encoding).split("\n")
    return ((f"{name}{number}", line) for number, line in enumerate(lines, 1) if line.strip())


def _from_argument(text: str) -> str:
    """Bytes that the locale cannot decode are read as a file's would be."""
    return decode(text.encode(errors="surrogateescape"), "an argument")


def splitter_for(grammar: Grammar, tokenized: bool, tagged: bool) -> Splitter:
    if tagged:
        return lambda line: [[_tagged(item) for item in line.split()]]
    if tokenized:
        return lambda line: [[Token(word) for word in line.split()]]
    if isinstance(grammar, Model) or grammar.tagger:
        from spacy_tag.tokenizer import sentence_splitter

        return sentence_splitter()
    return lambda line: [list(map(Token, split_words(line, grammar._knows_word)))]


def _tagged(item: str) -> Token:
    word, _, tag = item.rpartition("/")
    return Token(word, tag) if word and tag else Token(item)
