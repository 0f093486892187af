"""nltk-tag as a spaCy component: `nlp.add_pipe("tag_parser")`.

spaCy imports this package for every pipeline, so it loads the parser only when asked.
"""

from spacy_tag import factory  # noqa: F401 - registers the component

__all__ = ["register_extensions"]


def register_extensions() -> None:
    """Make `._.tree` and the rest readable on stored Docs, without building the component."""
    from spacy_tag.extensions import register

    register()
