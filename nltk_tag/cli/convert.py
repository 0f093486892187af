"""`nltk-tag convert`"""

from nltk_tag.cli.common import (
    DEFAULT_GRAMMAR,
    Encoding,
    GrammarName,
    GrammarPath,
    OptionalOutput,
    write_result,
)
from nltk_tag.loading import load_grammar


def convert(
    path: GrammarPath = None,
    grammar: GrammarName = DEFAULT_GRAMMAR,
    output: OptionalOutput = None,
    encoding: Encoding = None,
) -> None:
    """Write any grammar in the .tag format.

    Example: nltk-tag convert -g feat0.fcfg -o feat0.tag
    """
    write_result(load_grammar(path or grammar, encoding=encoding).tostring(), output)
