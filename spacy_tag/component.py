"""The pipeline component."""

import json
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import srsly
from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.training import Example

from nltk_tag.errors import (
    CoverageError,
    Error,
    GrammarError,
    GrammarWarning,
    InputError,
    LimitError,
)
from nltk_tag.grammar.brackets import as_brackets
from nltk_tag.grammar.derivation import Derivation
from nltk_tag.grammar.grammar import Grammar
from nltk_tag.loading import BUNDLED, Source, from_bytes, load_grammar, to_bytes
from nltk_tag.parser import TAGParser
from nltk_tag.scoring.model import Model
from nltk_tag.text import read_bytes
from nltk_tag.treebank.brackets import Tally
from spacy_tag import annotations, extensions, storage
from spacy_tag.anchors import DocReader, Sentence, spans_in
from spacy_tag.scoring import compare
from spacy_tag.sentences import ensure_sentences

VERSION = 1
"""Of the component as `to_disk` and `to_bytes` save it."""

BATCH_WORDS = 4000
SMALL_GRAMMAR = 500


class TagParser(Pipe):
    """Parses each sentence of a Doc, and stores the result for the extensions to read."""

    def __init__(
        self,
        name: str,
        grammar: Source | Grammar,
        *,
        explain: bool = True,
        spans_key: str | None = None,
        set_tags: bool = False,
        require: str | None = None,
        forbid: str | None = None,
        surprisal: bool | None = None,
        **options: Any,
    ) -> None:
        self.name = name
        self._source = grammar
        self._explains, self._spans_key, self._sets_tags = explain, spans_key, set_tags
        self._require, self._forbid = require, forbid
        self._surprisal = surprisal
        self._options = options
        self._parser: TAGParser | None = None
        self._reader: DocReader | None = None
        extensions.register()
        # spacy.load builds the component before from_disk gives it its saved grammar, so a
        # missing file is not an error until the grammar is needed.
        if not (isinstance(grammar, str) and grammar in BUNDLED):
            with suppress(Error):
                self._parser = self.parser

    @property
    def parser(self) -> TAGParser:
        """The NLTK parser, for k-best trees and counts."""
        if self._parser is None:
            source = self._source
            grammar = source if isinstance(source, Grammar) else load_grammar(source)
            self._parser = TAGParser(grammar, **self._options)
        return self._parser

    def __call__(self, doc: Doc) -> Doc:
        self._annotate([doc])
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for docs in _batches(stream, batch_size):
            try:
                self._annotate(docs)
            except Exception as error:
                self.get_error_handler()(self.name, self, docs, error)
            else:
                yield from docs

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        """Labelled bracket scores against the trees set on the reference Docs' sentences."""
        tally = sum((compare(each.reference, each.predicted) for each in examples), Tally())
        scores = tally.scores()
        names = {"const_p": "precision", "const_r": "recall", "const_f": "f1"}
        return {key: scores[name] if tally.sentences else None for key, name in names.items()}

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        data, format = to_bytes(self.parser.grammar())
        return bytes(srsly.msgpack_dumps({"version": VERSION, "format": format, "grammar": data}))

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "TagParser":
        with _reading("the saved component"):
            saved = srsly.msgpack_loads(data)
            return self._restore(_format_of(saved), saved["grammar"], "the saved grammar")

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        data, format = to_bytes(self.parser.grammar())
        folder = Path(path)
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"grammar.{format}").write_bytes(data)
        (folder / "meta.json").write_text(json.dumps({"version": VERSION, "format": format}))

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "TagParser":
        with _reading(str(path)):
            format = _format_of(json.loads(read_bytes(Path(path) / "meta.json")))
            file = Path(path) / f"grammar.{format}"
            return self._restore(format, read_bytes(file), str(file))

    def __reduce__(self) -> tuple[Any, ...]:
        own: dict[str, Any] = {
            "explain": self._explains,
            "spans_key": self._spans_key,
            "set_tags": self._sets_tags,
            "require": self._require,
            "forbid": self._forbid,
            "surprisal": self._surprisal,
        }
        return partial(TagParser, **own, **self._options), (self.name, self.parser.grammar())

    def _restore(self, format: str, data: bytes, name: str) -> "TagParser":
        # Any warning was given when the grammar was first loaded.
        with warnings.catch_warnings(action="ignore", category=GrammarWarning):
            self._source = from_bytes(data, format, name)
        self._parser = self._reader = None
        return self

    def _annotate(self, docs: list[Doc]) -> None:
        if self._reader is None:
            self._reader = DocReader(self.parser.grammar())
        sentences: list[Sentence] = []
        for doc in docs:
            ensure_sentences(doc)
            storage.clear(doc)
            sentences += self._reader.sentences(doc)
        for sentence, result in self._parse(sentences):
            self._store(sentence, result)
        for doc in docs:
            if self._spans_key is not None:
                annotations.set_span_group(doc, self._spans_key)
            if self._sets_tags:
                annotations.set_tags(doc)

    def _parse(
        self, sentences: list[Sentence]
    ) -> Iterator[tuple[Sentence, Derivation | Error | None]]:
        """Those without brackets go in one batch."""
        free = []
        for sentence in sentences:
            spans = (spans_in(sentence, key) for key in (self._require, self._forbid))
            try:
                brackets = as_brackets(next(spans), next(spans), len(sentence.tokens))
            except InputError as error:
                yield sentence, error
                continue
            if brackets:
                yield sentence, self.parser._best_derivations([sentence.tokens], brackets)[0]
            else:
                free.append(sentence)
        results = self.parser._best_derivations([sentence.tokens for sentence in free])
        yield from zip(free, results, strict=True)

    def _store(self, sentence: Sentence, result: Derivation | Error | None) -> None:
        why = None
        if self._explains and (result is None or isinstance(result, CoverageError)):
            with suppress(LimitError):
                why = self.parser.explain(sentence.tokens)
        storage.store(sentence, result, why, self._surprisals(sentence))

    def _surprisals(self, sentence: Sentence) -> list[float]:
        """They take a parse for each word, so unasked only a small grammar gives them."""
        grammar, is_asked = self.parser.grammar(), self._surprisal
        if is_asked is None and not isinstance(grammar, Model):
            if len(grammar.trees) + len(grammar.lexicon.entries) <= SMALL_GRAMMAR:
                with suppress(Error):
                    return self.parser.surprisals(sentence.tokens)
        elif is_asked:
            with suppress(LimitError):
                return self.parser.surprisals(sentence.tokens)
        return []


def _batches(docs: Iterable[Doc], most: int) -> Iterator[list[Doc]]:
    """Bounded in words too, since a batch's forests are all held at once."""
    batch: list[Doc] = []
    words = 0
    for doc in docs:
        batch.append(doc)
        words += len(doc)
        if len(batch) >= most or words >= BATCH_WORDS:
            yield batch
            batch, words = [], 0
    if batch:
        yield batch


def _format_of(saved: dict[str, Any]) -> str:
    if saved["version"] > VERSION:
        raise GrammarError("this tag_parser was saved by a later nltk-tag: upgrade it")
    return str(saved["format"])


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except Error:
        raise
    except (ValueError, KeyError, TypeError) as error:
        raise GrammarError(f"{name} is damaged: {error!r}") from error
