"""A lexicalised grammar whose trees and attachments a network scores."""

import math
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property, lru_cache, partial
from importlib import resources
from itertools import accumulate
from typing import Any

from nltk_tag.core import SpineForest, SpineModel
from nltk_tag.errors import GrammarError
from nltk_tag.grammar.derivation import Derivation
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.grammar.lexicon import Lexicon
from nltk_tag.grammar.packing import Limits, Packing, Search
from nltk_tag.grammar.tokens import Sentence, Token
from nltk_tag.grammar.trees import ElementaryTree
from nltk_tag.scoring.assembly import Assembler, Decisions
from nltk_tag.scoring.cues import tag_cues, word_cues
from nltk_tag.scoring.functions import with_marked_labels
from nltk_tag.scoring.model_file import EXTENSION, read_model, reporting_damage
from nltk_tag.scoring.tagging import ModelTags

WEIGHTS = {
    "tag": 0.3,
    "spine": 1.0,
    "head": 1.0,
    "attachment": 0.6,
    "first": 0.6,
    "last": 0.5,
    "mismatch": 8.0,
}
"""How much each kind of decision counts. Tuned on AnCora's dev split, like the beams."""

BEAMS = (4.5, 24, 1000), (6, 24, 6000), (9, 4, 6000), (9, 8, 6000), (12, 24, 6000), (20, 32, 6000)
"""Tried in turn until one holds a parse: width in nats, options per word, edges per word.

The wide ones with few options mend a long sentence that full ones would take too many edges for.
"""
FOREST_BEAMS = [(width, 24, 3000) for width in (6, 7.5, 9, 10.5, 12, 14, 16, 20)]
"""Tried in turn while a whole forest has few derivations; a short sentence's often has one."""

LONGEST = 1500
"""A longer sentence is parsed in pieces and flagged, as its scores would take length² room."""
PIECE = 200
BATCH = 8
"""More sentences in step gain nothing: their gates would no longer fit the cache."""


