"""Where a room's many small requests queue, so that saves come first and share their commits.

One thread at a time serves each study. More would only take the interpreter from each other, and saves to
one study have to take turns anyway.
"""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, TypeVar

from weighin.errors import UnavailableError
from weighin.store import together
from weighin.store.database import Database

T = TypeVar("T")
R = TypeVar("R")

_MOST_SAVES = 32  # in one commit
_MOST_READS = 20  # between two commits, which bounds how long a save can wait behind redraws
_MOST_STUDIES = 32  # being served at once


@dataclass
class _Errand:
    work: Callable[[], Any]  # in the transaction
    reply: Callable[[Any], Any]  # from what the work gave, once the transaction has ended
    secrets: Sequence[str]  # of the caller, whose rows can then be read ahead
    future: Future[Any] = field(default_factory=Future)


@dataclass
class _Queues:
    saves: deque[_Errand] = field(default_factory=deque)
    reads: deque[_Errand] = field(default_factory=deque)


class Desk:
    """The work that it is given must be brief, and must never wait for a calculation."""

    def __init__(self, db: Database) -> None:
        self._db = db
        self._studies: dict[str, _Queues] = {}
        self._lock = threading.Lock()
        self._threads = ThreadPoolExecutor(_MOST_STUDIES, thread_name_prefix="desk")

    def save(
        self, study_id: str, work: Callable[[], T], reply: Callable[[T], R], secrets: Sequence[str] = ()
    ) -> Future[R]:
        """The reply is made only once the work is on disk. Work that fails is undone, and it alone."""
        errand = _Errand(work, reply, secrets)
        with self._lock:
            self._queues(study_id).saves.append(errand)
        return errand.future

    def read(
        self, study_id: str, work: Callable[[], T], reply: Callable[[T], R], secrets: Sequence[str] = ()
    ) -> Future[R]:
        errand = _Errand(work, reply, secrets)
        with self._lock:
            self._queues(study_id).reads.append(errand)
        return errand.future

    def behind(self) -> set[str]:
        """The studies that have more redraws waiting than their next turn takes."""
        with self._lock:
            return {study_id for study_id, queues in self._studies.items() if len(queues.reads) > _MOST_READS}

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)

    def _queues(self, study_id: str) -> _Queues:
        """A study has queues for just as long as a thread is serving it, or about to."""
        if study_id not in self._studies:
            self._threads.submit(self._serve, study_id)
            self._studies[study_id] = _Queues()
        return self._studies[study_id]

    def _serve(self, study_id: str) -> None:
        with self._lock:
            queues = self._studies[study_id]
        self._run(study_id, queues.saves, _MOST_SAVES, write=True)
        # Reads do not wait for the last save to go: on a slow disk, there is always another.
        if len(queues.saves) < _MOST_SAVES:
            self._run(study_id, queues.reads, _MOST_READS, write=False)
        with self._lock:
            if queues.saves or queues.reads:
                self._threads.submit(self._serve, study_id)  # behind any other study that waits for a thread
            else:
                del self._studies[study_id]

    def _run(self, study_id: str, queue: deque[_Errand], most: int, *, write: bool) -> None:
        errands = _take(queue, most)
        if not errands:
            return
        works = [errand.work for errand in errands]
        secrets = [secret for errand in errands for secret in errand.secrets]
        try:
            outcomes = together.run(self._db, study_id, works, secrets, write=write)
        except Exception as error:
            # Those behind would each wait as long for a database that is not there.
            if isinstance(error, UnavailableError):
                errands += _take(queue, len(queue))
            for errand in errands:
                errand.future.set_exception(error)
            return
        for errand, outcome in zip(errands, outcomes, strict=True):
            _settle(errand, outcome)


def _take(queue: deque[_Errand], most: int) -> list[_Errand]:
    first = [queue.popleft() for _ in range(min(most, len(queue)))]
    return [errand for errand in first if errand.future.set_running_or_notify_cancel()]


def _settle(errand: _Errand, outcome: Any) -> None:
    if isinstance(outcome, Exception):
        errand.future.set_exception(outcome)
        return
    try:
        errand.future.set_result(errand.reply(outcome))
    except Exception as error:
        errand.future.set_exception(error)
