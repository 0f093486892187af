"""What each bundled model learns from, and for how long."""

import sys
from collections.abc import Callable, Mapping
from typing import NamedTuple

from corpora.models import treebanks
from nltk_tag.model.settings import Beam, SearchSettings, Weights
from nltk_tag.model.training.hyperparameters import DISTILLED, OVER_ENCODER, Hyperparameters
from nltk_tag.model.transformer import KEPT_SHARE

ANCORA = (
    "Trained on AnCora-ES 3.0.1 (CLiC, Universitat de Barcelona), which is made available under "
    "the Open Database License 1.0; this model is offered under the same licence."
)
ENGLISH_TREEBANKS = (
    "Trained on MASC (the American National Corpus project, CC BY 3.0 US), CRAFT (University of "
    "Colorado, CC BY 3.0) and GUM (Georgetown University, CC BY 4.0)."
)
SPANISH_TEXTS = (
    " Also trained on machine parses of sentences from Tatoeba (CC BY 2.0), MEDDOCAN (PlanTL, "
    "CC BY 4.0), Common Voice (CC0), and novels and statutes in the public domain."
)
ENGLISH_TEXTS = (
    " Also trained on machine parses of sentences from Tatoeba (CC BY 2.0), Common Voice (CC0), "
    "the Open American National Corpus, GoEmotions (Google, Apache-2.0), Bing Liu's product "
    "reviews (CC BY 4.0), and novels and speeches in the public domain."
)
MINILM = (
    " Contains the tokenizer and the changed weights of all-MiniLM-L6-v2 (the Sentence "
    "Transformers project, after Microsoft's MiniLM, Apache-2.0)."
)


class Stage(NamedTuple):
    epochs: int
    hyperparameters: Hyperparameters
    extra_each_epoch: int = 0
    """How many of the teacher's parses and the treebank's further trees an epoch takes."""


class Recipe(NamedTuple):
    language: str
    treebank: Callable[[], treebanks.Treebank]
    head_rules: str
    notice: str
    stages: tuple[Stage, ...] = ()
    encoder: tuple[str, float] | None = None
    """Its name, and the share of its layers that are kept."""
    teacher: str | None = None
    texts: Mapping[str, int] = {}
    """How many words of each running text the teacher parses."""
    search: SearchSettings = SearchSettings()


_SECOND_ROUND = OVER_ENCODER._replace(peak_rate=1.2e-3)
"""Adapters in the encoder, at five times the cost, did no better on MASC's dev split."""
_CARRYING = OVER_ENCODER._replace(
    embedding=192,
    layers=1,
    dropout=0.15,
    min_feature_count=300,  # with more features, the file would pass 30 MB
    r_drop=False,
    encoder_rate=3e-4,
)
_CARRYING_ON = _CARRYING._replace(
    dropout=0.12, peak_rate=2e-3, encoder_rate=2.7e-4, batch_words=1200
)
_SMALL = DISTILLED._replace(min_feature_count=4)  # or the file would pass 15 MB
_SMALL_ON = _SMALL._replace(dropout=0.15, peak_rate=2e-3)
_SPANISH = Recipe("es", treebanks.spanish, "ancora", ANCORA)
_ENGLISH = Recipe("en", treebanks.english, "penn", ENGLISH_TREEBANKS)
_ENGLISH_STUDENT = _ENGLISH._replace(
    notice=ENGLISH_TREEBANKS + ENGLISH_TEXTS,
    teacher="en-trf",
    texts=dict.fromkeys(
        "common-voice novels oanc product-reviews reddit state-of-the-union tatoeba".split(),
        sys.maxsize,
    ),
)
RECIPES = {
    "es-trf": _SPANISH._replace(
        stages=(Stage(20, OVER_ENCODER),), encoder=("FacebookAI/xlm-roberta-base", KEPT_SHARE)
    ),
    "en-trf": _ENGLISH._replace(
        stages=(Stage(16, OVER_ENCODER, 4000), Stage(6, _SECOND_ROUND, 4000)),
        encoder=("FacebookAI/roberta-base", KEPT_SHARE),
    ),
    "es": _SPANISH._replace(
        stages=(Stage(40, DISTILLED, 40_000),),
        notice=ANCORA + SPANISH_TEXTS,
        teacher="es-trf",
        texts={
            "tatoeba": 600_000,
            "common-voice": 100_000,
            "novels-spain": 300_000,
            "novels-america": 300_000,
            "clinical": 120_000,
            "law-chile": 80_000,
        },
        search=SearchSettings(Weights(first=0.9, last=0.8)),
    ),
    "en-sm": _ENGLISH_STUDENT._replace(
        stages=(Stage(36, _SMALL, 100_000), Stage(15, _SMALL_ON, 100_000)),
        # A model that learnt its teacher's doubts has more options within the usual width.
        search=SearchSettings(beams=(Beam(3, 24, 1000), *SearchSettings.beams[1:])),
    ),
    "en-md": _ENGLISH_STUDENT._replace(
        stages=(Stage(1, _CARRYING, 110_000), Stage(4, _CARRYING_ON, 160_000)),
        encoder=("sentence-transformers/all-MiniLM-L6-v2", 1),
        notice=ENGLISH_TREEBANKS + ENGLISH_TEXTS + MINILM,
    ),
}
