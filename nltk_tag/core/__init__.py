"""The compiled core: integers in, forest out."""

import sys
from pathlib import Path

from nltk_tag.core.records import Decisions, Instance, Numbering, ProofStep, Reading, Strategy

try:
    from nltk_tag.core._chart import ChartForest, ChartParser, TreeChooser
    from nltk_tag.core._forest import ListedForest, PackedForest
    from nltk_tag.core._model import SpineForest, SpineModel, usable_kernels
except ModuleNotFoundError as error:
    if not (error.name or "").startswith(f"{__name__}."):
        raise
    _folder = Path(__file__).parents[2]
    _remedy = (
        "These are its sources, which hide any installed copy. Start Python in another folder, or "
        f'compile them: "{sys.executable}" -m pip install --editable "{_folder}"'
        if (_folder / "setup.py").exists()
        else "Install nltk-tag again with this Python."
    )
    raise ModuleNotFoundError(
        f"nltk-tag in {_folder} has no compiled core for Python "
        f"{sys.version_info.major}.{sys.version_info.minor}. {_remedy}",
        name=error.name,
    ) from None

__all__ = [
    "ChartForest",
    "ChartParser",
    "Decisions",
    "Instance",
    "ListedForest",
    "Numbering",
    "PackedForest",
    "ProofStep",
    "Reading",
    "SpineForest",
    "SpineModel",
    "Strategy",
    "TreeChooser",
    "usable_kernels",
]
