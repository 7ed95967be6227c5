"""Statements that go straight to the database's driver, and the writes that wait to go together."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from operator import itemgetter
from typing import Any

from sqlalchemy import Connection, exc

_waiting: dict[Connection, list[tuple[str, Sequence[Any]]]] = {}


def execute(
    connection: Connection, sql: str, parameters: Sequence[Any], *, fetch: bool = False
) -> tuple[Any, list[Any]]:
    """The driver's cursor and its rows."""
    send_waiting(connection)
    cursor = _cursor(connection, sql)
    try:
        cursor.execute(sql, parameters)
        return cursor, cursor.fetchall() if fetch else []
    except connection.dialect.loaded_dbapi.Error as error:
        raise _as_sqlalchemys(connection, sql, error) from error


def write_soon(connection: Connection, sql: str, parameters: Sequence[Any]) -> None:
    """Within `gathering_writes`, it waits until anything else is asked. Otherwise it goes at once."""
    if connection in _waiting:
        _waiting[connection].append((sql, parameters))
    else:
        execute(connection, sql, parameters)


@contextmanager
def gathering_writes(connection: Connection) -> Iterator[None]:
    """Writes in a row share a trip to PostgreSQL. The failure of one shows only when they go."""
    _waiting[connection] = []
    try:
        yield
        send_waiting(connection)
    finally:
        del _waiting[connection]


def send_waiting(connection: Connection) -> None:
    """This comes before every statement, SQLAlchemy's too, so that each sees all that was written before."""
    waiting = _waiting.get(connection)
    if not waiting:
        return
    runs = [(sql, [parameters for _, parameters in run]) for sql, run in groupby(waiting, itemgetter(0))]
    waiting.clear()
    for sql, each in runs:
        cursor = _cursor(connection, sql)
        try:
            if len(each) > 1:
                cursor.executemany(sql, each)
            else:
                cursor.execute(sql, each[0])
        except connection.dialect.loaded_dbapi.Error as error:
            raise _as_sqlalchemys(connection, sql, error) from error


def _cursor(connection: Connection, sql: str) -> Any:
    """One for each statement: psycopg's remembers how to convert the values of its last."""
    if not connection.in_transaction():
        connection.begin()
    cursors = connection.info.setdefault("cursors", {})  # which lasts as long as the driver's connection
    if sql not in cursors:
        cursors[sql] = _driver(connection).cursor()
    return cursors[sql]


def _driver(connection: Connection) -> Any:
    return connection.connection.dbapi_connection


def _as_sqlalchemys(connection: Connection, sql: str, error: Any) -> Exception:
    dialect = connection.dialect
    if dialect.is_disconnect(error, _driver(connection), None):
        connection.invalidate(error)
    translated: Exception = exc.DBAPIError.instance(sql, None, error, dialect.loaded_dbapi.Error)
    return translated
