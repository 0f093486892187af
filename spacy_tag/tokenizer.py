"""spaCy's Spanish tokenizer, for the command line."""

from collections.abc import Callable, Iterable, Iterator

import spacy
from spacy.tokens import Doc

from nltk_tag.grammar.grammar import Grammar
from nltk_tag.grammar.tokens import Token
from spacy_tag.component import TagParser
from spacy_tag.sentences import ensure_sentences


def sentence_splitter() -> Callable[[str], list[list[Token]]]:
    tokenizer = spacy.blank("es").tokenizer

    def split(text: str) -> list[list[Token]]:
        doc = tokenizer(text.strip())
        ensure_sentences(doc)
        return [[Token(each.text) for each in span if not each.is_space] for span in doc.sents]

    return split


def text_parser(
    grammar: Grammar, max_time: float | None
) -> Callable[[Iterable[str]], Iterator[Doc]]:
    """What `spacy.blank("es")` with the component does to texts."""
    tokenizer = spacy.blank("es").tokenizer
    component = TagParser("tag_parser", grammar, max_time=max_time)
    return lambda texts: component.pipe(map(tokenizer, texts))
