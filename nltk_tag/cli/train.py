"""`nltk-tag train`"""

from pathlib import Path
from statistics import fmean
from typing import Annotated

import typer

from nltk_tag.cli.common import (
    Encoding,
    HeadRulesOption,
    Limit,
    Split,
    SplitOption,
    Treebank,
    check_writable,
    progress_bar,
    read_trees,
    report,
    track,
)
from nltk_tag.errors import InputError
from nltk_tag.scoring.functions import with_gold_functions
from nltk_tag.scoring.layout import VIEWS
from nltk_tag.scoring.model_file import Contents, compact, write_model
from nltk_tag.text import write_atomically
from nltk_tag.treebank.cutting import cut_all


def train(
    treebank: Treebank,
    output: Annotated[Path, typer.Option("--output", "-o", help="The .tagmodel file to write.")],
    split: SplitOption = None,
    epochs: Annotated[int, typer.Option(min=1, help="Passes over the treebank.")] = 36,
    seed: Annotated[int, typer.Option(min=0, help="For all that is random.")] = 0,
    notice: Annotated[str, typer.Option(help="Credit and terms, kept in the file.")] = "",
    head_rules: HeadRulesOption = None,
    limit: Limit = None,
    encoding: Encoding = None,
) -> None:
    """Train a neural model. If it is stopped, the same command resumes it.

    Example: nltk-tag train ancora-3.0.1es.tar.xz -o es.tagmodel
    """
    try:
        from nltk_tag.scoring.training import Trainer
    except ImportError as error:
        raise InputError(
            f"training needs PyTorch, the 'train' extra of nltk-tag: {error}"
        ) from None
    check_writable(output)
    trees = read_trees(treebank, split, Split.train, limit, encoding)
    rules, cuts = cut_all(track(trees, "Cutting"), head_rules)
    derivations = list(map(with_gold_functions, cuts, trees))
    checkpoint = output.with_name(f"{output.name}.checkpoint")
    trainer = Trainer(derivations, epochs, checkpoint, seed)
    if trainer.epoch:
        report(f"Resuming from {checkpoint} after epoch {trainer.epoch}")
    while trainer.epoch < epochs:
        losses = []
        with progress_bar() as bar:
            task = bar.add_task(f"Epoch {trainer.epoch + 1} of {epochs}", total=100)
            for done, loss in trainer.run_epoch():
                losses.append(loss)
                bar.update(task, completed=100 * done)
        report(f"Epoch {trainer.epoch} of {epochs}: loss {fmean(losses):.3f}")
    arrays = compact(trainer.weights())
    model = write_model(Contents(trainer.inventory, arrays, VIEWS, rules.tag_prefix, notice))
    write_atomically(output, model)
    checkpoint.unlink()
    report(f"Wrote {output} ({len(model) / 1e6:.1f} MB)")