class Model(Grammar):
    """Built from the bytes of a `.tagmodel` file."""

    def __init__(self, data: bytes, name: str = "the model") -> None:
        self.data = data
        contents = read_model(data, name)
        self._inventory = inventory = contents.inventory
        self.has_functions = len(inventory.functions) > 1
        self._input = lru_cache(maxsize=1 << 14)(self._encode)
        self._output = lru_cache(maxsize=1 << 14)(self._with_tag)
        with reporting_damage(name):
            if len(inventory.cues) != contents.arrays["scales"].size:
                raise ValueError("its cues and embeddings differ in number")
            if len(inventory.functions) != contents.arrays["function.bias"].size:
                raise ValueError("its functions and their weights differ in number")
            self._assembler = assembler = Assembler(inventory)
            self._tags = tags = ModelTags(inventory.tags, contents.tag_prefix)
            spines = zip(inventory.spines, assembler.core_spines, strict=True)
            self._core = SpineModel(
                contents.arrays,
                list(accumulate(contents.views.values())),
                [(tags.class_number(spine.anchor), *fields) for spine, fields in spines],
                assembler.core_attachments,
                [tags.class_number(tags.word_class(tag)) for tag in inventory.tags],
            )
            self.starts = dict.fromkeys([assembler.starts[0], *assembler.starts])
        self._core.configure(WEIGHTS, BEAMS, FOREST_BEAMS)
        self.families, self.lexicon = {}, Lexicon()
        self.simultaneous, self.tags_as_labels, self.hides_subcategories = False, True, False
        self.features, self.start_features, self.tagger = "none", None, None

    @cached_property
    def trees(self) -> Mapping[str, ElementaryTree]:
        return {tree.name: tree for tree in self._assembler.trees()}

    def tostring(self) -> str:
        raise GrammarError("a model's network has no .tag form; its trees are in `.trees`")

    def classify(self, tokens: Sentence | None = None) -> dict[str, str]:
        return {}

    def _knows_tag(self, tag: str) -> bool:
        return self._tags.knows(tag)

    def _pack(
        self, sentences: Iterable[list[Token]], keep_all: bool, search: Search
    ) -> Iterator[Packing]:
        """Scores the sentences in batches of like length."""
        given = list(sentences)
        packings = [
            self._in_pieces(tokens, search.limits) if len(tokens) > LONGEST else Packing()
            for tokens in given
        ]
        whole = [index for index, tokens in enumerate(given) if 0 < len(tokens) <= LONGEST]
        whole.sort(key=lambda index: -len(given[index]))
        for start in range(0, len(whole), BATCH):
            batch = whole[start : start + BATCH]
            forests = self._search([given[index] for index in batch], keep_all, search)
            for index, forest in zip(batch, forests, strict=True):
                if forest:
                    packings[index] = Packing(
                        forest, partial(self._read, given[index], search.functions)
                    )
                else:
                    packings[index] = self._gather(given[index], forest.fragments())
        return iter(packings)

    def _search(
        self, sentences: Sequence[list[Token]], keep_all: bool, search: Search
    ) -> list[SpineForest]:
        inputs = [list(map(self._input, tokens)) for tokens in sentences]
        brackets = [each.encoded(self._assembler.labels) for each in search.brackets]
        return self._core.parse(inputs, brackets, keep_all, search.limits)

    def _encode(self, token: Token) -> bytes:
        """The class of the token's tag, and then its cues, as C ints."""
        tags = self._tags
        tag = token.tag and tags.own_tag(token.tag)
        cues = self._inventory.cue_ids(word_cues(token.word) + tag_cues(tag))
        word_class = tags.class_number(tags.word_class(tag)) if tag else -1
        return array("i", [word_class, *cues]).tobytes()

    def _in_pieces(self, tokens: list[Token], limits: Limits) -> Packing:
        decisions = []
        for start in range(0, len(tokens), PIECE):
            [forest] = self._search([tokens[start : start + PIECE]], False, Search(limits))
            own = next(forest.proofs(False))[1] if forest else forest.fragments()
            decisions += [(each[0], each[1] + start * (each[1] >= 0), *each[2:]) for each in own]
        return self._gather(tokens, decisions)

    def _read(
        self, tokens: list[Token], marks_functions: bool, cost: float, decisions: Decisions
    ) -> Derivation:
        steps, tagged = self._assembler.steps(decisions), self._tagged(tokens, decisions)
        names = self._inventory.functions
        functions = tuple([names[decision[5]] for decision in decisions])
        derivation = Derivation(steps, tagged, -cost / math.log(2), False, True, "none", functions)
        return with_marked_labels(derivation) if marks_functions else derivation

    def _gather(self, tokens: list[Token], decisions: Decisions) -> Packing:
        tagged = self._tagged(tokens, decisions)
        anchors = [self._tags.word_class(token.tag or "") for token in tagged]
        steps = self._assembler.steps(decisions, anchors)
        return Packing(fallback=Derivation(steps, tagged, -math.inf, True, tags_as_labels=True))

    def _tagged(self, tokens: list[Token], decisions: Decisions) -> tuple[Token, ...]:
        return tuple(map(self._output, tokens, [decision[4] for decision in decisions]))

    def _with_tag(self, token: Token, found: int) -> Token:
        tag = self._tags.own_tag(token.tag) if token.tag else self._inventory.tags[found]
        return Token(token.word, tag, token.lemma)

    def _content(self) -> tuple[object, ...]:
        return (self.data,)

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self.data,)

    def __repr__(self) -> str:
        return f"<Model with {len(self._inventory.spines)} spines>"

    __str__ = __repr__


@cache
def bundled_model(name: str) -> Model:
    file = resources.files("nltk_tag") / "data" / f"{name}.{EXTENSION}"
    if not file.is_file():
        raise GrammarError(f"there is no bundled model {name!r} to tag with")
    return Model(file.read_bytes(), name)
