"""Train one of the bundled models. If the run is stopped, the same command resumes it.

A model is trained in stages, each starting from the last one's file. The result is NAME.tagmodel
in the work folder, to be measured before it replaces the bundled model. A small model learns from
the bundled large model of its language, so that one is built first.
"""

import argparse
import logging
import random
from pathlib import Path

import torch

from corpora.models import english_rewrites
from corpora.models.distilling import Distiller
from corpora.models.recipes import RECIPES, Recipe
from corpora.models.running_text import sentences_to_distil
from nltk_tag.files.writing import write_atomically
from nltk_tag.model.model import bundled_model
from nltk_tag.model.model_file import read_model
from nltk_tag.model.settings import Calibration
from nltk_tag.model.training.config import Sentences, TrainingConfig, cut_into_decisions
from nltk_tag.model.training.distillation import Teacher
from nltk_tag.model.training.fitting import fit, with_calibration
from nltk_tag.model.transformer import describe_transformer

DEV_SENTENCES = 1500
TRUST = 0.7
REWRITTEN_SHARDS = 15
REWRITES = 3000
"""How many sentences of each kind are made from an English teacher's parses."""


def build(name: str, folder: Path, base: Path | None) -> None:
    """Run all of a recipe's stages, or only the last one if it has a `base` to start from."""
    recipe = RECIPES[name]
    folder.mkdir(parents=True, exist_ok=True)
    trees, further, dev = recipe.treebank()
    sentences, tag_prefix = cut_into_decisions(trees, recipe.head_rules)
    extra: Sentences = cut_into_decisions(further, recipe.head_rules)[0] if further else ()
    teacher = None
    if recipe.teacher:
        distilled, teacher = _distilled(recipe, folder)
        extra = [*extra, *distilled]
    for number, stage in list(enumerate(recipe.stages, 1))[-1 if base else 0 :]:
        path = folder / f"{name}-{number}.tagmodel"
        if not path.exists():
            config = TrainingConfig(
                sentences,
                tag_prefix,
                stage.epochs,
                seed=number,
                language_code=recipe.language,
                encoder=describe_transformer(*recipe.encoder)
                if recipe.encoder and not base
                else None,
                extra=extra,
                extra_each_epoch=stage.extra_each_epoch,
                search=recipe.search,
                notice=recipe.notice,
                base=read_model(base.read_bytes(), str(base)) if base else None,
                chosen=stage.hyperparameters,
            )
            fit(config, path, dev[:: len(dev) // DEV_SENTENCES + 1], teacher=teacher)
        base = path
    assert base
    # The line that fits dev trees of the training domains is too sure of other text.
    finished = with_calibration(base.read_bytes(), Calibration())
    write_atomically(folder / f"{name}.tagmodel", finished)


def _distilled(recipe: Recipe, folder: Path) -> tuple[Sentences, Teacher]:
    assert recipe.teacher
    model = bundled_model(recipe.teacher)
    distiller = Distiller(model, sentences_to_distil(recipe.language, recipe.texts), folder)
    parses = list(distiller.parses())
    sentences = [decisions for decisions, _ in parses]
    if recipe.language == "en":
        trees = list(distiller.trees(REWRITTEN_SHARDS))
        rewrites = english_rewrites.rewritten(trees, random.Random(0), REWRITES)
        sentences += cut_into_decisions(rewrites, recipe.head_rules)[0]
    scored = (([word.word for word in decisions], scores) for decisions, scores in parses)
    return sentences, Teacher(model.scorer.vocabulary, scored, TRUST)


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("name", choices=RECIPES)
    arguments.add_argument("--work", type=Path, default=Path("training-work"))
    arguments.add_argument("--base", type=Path, help="run only the last stage, from this model")
    chosen = arguments.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%H:%M:%S")
    torch.set_num_threads(1)
    build(chosen.name, chosen.work, chosen.base)
