"""The compiled core: integers in, forest out."""

from nltk_tag.core._chart import ChartForest, ChartParser
from nltk_tag.core._forest import ListedForest, PackedForest
from nltk_tag.core._model import SpineForest, SpineModel

__all__ = [
    "ChartForest",
    "ChartParser",
    "ListedForest",
    "PackedForest",
    "SpineForest",
    "SpineModel",
]
