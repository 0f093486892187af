"""The table from which a parser picks its engine."""

from collections.abc import Callable
from functools import partial, singledispatch
from typing import Any

from nltk_tag.errors import InputError
from nltk_tag.formalisms.ccg.engine import CategorialEngine
from nltk_tag.formalisms.ccg.grammar import Categorial
from nltk_tag.formalisms.converted import Converted, ConvertedEngine
from nltk_tag.formalisms.descriptions.engine import DescriptionEngine
from nltk_tag.formalisms.descriptions.grammars import Described
from nltk_tag.formalisms.frames.grammar import FrameEngine, FrameGrammar
from nltk_tag.formalisms.ranges.grammar import RangeGrammar
from nltk_tag.formalisms.ranges.range_engine import RangeEngine
from nltk_tag.formalisms.storage.multisets import MultisetEngine, MultisetGrammar
from nltk_tag.formats.prolog.engine import PrologEngine
from nltk_tag.formats.prolog.grammar import PrologGrammar
from nltk_tag.formats.xtag import ranking
from nltk_tag.formats.xtag.grammar import XtagGrammar
from nltk_tag.grammar.base import Grammar
from nltk_tag.grammar.derivation import Derivation
from nltk_tag.languages.recognition import bundled_model_for
from nltk_tag.languages.tokens import Token
from nltk_tag.neural.model import Model, bundled_model
from nltk_tag.neural.model_engine import ModelEngine, best_guess
from nltk_tag.schemata import SCHEMATA
from nltk_tag.schemata.schema_engine import SchemaEngine
from nltk_tag.search.chart_engine import STRATEGIES, ChartEngine
from nltk_tag.search.engine import Engine, ParserOptions

ALGORITHMS = tuple(STRATEGIES | SCHEMATA)


def engine_for(grammar: Grammar, options: ParserOptions) -> Engine:
    """Build the engine for this kind of grammar, or raise `InputError` for unsuitable options."""
    if options.algorithm not in ALGORITHMS:
        raise InputError(
            f"unknown algorithm {options.algorithm!r}; choose from {', '.join(ALGORITHMS)}"
        )
    engine = _by_kind(grammar._expanded() if options.algorithm == "expand" else grammar, options)
    if options.functions and not engine.has_functions:
        raise InputError("functions need a model that was trained on a treebank with them")
    return engine


def _needs_schema(options: ParserOptions) -> bool:
    return bool(options.trace) or options.algorithm in SCHEMATA


def _for_trees(grammar: Grammar, options: ParserOptions) -> Engine:
    return (SchemaEngine if _needs_schema(options) else ChartEngine)(grammar, options)


def _for_converted(
    grammar: Converted,
    options: ParserOptions,
    search: Callable[[Any, ParserOptions], Engine] = _for_trees,
) -> Engine:
    if grammar._own_search and (options.trace or options.algorithm != "auto"):
        raise InputError(f"{grammar._own_search}, so it takes no algorithm and no trace")
    return ConvertedEngine(search(grammar, options))


def _for_ranges(grammar: RangeGrammar, options: ParserOptions) -> Engine:
    return _for_converted(grammar, options, RangeEngine if grammar._beyond_trees else _for_trees)


def _for_categories(grammar: Categorial, options: ParserOptions) -> Engine:
    if options.trace or options.algorithm != "auto" or grammar._is_parsed_as_tag:
        return _for_converted(grammar, options)
    return CategorialEngine(grammar, options)


def _for_frames(grammar: FrameGrammar, options: ParserOptions) -> Engine:
    return FrameEngine(grammar, _for_trees(grammar, options))


def _for_xtag(grammar: XtagGrammar, options: ParserOptions) -> Engine:
    def guide(tokens: list[Token]) -> Derivation | None:
        name = bundled_model_for(ranking.LANGUAGE)
        return best_guess(tokens, bundled_model(name)) if name and tokens else None

    if _needs_schema(options):
        return SchemaEngine(grammar, options)
    return ChartEngine(grammar, options, ranking.Ranking(grammar, guide))


_by_kind = singledispatch(_for_trees)
_by_kind.register(Converted, _for_converted)
_by_kind.register(RangeGrammar, _for_ranges)
_by_kind.register(MultisetGrammar, partial(_for_converted, search=MultisetEngine))
_by_kind.register(Described, partial(_for_converted, search=DescriptionEngine))
_by_kind.register(Categorial, _for_categories)
_by_kind.register(FrameGrammar, _for_frames)
_by_kind.register(PrologGrammar, PrologEngine)
_by_kind.register(XtagGrammar, _for_xtag)
_by_kind.register(Model, ModelEngine)
