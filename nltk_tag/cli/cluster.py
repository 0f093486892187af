"""Run a function over items on a Dask cluster, with one shared value for each worker."""

import pickle
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from typing import Any, TypeVar

from distributed import Client, KilledWorker, Worker, WorkerPlugin, get_worker

from nltk_tag.errors import InputError, LimitError

_T = TypeVar("_T")
_R = TypeVar("_R")


class _Shared(WorkerPlugin):
    """A plugin reaches each worker once, also those that join or restart later."""

    def __init__(self, pickled: bytes) -> None:
        self._pickled = pickled

    def setup(self, worker: Worker) -> None:
        self.value = pickle.loads(self._pickled)


def run(
    scheduler: str, pickled: bytes, work: Callable[[Any, _T], _R], items: Sequence[_T]
) -> Iterator[_R]:
    name = f"nltk-tag-{uuid.uuid4().hex}"
    try:
        client = Client(scheduler, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {scheduler}: {error}") from None
    with client:
        try:
            client.register_plugin(_Shared(pickled), name)
            futures = [client.submit(_with_shared, name, work, each, pure=False) for each in items]
            yield from (future.result() for future in futures)
        except (KilledWorker, CancelledError, ImportError) as error:
            raise LimitError(
                f"the cluster gave up; a rerun skips what is finished: {error}"
            ) from None
        finally:
            if client.status == "running":
                client.unregister_worker_plugin(name)


def _with_shared(name: str, work: Callable[[Any, _T], _R], item: _T) -> _R:
    shared = get_worker().plugins[name]
    assert isinstance(shared, _Shared)
    return work(shared.value, item)
