"""Translation by structural transfer, with a synchronous grammar."""

from nltk_tag.transfer.translation import Translation
from nltk_tag.transfer.translator import Translator

__all__ = ["Translation", "Translator"]
