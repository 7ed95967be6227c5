"""The few statements of every answer: compiled by SQLAlchemy once, then given straight to the driver.

SQLAlchemy's own way of running a statement costs more than the database does, and with some nine of them
was a quarter of an answer. All other statements go the usual way.
"""

import re
import sys
from collections import namedtuple
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, TypeVar

from sqlalchemy import (
    ARRAY,
    ClauseElement,
    Column,
    Connection,
    Dialect,
    Select,
    bindparam,
    func,
    select,
    true,
)
from sqlalchemy.sql.compiler import SQLCompiler

from weighin.store import driver

K = TypeVar("K")

_Conversion = Callable[[Any], Any]
_NAMED = re.compile(r"%\((\w+)\)s")  # a parameter, as psycopg is given it


class Prepared:
    """The statement must have no expanding parameter, and no column that Python gives a default."""

    def __init__(self, statement: ClauseElement) -> None:
        self._statement = statement
        self._row = _row_type(statement)._make
        self._compiled: dict[str, _Compiled] = {}

    def write(self, connection: Connection, values: Mapping[str, Any]) -> int:
        """The number of rows that it changed."""
        compiled = self.compiled(connection.dialect)
        count: int = driver.execute(connection, compiled.sql, compiled.parameters(values))[0].rowcount
        return count

    def rows(self, connection: Connection, values: Mapping[str, Any]) -> list[Any]:
        """Named tuples."""
        return list(map(self._row, self.lists(connection, values)))

    def lists(self, connection: Connection, values: Mapping[str, Any]) -> list[Any]:
        """The values of each row, converted as SQLAlchemy would."""
        compiled = self.compiled(connection.dialect)
        cursor, fetched = driver.execute(connection, compiled.sql, compiled.parameters(values), fetch=True)
        return compiled.converted(cursor, fetched)

    def first(self, connection: Connection, values: Mapping[str, Any]) -> Any | None:
        return next(iter(self.rows(connection, values)), None)

    def compiled(self, dialect: Dialect) -> "_Compiled":
        if dialect.name not in self._compiled:
            self._compiled[dialect.name] = _Compiled(self._statement, dialect)
        return self._compiled[dialect.name]


class Lookup:
    """A query for the rows that have a key in this column. PostgreSQL is asked for many keys in one trip."""

    def __init__(self, query: Select[*tuple[Any, ...]], column: Column[Any]) -> None:
        self._one = Prepared(query.where(column == bindparam("key")))
        self._row = _row_type(query)._make
        keys = func.unnest(bindparam("keys", type_=ARRAY(column.type))).table_valued("key").render_derived()
        # The offset keeps this a search of the index for each key. Given a plain list, the planner may go
        # through all the rows of a study that is newer than its statistics, and so seems empty. Such a join
        # can only be a nested loop, which also leaves each key's rows in the query's order.
        found = query.where(column == keys.c.key).offset(0).lateral()
        self._many = Prepared(select(keys.c.key, found).select_from(keys.join(found, true())))

    def of_each(self, connection: Connection, keys: Collection[K], **values: Any) -> dict[K, list[Any]]:
        if len(keys) < 2 or connection.dialect.name != "postgresql":
            return {key: self._one.rows(connection, values | {"key": key}) for key in keys}
        found: dict[K, list[Any]] = {key: [] for key in keys}
        for key, *row in self._many.lists(connection, values | {"keys": list(keys)}):
            found[key].append(self._row(row))
        return found


Write = tuple[Prepared, Mapping[str, Any]]


def write_all(connection: Connection, writes: Sequence[Write]) -> None:
    """Two or more writes, of which none reads or changes another's rows.

    PostgreSQL gets them as one statement, since the trip there and back costs more than any of them.
    """
    if connection.dialect.name != "postgresql":
        for statement, values in writes:
            statement.write(connection, values)
        return
    parts = [statement.compiled(connection.dialect) for statement, _ in writes]
    parameters: list[Any] = []
    for part, (_, values) in zip(parts, writes, strict=True):
        parameters += part.parameters(values)
    *others, last = (part.sql for part in parts)
    first = ", ".join(f"write_{number} AS ({sql})" for number, sql in enumerate(others))
    # psycopg knows a statement again only if it is the very same string.
    driver.write_soon(connection, sys.intern(f"WITH {first} {last}"), parameters)


def _row_type(statement: ClauseElement) -> Any:
    names = [column.key or "" for column in getattr(statement, "exported_columns", ())]
    return namedtuple("Row", names, rename=True)


class _Compiled:
    def __init__(self, statement: ClauseElement, dialect: Dialect) -> None:
        compiled = statement.compile(dialect=dialect)
        assert isinstance(compiled, SQLCompiler)
        # Both get their parameters by position, so that statements can be joined.
        self._order = compiled.positiontup or _NAMED.findall(str(compiled))
        self.sql = _NAMED.sub("%s", str(compiled))
        self._dialect = dialect
        self._constants = {
            name: bind.value for bind, name in compiled.bind_names.items() if not bind.required
        }
        converters = {name: bind.type.dialect_impl(dialect) for bind, name in compiled.bind_names.items()}
        self._writers = {
            name: write for name, type_ in converters.items() if (write := type_.bind_processor(dialect))
        }
        self._columns = list(getattr(statement, "exported_columns", ()))
        self._readers: list[tuple[int, _Conversion]] | None = None

    def parameters(self, values: Mapping[str, Any]) -> list[Any]:
        given = {**self._constants, **values}
        for name, write in self._writers.items():
            given[name] = write(given[name])
        return [given[name] for name in self._order]

    def converted(self, cursor: Any, fetched: list[Any]) -> list[Any]:
        if self._readers is None:
            self._readers = self._readers_for(cursor.description)
        if not self._readers:
            return fetched
        rows = list(map(list, fetched))
        for row in rows:
            for place, read in self._readers:
                row[place] = read(row[place])
        return rows

    def _readers_for(self, description: Sequence[Sequence[Any]]) -> list[tuple[int, _Conversion]]:
        """They can depend on the type that the database names for each column."""
        readers = []
        for place, (column, described) in enumerate(zip(self._columns, description, strict=True)):
            if read := column.type.dialect_impl(self._dialect).result_processor(self._dialect, described[1]):
                readers.append((place, read))
        return readers
