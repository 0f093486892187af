"""The speed of `es` and `en-sm` from raw text to brackets, beside spaCy's small parsers.

The peers are es_core_news_sm and en_core_web_sm, with only their tok2vec, tagger and parser, and
they tokenise the text too. The texts are the dev and test splits of AnCora and MASC. Each figure is
CPU time in a new process that has loaded its models and parsed one word, and has seen none of the
text. Words are counted as spaCy's tokens.

Name some of component, command, walk, formats and long to run only those tables.
"""

import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import spacy
from spacy.language import Language
from spacy.tokens import Doc

import nltk_tag
from corpora.benchmarks.english_treebanks import masc_text, read
from corpora.benchmarks.pipelines import (
    BATCH,
    PEERS,
    in_fork,
    load_peer,
    new_pipeline,
    parse_strings,
)
from corpora.measuring import data_path, print_table, use_one_core
from nltk_tag import cli
from nltk_tag.core import usable_kernels
from nltk_tag.text.running_text import running_text


class Job(NamedTuple):
    language: str
    model: str
    texts: list[str]
    words: int


def jobs() -> Iterator[Job]:
    splits, ancora = ("dev", "test"), data_path("ancora-3.0.1es.tar.xz")
    trees = (tree for split in splits for tree in nltk_tag.read_ancora(ancora, split))
    spanish = [running_text(tree.leaves()) for tree in trees]
    english = [masc_text(tree) for split in splits for tree in read("masc.tar.xz", split)]
    for language, model, texts in ("es", "es", spanish), ("en", "en-sm", english):
        yield Job(language, model, texts, sum(map(len, spacy.blank(language).pipe(texts))))


def cpu_seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


@cache
def peer(language: str) -> Language:
    if (nlp := load_peer(language)) is None:
        raise LookupError(f"The peer is missing: python -m spacy download {PEERS[language]}")
    nlp("No.")
    return nlp


def peer_seconds(job: Job, texts: list[str]) -> float:
    docs = peer(job.language).pipe(texts)
    return cpu_seconds(lambda: sum(map(len, docs)))


def all_labels(docs: list[Doc]) -> list[tuple[str, ...]]:
    return [part._.labels for doc in docs for sent in doc.sents for part in sent._.constituents]


def batches(job: Job) -> Iterator[list[str]]:
    return (job.texts[start : start + BATCH] for start in range(0, len(job.texts), BATCH))


def by_component(job: Job) -> tuple[float, float]:
    """Return our seconds and the peer's. They take turns, so that slow spells fall on both."""
    nlp, ours, theirs = new_pipeline(job.language, job.model), 0.0, 0.0
    for batch in batches(job):
        theirs += peer_seconds(job, batch)
        ours += cpu_seconds(partial(parse_strings, nlp, batch))
    return ours, theirs


def walking(job: Job) -> tuple[float, float]:
    nlp, ours, theirs = new_pipeline(job.language, job.model), 0.0, 0.0
    for batch in batches(job):
        theirs += peer_seconds(job, batch)
        ours += cpu_seconds(partial(all_labels, list(nlp.pipe(batch))))
    return ours, theirs


def command_seconds(job: Job, format: str) -> float:
    """Time the command, less what it takes to load the model and parse one word."""

    def run(text: str) -> float:
        with tempfile.TemporaryDirectory() as folder:
            (file := Path(folder, "in.txt")).write_text(text, "utf-8")
            sys.argv[1:] = "parse", "-g", job.model, "-f", format, "-i", str(file), "-o", os.devnull
            started = time.process_time()
            try:
                cli.main()
            except SystemExit as ending:
                if ending.code:
                    raise
        return time.process_time() - started

    os.environ["COLUMNS"] = "80"
    start_up = min(run("No.") for _ in range(3))
    return run("\n\n".join(job.texts)) - start_up


def by_command(job: Job) -> tuple[float, float]:
    """The peer has half of the text before the command, and half after it."""
    half = len(job.texts) // 2
    before = peer_seconds(job, job.texts[:half])
    return command_seconds(job, "brackets"), before + peer_seconds(job, job.texts[half:])


def by_kernel(
    work: Callable[[Job], tuple[float, float]], all_jobs: list[Job]
) -> Iterator[list[str]]:
    for job in all_jobs:
        for kernel in usable_kernels():
            os.environ["NLTK_TAG_KERNEL"] = kernel
            ours, theirs = in_fork(work, job)
            speeds = (f"{job.words / seconds:,.0f}" for seconds in (ours, theirs))
            yield [f"`{job.model}`", f"`{kernel}`", *speeds, f"{theirs / ours:.2f}×"]
    del os.environ["NLTK_TAG_KERNEL"]


def walk_row(job: Job) -> list[str]:
    ours, theirs = in_fork(walking, job)
    return [f"`{job.model}`", *per_word(job.words, ours, theirs), f"{ours / theirs:.2f}"]


def formats_row(job: Job) -> list[str]:
    times = [in_fork(command_seconds, job, name) for name in ("jsonl", "tree", "svg")]
    ratios = (f"{seconds / times[0]:.2f}" for seconds in times[1:])
    return [f"`{job.model}`", *per_word(job.words, *times), *ratios]


def unpunctuated(job: Job, length: int) -> list[str]:
    """Parse the text's words, in lower case, as sentences of this length."""
    words = [word.lower() for text in job.texts for word in text.split() if word.isalpha()]
    sentences = [words[start : start + length] for start in range(0, 7000, length)]
    parser = nltk_tag.load_parser(job.model)
    seconds = cpu_seconds(lambda: list(map(next, parser.parse_sents(sentences))))
    return per_word(sum(map(len, sentences)), seconds)


def usual(job: Job) -> list[str]:
    parser, texts = nltk_tag.load_parser(job.model), job.texts[: len(job.texts) // 4]
    sentences = [[token.text for token in doc] for doc in spacy.blank(job.language).pipe(texts)]
    seconds = cpu_seconds(lambda: list(map(next, parser.parse_sents(sentences))))
    return per_word(sum(map(len, sentences)), seconds)


def long_row(job: Job) -> list[str]:
    long = (in_fork(unpunctuated, job, length)[0] for length in (200, 400, 1400))
    return [f"`{job.model}`", *in_fork(usual, job), *long]


def per_word(words: int, *seconds: float) -> list[str]:
    return [f"{1e6 * time / words:.1f}" for time in seconds]


def main() -> None:
    use_one_core()
    all_jobs, speeds = list(jobs()), ["Kernel", "Words/s", "Peer's words/s", "Ratio"]
    tables = {
        "component": (["By the component", *speeds], by_kernel(by_component, all_jobs)),
        "command": (["By the command", *speeds], by_kernel(by_command, all_jobs)),
        "walk": (
            ["Model", "Every constituent's labels, µs a word", "Peer's parse", "Share"],
            map(walk_row, all_jobs),
        ),
        "formats": (
            [
                "Model",
                "`jsonl`, µs a word",
                "`tree`",
                "`svg`",
                "`tree` over `jsonl`",
                "`svg` over it",
            ],
            map(formats_row, all_jobs),
        ),
        "long": (
            ["Model", "Sentences, µs a word", "200 words unpunctuated", "400", "1,400"],
            map(long_row, all_jobs),
        ),
    }
    for name in sys.argv[1:] or tables:
        print_table(*tables[name])


if __name__ == "__main__":
    main()
