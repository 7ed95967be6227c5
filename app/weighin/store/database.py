"""The connection to SQLite or PostgreSQL, and the two kinds of transaction."""

import logging
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple
from weakref import WeakValueDictionary

from sqlalchemy import URL, Connection, Engine, exc, make_url

from weighin.errors import InputError, UnavailableError
from weighin.language import msg
from weighin.store.engines import BUSY_SECONDS, sqlite_file

log = logging.getLogger(__name__)

NOT_ANSWERING = msg(
    "The database is not answering just now. Earlier answers are safe; try again in a moment."
)


_MOST_WITH_TWO = 4  # of PostgreSQL's pool of ten

_MISTAKES = (exc.IntegrityError, exc.ProgrammingError, exc.DataError)  # of ours, in one statement
_FAILURES = (exc.DBAPIError, exc.TimeoutError, sqlite3.DatabaseError)  # the rest of these are the database's


class Fault(NamedTuple):
    """A refusal that waiting would not have helped, such as a full disk."""

    at: float  # by time.monotonic
    message: str


class _Shared(threading.local):
    """The transaction that this thread has opened for several pieces of work."""

    connection: Connection | None = None
    writable = False


def now() -> datetime:
    """UTC without a zone, which is what both databases store and return alike."""
    return datetime.now(UTC).replace(tzinfo=None)


class Database:
    def __init__(self, place: str | Path) -> None:
        """A URL, or a SQLite file. A path is never parsed, so it may hold any character."""
        self.url = URL.create("sqlite", database=str(place)) if isinstance(place, Path) else _parse(place)
        self.path = Path(self.url.database or "") if self.url.get_backend_name() == "sqlite" else None
        self.file = sqlite_file.SqliteFile(self.path) if self.path else None
        self.engine = sqlite_file.engine_for(self.url, self.file) if self.file else _postgresql(self.url)
        # The health check goes by these two.
        self.committed_at: float | None = None
        self.last_fault: Fault | None = None
        self._turns: WeakValueDictionary[str, threading.Lock] = WeakValueDictionary()
        self._turns_lock = threading.Lock()
        self._shared = _Shared()
        # For whoever keeps a read open while they write. If all did, none would find a second connection.
        self.second_connection = threading.BoundedSemaphore(_MOST_WITH_TWO)

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A transaction that sees one consistent state."""
        if self._shared.connection:
            yield self._shared.connection
            return
        with self.explained(), self.engine.connect() as connection:
            if self.path:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection
            connection.commit()  # a rollback would make psycopg throw away its prepared statements

    @contextmanager
    def write(self, study_id: str = "") -> Iterator[Connection]:
        """A transaction that is on disk when the block ends, or else is rolled back whole."""
        if self._shared.connection:
            # A second connection would wait for the pool while holding one of it.
            assert self._shared.writable, "a shared read must end before its thread writes"
            yield self._shared.connection
            return
        with self.explained(), self.turn(study_id), self.engine.begin() as connection:
            if self.file:
                self.file.require_in_place()
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection
        self.committed_at = time.monotonic()

    @contextmanager
    def shared(self, study_id: str, *, write: bool) -> Iterator[Connection]:
        """A transaction that this thread's `read` and `write` join, in place of opening their own."""
        with self.write(study_id) if write else self.read() as connection:
            self._shared.connection, self._shared.writable = connection, write
            try:
                yield connection
            finally:
                self._shared.connection = None

    @contextmanager
    def turn(self, study_id: str = "") -> Iterator[None]:
        """Keep this process's other writers out: on SQLite all of them, on PostgreSQL those of the study."""
        # SQLite's own busy handler sleeps and retries. Those waiting in PostgreSQL would hold all the
        # pool's connections.
        with self._turns_lock:
            turn = self._turns.setdefault("" if self.path else study_id, threading.Lock())
        if not turn.acquire(timeout=BUSY_SECONDS):
            log.error("a writer waited %d s for its turn at %s", BUSY_SECONDS, self.describe())
            raise UnavailableError(NOT_ANSWERING)
        try:
            yield
        finally:
            turn.release()

    def unhurried(self, connection: Connection) -> AbstractContextManager[None]:
        """Lift PostgreSQL's limits on time, for a migration, a backup or a restore."""
        if self.path:
            return nullcontext()
        from weighin.store.engines import postgres_server

        return postgres_server.unhurried(connection)

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Turn a failure of the database itself into a message for the person who is waiting."""
        try:
            yield
        except _MISTAKES:
            raise
        except _FAILURES as error:
            cause = getattr(error, "orig", error)
            log.error("database failure at %s: %s", self.describe(), " ".join(str(cause).split()))
            message = _explain(cause)
            if message is not NOT_ANSWERING:
                self.last_fault = Fault(time.monotonic(), message)
            raise UnavailableError(message) from error

    def describe(self) -> str:
        """Where the database is, without its password, which a URL may also hold in its query."""
        return str(self.path or self.url.set(query={}).render_as_string())

    def close(self) -> None:
        self.engine.dispose()


def is_database_failure(error: Exception) -> bool:
    return isinstance(error, _FAILURES) and not isinstance(error, _MISTAKES)


def _explain(cause: BaseException) -> str:
    code = getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None) or ""
    if code in ("SQLITE_FULL", "53100"):
        return msg("The server's disk is full, so this was not saved. Earlier answers are safe.")
    if code.startswith(("SQLITE_IOERR", "SQLITE_READONLY")):
        return msg("The server cannot write to its disk, which may be full. Earlier answers are safe.")
    if code in ("SQLITE_NOTADB", "SQLITE_CORRUPT"):
        return msg("The database file is damaged, or is not a database.")
    if code == "25006":
        return msg("The server's database is read-only, so this was not saved. Earlier answers are safe.")
    return NOT_ANSWERING


def _parse(given: str) -> URL:
    try:
        url = make_url(given)
    except (exc.ArgumentError, ValueError):
        url = URL.create("unknown")
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url
    raise InputError("WEIGHIN_DATABASE_URL must be sqlite:///FILE or postgresql://USER:PASSWORD@HOST/NAME.")


def _postgresql(url: URL) -> Engine:
    try:
        from weighin.store.engines import postgres_server
    except ImportError:
        raise InputError("PostgreSQL needs its driver: install Weighin with the [postgres] extra.") from None
    return postgres_server.engine_for(url)
