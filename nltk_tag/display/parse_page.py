"""A page of sentences, each with its trees and derivations, or the reason why it has none."""

from collections.abc import Sequence

from nltk_tag.display import pages
from nltk_tag.display.figures import (
    colour_of,
    derivation_figure,
    derived_figure,
    word_steps,
)
from nltk_tag.display.svg import draw, escape
from nltk_tag.grammar.derivation import Derivation

_SCRIPT = "parses.js"


def page_start() -> str:
    return pages.start("Parses", _SCRIPT)


def page_end() -> str:
    return pages.end(_SCRIPT)


def sentence_section(
    words: Sequence[str], derivations: Sequence[Derivation], failure: str | None
) -> str:
    if not derivations:
        note = f'<pre class="failure">{escape(failure)}</pre>' if failure else "<p>Accepted.</p>"
        return f'<section><p class="words">{escape(" ".join(words))}</p>{note}</section>\n'
    parses = (_parse(each, rank, len(derivations)) for rank, each in enumerate(derivations, 1))
    return f"<section>{''.join(parses)}</section>\n"


def _parse(derivation: Derivation, rank: int, count: int) -> str:
    numbers, steps = word_steps(derivation), len(derivation.steps)
    words = " ".join(
        f'<span tabindex="0" data-step="{numbers[at]}" style="color:{colour_of(numbers[at])}">'
        f"{escape(token.word)}</span>"
        for at, token in enumerate(derivation.tokens)
    )
    note = "" if derivation.logprob is None else f"log₂ p = {derivation.logprob:.2f}"
    note = "No whole parse: these are the best fragments." if derivation.fallback else note
    parses = f"{_buttons('parse', rank > 1, rank < count)} Parse {rank} of {count}" * (count > 1)
    return (
        f'<div class="parse"{" hidden" * (rank > 1)}><p class="words">{words}</p>'
        f'<div class="controls"><span>{" · ".join(filter(None, [parses, note]))}</span>'
        f"<span>{_buttons('step', True, True)} "
        f'<input type="range" aria-label="Steps shown" min="1" max="{steps}" value="{steps}"> '
        f"Step <output>{steps}</output> of {steps}</span>"
        '<label><input type="checkbox" class="fit"> Fit to the page</label></div>'
        '<div class="panes"><figure><figcaption>Derived tree</figcaption>'
        f"{draw(derived_figure(derivation))}</figure>"
        "<figure><figcaption>Derivation: ↓ substitution, * adjunction, + sister</figcaption>"
        f"{draw(derivation_figure(derivation))}</figure></div></div>"
    )


def _buttons(kind: str, has_previous: bool, has_next: bool) -> str:
    ways = ("-1", "Previous", "◀", has_previous), ("1", "Next", "▶", has_next)
    return "".join(
        f'<button data-{kind}-by="{by}" aria-label="{name} {kind}"{" disabled" * (not is_on)}>'
        f"{sign}</button>"
        for by, name, sign, is_on in ways
    )
