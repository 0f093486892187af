"""nltk-tag as a spaCy component: `nlp.add_pipe("tag_parser")`.

spaCy imports this package for every pipeline, so it loads the parser only when asked.
"""

from collections.abc import Iterable

from spacy.tokens import Doc, Span

from spacy_tag import factory  # noqa: F401 - registers the component

__all__ = ["register_extensions", "render"]


def render(
    docs: Doc | Span | Iterable[Doc | Span],
    *,
    derivation: bool = False,
    page: bool = False,
    jupyter: bool | None = None,
) -> str | None:
    """Draw the trees of Docs, sentences or constituents, as displaCy draws dependencies.

    In a notebook they are shown; otherwise, or if `jupyter` is False, the HTML is returned.
    `derivation` adds the derivations, and `page` makes a whole interactive page.
    """
    from spacy_tag.rendering import render

    return render(docs, derivation, page, jupyter)


def register_extensions() -> None:
    """Make `._.tree` and the rest readable on stored Docs, without building the component."""
    from spacy_tag.extensions import register

    register()
