"""The cues, tags, spines, attachments and functions that a model knows, numbered."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import repeat
from typing import Any, TypeVar

from nltk_tag.scoring.cues import tag_cues, without_accents, word_cues
from nltk_tag.scoring.everyday_verbs import everyday_forms
from nltk_tag.scoring.spines import Attachment, Decision, Level, Spine

_T = TypeVar("_T")


@dataclass(frozen=True)
class Inventory:
    """Each list runs from the most frequent. Cue 0 stands for every unknown cue."""

    cues: list[str]
    tags: list[str]
    spines: list[Spine]
    attachments: list[Attachment]
    functions: list[str]
    """The first is "", for no function."""

    @classmethod
    def count(cls, sentences: Sequence[Sequence[Decision]]) -> "Inventory":
        decisions = [decision for sentence in sentences for decision in sentence]
        cues: Counter[str] = Counter()
        tags = Counter(decision.tag for decision in decisions)
        words = Counter(decision.word for decision in decisions)
        words.update({form.word: 3 for forms in everyday_forms(tags).values() for form in forms})
        for word, count in words.items():
            spellings = word, word.lower(), without_accents(word)
            found = (cue for spelling in spellings for cue in word_cues(spelling))
            cues.update(dict.fromkeys(found, count))
        for tag, count in tags.items():
            cues.update(dict.fromkeys(tag_cues(tag), count))
        del cues[""]
        # A small treebank cannot spare what it saw once; in a large one that is mostly noise.
        least = 2 if len(decisions) > 50_000 else 1
        return cls(
            ["", *(cue for cue in _frequent(cues, least) if cue[0] in "wt" or cues[cue] > least)],
            _frequent(tags, least),
            _frequent(Counter(decision.spine for decision in decisions), least),
            _frequent(Counter(decision.attachment for decision in decisions), least),
            ["", *_frequent(Counter(each.function for each in decisions if each.function), least)],
        )

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Inventory":
        spines = [
            Spine(anchor, tuple(Level(label, tuple(lt), tuple(rt)) for label, lt, rt in levels))
            for anchor, levels in data["spines"]
        ]
        attachments = [Attachment(*each) for each in data["attachments"]]
        return cls(
            list(data["cues"]), list(data["tags"]), spines, attachments, list(data["functions"])
        )

    def to_json(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def cue_ids(self, cues: Sequence[str]) -> list[int]:
        return list(map(self._cue_ids.get, cues, repeat(0)))

    @cached_property
    def _cue_ids(self) -> dict[str, int]:
        return numbered(self.cues)


def numbered(items: Sequence[_T]) -> dict[_T, int]:
    return {item: number for number, item in enumerate(items)}


def _frequent(counts: Counter[_T], least: int) -> list[_T]:
    return [item for item, count in counts.most_common() if count >= least]
