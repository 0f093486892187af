"""Training sentences as padded batches, varied anew in each epoch."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache

import numpy as np
import torch
from torch.nn.utils.rnn import pad_sequence

from nltk_tag.model.spines import Decision, words_of
from nltk_tag.model.training.config import Sentences, TrainingConfig
from nltk_tag.model.training.grafting import Grafting
from nltk_tag.model.training.network import DECISIONS, UNKNOWN, Batch
from nltk_tag.model.training.typing_habits import always_typed, as_typed
from nltk_tag.model.vocabulary import Vocabulary, numbered
from nltk_tag.model.word_features import (
    LEXICAL_FEATURES,
    morphology_features,
    tag_features,
    word_features,
)
from nltk_tag.text.base import PossibleTags

# The share of sentences that get each treatment.
TAGGED = 0.25
ROUGHLY_TAGGED = 0.08
PARTLY_TAGGED = 0.04

HIDDEN_FEATURE = 0.04
"""The share of features that are hidden, once the network has learnt the treebank as it is."""


def grouped_by_length(sentences: Sentences, words: int, rng: random.Random) -> list[Sentences]:
    """Cut sentences that come shortest first into batches of so many words, in random order."""
    groups: list[list[Sequence[Decision]]] = [[]]
    for sentence in sentences:
        if groups[-1] and len(groups[-1]) * len(sentence) >= words:
            groups.append([])
        groups[-1].append(sentence)
    rng.shuffle(groups)
    return list(groups)


class Examples:
    def __init__(self, config: TrainingConfig, vocabulary: Vocabulary) -> None:
        self._config, self._vocabulary = config, vocabulary
        self.sentences, self.extra = config.sentences, config.extra
        has_encoder = config.encoder_description is not None
        # A frozen encoder's states are kept on disk, so its sentences are varied only once.
        self._is_fixed = has_encoder and not config.hyperparameters.encoder_rate
        if self._is_fixed:
            self.sentences = [always_typed(words, config.language) for words in self.sentences]
            self.extra = [always_typed(words, config.language) for words in self.extra]
        is_grafted = config.hyperparameters.grafted and not has_encoder
        self._grafting = Grafting(self.sentences) if is_grafted else None
        self._tags = numbered(vocabulary.tags)
        self._spines = numbered(vocabulary.spines)
        self._attachments = numbered(vocabulary.attachments)
        self._functions = numbered(vocabulary.functions)
        self._word_features = cache(self._features_of_word)
        self._tag_features = cache(lambda tag: vocabulary.feature_ids(tag_features(tag)))
        tags: dict[str, Counter[str]] = defaultdict(Counter)
        for sentence in (*self.sentences, *self.extra):
            for decision in sentence:
                tags[decision.word][decision.tag] += 1
        self._usual_tag = {word: seen.most_common(1)[0][0] for word, seen in tags.items()}
        # Rare words are hidden most (Kiperwasser and Goldberg 2016).
        self._hiding = {word: 0.05 + 0.8 / (1 + seen.total()) for word, seen in tags.items()}

    def batches(
        self, epoch: int, rng: random.Random, count_pieces: Callable[[list[str]], int] | None
    ) -> list[Sentences]:
        """Return an epoch's sentences in groups of nearly one length, in random order."""
        # Epochs take the extra sentences in turn, so that none is shown twice before all are once.
        grafted = self._config.hyperparameters.grafted
        drawn = min(self._config.extra_each_epoch, len(self.extra))
        order = random.Random(self._config.seed).sample(self.extra, len(self.extra))
        sentences = [order[at % len(order)] for at in range(epoch * drawn, (epoch + 1) * drawn)]
        sentences += [
            self._grafting.vary(number, rng) if self._grafting and rng.random() < grafted else given
            for number, given in enumerate(self.sentences)
        ]
        if not self._is_fixed:
            sentences = [as_typed(given, self._config.language, rng) for given in sentences]

        def size(sentence: Sequence[Decision]) -> tuple[int, float]:
            pieces = count_pieces(words_of(sentence)) if count_pieces else 0
            # Up and down in turn, so that a batch of two lengths has little padding too.
            return len(sentence), (pieces + 3 * rng.random()) * (-1) ** len(sentence)

        sentences.sort(key=size)
        # A small treebank still needs many updates in an epoch.
        limit = min(self._config.hyperparameters.batch_words, sum(map(len, sentences)) // 50)
        return grouped_by_length(sentences, limit, rng)

    def encode(self, sentences: Sentences, rng: random.Random | None, noisy: bool = False) -> Batch:
        """Number the sentences. Without `rng`, they are as a parser would get their words."""
        features = [list(self._features(sentence, rng)) for sentence in sentences]
        padded = pad_sequence([torch.from_numpy(np.array(rows)) for rows in features])
        if noisy:
            padded = padded * (torch.rand(padded.shape) >= HIDDEN_FEATURE)
        targets = [torch.from_numpy(np.array(list(self._targets(words)))) for words in sentences]
        columns = pad_sequence(targets, padding_value=UNKNOWN).unbind(-1)
        return Batch(padded, dict(zip(DECISIONS, columns, strict=True)))

    def _features_of_word(self, word: str, is_guessed: bool) -> list[int]:
        features, analyser = word_features(word), self._config.analyser
        if analyser and analyser.tagset:
            tags, known = analyser.possible_tags(word)
            features += morphology_features(
                PossibleTags(tags, known and not is_guessed), analyser.tagset
            )
        return self._vocabulary.feature_ids(features)

    def _features(
        self, sentence: Sequence[Decision], rng: random.Random | None
    ) -> Iterator[list[int]]:
        chance = rng.random if rng else lambda: 1.0
        tagging = chance()
        for decision in sentence:
            word, tag = decision.word, None
            if tagging < ROUGHLY_TAGGED:
                # Users' taggers make mistakes, and know nothing of the treebank's multiwords.
                tag = self._usual_tag.get(word, decision.tag)
            elif tagging < TAGGED or (tagging < TAGGED + PARTLY_TAGGED and chance() < 0.3):
                tag = decision.tag
            hiding, draw = self._hiding.get(word, 0.1), chance()
            # The analyser knows all of a treebank's words, but will not know all of the users'.
            features = self._word_features(word, draw < hiding / 4)
            if draw < hiding:
                features = [0] * LEXICAL_FEATURES + features[LEXICAL_FEATURES:]
            yield features + self._tag_features(tag)

    def _targets(self, sentence: Sequence[Decision]) -> Iterator[list[int]]:
        first, last = list(range(len(sentence))), list(range(len(sentence)))
        for position in range(len(sentence)):
            above = position
            while above != sentence[above].head:
                above = sentence[above].head
                first[above], last[above] = min(first[above], position), max(last[above], position)
        for position, decision in enumerate(sentence):
            yield [
                self._tags.get(decision.marked_tag, UNKNOWN),
                self._spines.get(decision.spine, UNKNOWN),
                self._attachments.get(decision.attachment, UNKNOWN),
                self._functions.get(decision.function, UNKNOWN),
                decision.head,
                first[position],
                last[position],
            ]
