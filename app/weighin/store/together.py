"""Several requests' work in one transaction."""

import threading
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from sqlalchemy import Connection

from weighin.errors import UnavailableError, WeighinError
from weighin.store import state as states
from weighin.store.database import Database, is_database_failure
from weighin.store.driver import gathering_writes
from weighin.store.read_ahead import ReadAhead

T = TypeVar("T")


class _Current(threading.local):
    ahead: ReadAhead | None = None
    repeating = False


_current = _Current()


def run(
    db: Database, study_id: str, works: Sequence[Callable[[], T]], secrets: Collection[str], *, write: bool
) -> list[T | Exception]:
    """Make one transaction of all those that these works open, and give each one's value or failure.

    `secrets` are those of the works' callers. A work that fails is undone alone, and those before it are then
    run again. If the database itself fails, that is raised, and nothing is kept.
    """
    if not write:
        with _shared(db, study_id, secrets, write=False) as connection, states.keeping(connection):
            return [_outcome(work) for work in works]

    # Failures are rare, so savepoints are paid for only once there has been one.
    outcomes: list[T | Exception] = []
    refusals: dict[int, Exception] = {}
    try:
        with (
            _shared(db, study_id, secrets, write=True) as connection,
            states.keeping(connection),
            gathering_writes(connection),
        ):
            for work in works:
                outcomes.append(work())
        return outcomes
    except UnavailableError:
        raise
    except Exception as error:
        if len(works) == 1:
            return [error]
        # Any other fault may be that of an earlier work, whose writes were waiting.
        if isinstance(error, WeighinError):
            refusals[len(outcomes)] = error
    with _shared(db, study_id, secrets, write=True) as connection:
        again: list[T | Exception] = []
        for place, work in enumerate(works):
            _current.repeating = place <= len(outcomes)
            again.append(refusals.get(place) or _undone_if_failed(connection, work))
        return again


def read_ahead() -> ReadAhead:
    """That of the transaction that this thread is sharing out, or else one for a single request."""
    return _current.ahead or ReadAhead()


def is_repeating() -> bool:
    """Whether this thread's work has run before, and was undone for another's failure."""
    return _current.repeating


@contextmanager
def _shared(db: Database, study_id: str, secrets: Collection[str], *, write: bool) -> Iterator[Connection]:
    with db.shared(study_id, write=write) as connection:
        # SQLite is no trip away, so there it is cheaper to read only what is asked for.
        _current.ahead = ReadAhead(() if db.path else secrets)
        try:
            yield connection
        finally:
            _current.ahead, _current.repeating = None, False


def _outcome(work: Callable[[], T]) -> T | Exception:
    try:
        return work()
    except Exception as error:
        if is_database_failure(error):
            raise
        return error


def _undone_if_failed(connection: Connection, work: Callable[[], T]) -> T | Exception:
    # The commit releases all savepoints, and a name that is used again means the latest.
    connection.exec_driver_sql("SAVEPOINT work")
    outcome = _outcome(work)
    if isinstance(outcome, Exception):
        connection.exec_driver_sql("ROLLBACK TO work")
        read_ahead().forget_everyone()  # it may have read what is now undone
    return outcome
