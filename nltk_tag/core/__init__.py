"""The compiled core: integers in, forest out."""

from nltk_tag.core._chart import ChartParser
from nltk_tag.core._forest import PackedForest
from nltk_tag.core._model import SpineForest, SpineModel

__all__ = ["ChartParser", "PackedForest", "SpineForest", "SpineModel"]
