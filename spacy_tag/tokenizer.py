"""spaCy's Spanish tokenizer, for the command line."""

import gc
from collections.abc import Callable

import spacy

from nltk_tag.grammar.tokens import Token
from spacy_tag.sentences import ensure_sentences

MOST_STRINGS = 30_000
"""A vocabulary keeps every word that it meets, so past this the tokenizer starts afresh."""


def sentence_splitter() -> Callable[[str], list[list[Token]]]:
    nlp = spacy.blank("es")

    def split(text: str) -> list[list[Token]]:
        nonlocal nlp
        if len(nlp.vocab.strings) > MOST_STRINGS:
            nlp = spacy.blank("es")
            gc.collect()
        doc = nlp.tokenizer(text.strip())
        ensure_sentences(doc)
        words = ([Token(each.text) for each in span if not each.is_space] for span in doc.sents)
        return list(filter(None, words))

    return split
