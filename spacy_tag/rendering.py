"""Stored parses as pictures."""

from collections.abc import Iterable, Iterator
from html import escape
from importlib import import_module

from spacy.tokens import Doc, Span
from spacy.util import is_in_jupyter

from nltk_tag.display.figures import to_svg
from nltk_tag.display.parse_page import page_end, page_start, sentence_section
from nltk_tag.errors import InputError
from spacy_tag import extensions


def render(
    docs: Doc | Span | Iterable[Doc | Span], derivation: bool, page: bool, jupyter: bool | None
) -> str | None:
    spans = [
        span for each in ([docs] if isinstance(docs, Doc | Span) else docs) for span in _spans(each)
    ]
    parts = [_section(span) if page else _picture(span, derivation) for span in spans]
    markup = "".join([page_start(), *parts, page_end()] if page else parts)
    if not (is_in_jupyter() if jupyter is None else jupyter):
        return markup
    notebook = import_module("IPython.display")
    notebook.display(notebook.HTML(markup))
    return None


def _spans(given: object) -> Iterator[Span]:
    if isinstance(given, Doc):
        spans = list(given.sents) if given.has_annotation("SENT_START") else [given[:]]
    elif isinstance(given, Span):
        spans = [given]
    else:
        raise InputError(f"expected a Doc or a Span, not {type(given).__name__}")
    for span in spans:
        if extensions.tree(span) is not None or extensions.parse_error(span):
            yield span
        elif span.text.strip():
            raise InputError(
                f"{span.text[:40]!r} has no tree: it is no sentence or constituent of a Doc that "
                "went through tag_parser"
            )


def _failure(span: Span) -> str:
    return str(extensions.explanation(span) or extensions.parse_error(span))


def _picture(span: Span, with_derivation: bool) -> str:
    tree, derivation = extensions.tree(span), extensions.derivation(span)
    if tree is None:
        return f"<pre>{escape(_failure(span))}</pre>"
    picture = to_svg(derivation if derivation and with_derivation else tree)
    return f'<div style="overflow-x: auto">{picture}</div>'


def _section(span: Span) -> str:
    if derivation := extensions.derivation(span):
        return sentence_section([token.word for token in derivation.tokens], [derivation], None)
    if extensions.tree(span) is None:
        return sentence_section(span.text.split(), [], _failure(span))
    return f"<section>{_picture(span, False)}</section>"
