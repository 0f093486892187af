"""Generalized Phrase Structure Grammar, after Alonso and Ruiz, "Notas sobre el formalismo de la
GPSG"."""

from nltk_tag.formalisms.gpsg.grammar import GPSG
from nltk_tag.formalisms.gpsg.reader import read_statements

__all__ = ["GPSG", "read_gpsg"]


def read_gpsg(text: str, file: str) -> GPSG:
    return GPSG(text, read_statements(text, file))
