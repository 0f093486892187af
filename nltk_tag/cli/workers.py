"""Work on a stream in batches, in order, in one process or several."""

import multiprocessing
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import islice
from typing import Any, TypeVar

from nltk_tag.errors import LimitError

BATCH = 64
_AHEAD = 4
"""Batches in hand for each process. With no more, memory does not grow with the input."""

_T = TypeVar("_T")
_R = TypeVar("_R")

_work: list[Callable[[Any], Any]] = []


def in_batches(
    work: Callable[[list[_T]], _R], items: Iterable[_T], jobs: int, size: int = BATCH
) -> Iterator[_R]:
    remaining = iter(items)
    batches = iter(lambda: list(islice(remaining, size)), [])
    if jobs == 1:
        yield from map(work, batches)
        return
    # A forked process starts at once, with the grammar already loaded.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    sys.stdout.flush()
    pool = ProcessPoolExecutor(jobs, context, _start, (work,))
    pending: deque[Future[_R]] = deque()
    try:
        for batch in batches:
            pending.append(pool.submit(_run, batch))
            if len(pending) >= _AHEAD * jobs:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenProcessPool:
        raise LimitError(
            "a worker process died, perhaps for lack of memory; try fewer --jobs"
        ) from None
    finally:
        pool.shutdown(wait=not pending, cancel_futures=True)
        for process in multiprocessing.active_children() if pending else ():
            process.terminate()


def _start(work: Callable[[Any], Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends its workers
    _work.append(work)


def _run(batch: list[Any]) -> Any:
    return _work[0](batch)
