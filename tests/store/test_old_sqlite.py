"""What SQLite 3.26 lacks, imposed on whichever version runs the tests."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import event, select

from tests.cast import Site
from weighin import assets, store
from weighin.errors import InputError
from weighin.store import state as states
from weighin.store.database import Database
from weighin.store.rows.lists import among
from weighin.store.tables import participants

# As SQLAlchemy and Alembic spell them. `batch_alter_table` drops a column by rebuilding the table.
NEWER = re.compile(r"\.returning\(|\bop\.drop_column\(|nulls_(first|last)\(|full=True|\.in_\(")


def test_nothing_is_written_that_needs_a_newer_version():
    files = [*Path(store.__file__).parents[1].rglob("*.py"), *assets.MIGRATIONS.rglob("*.py")]
    sources = {file.name: file.read_text(encoding="utf-8") for file in files}
    found = {name: match[0] for name, source in sources.items() if (match := NEWER.search(source))}
    assert found == {
        "lists.py": ".in_(",  # tested below
        "state.py": ".returning(",  # likewise
        "stored_fieldwork.py": ".in_(",  # for a few hundred values at most
    }


def test_a_study_is_kept_without_returning(sqlite_url, monkeypatch):
    monkeypatch.setattr(sqlite3.dbapi2, "sqlite_version_info", (3, 34, 1))  # which SQLAlchemy goes by
    statements = []
    with closing(Site(sqlite_url)) as site:
        # From the driver, since an answer's statements go to it past SQLAlchemy.
        event.listen(
            site.context.db.engine,
            "checkout",
            lambda driver, *_: driver.set_trace_callback(statements.append),
        )
        owner = site.study(["A", "B"])
        person = owner.invite("P")
        person.says("A", "B", 3)
        owner.do("PUT", "/timer", seconds=60)
        assert person.answers() == {("A", "B"): 3}
        owner.do("DELETE")
    assert any(statement.startswith("INSERT INTO judgments") for statement in statements)
    assert [statement for statement in statements if "RETURNING" in statement] == []


def test_a_list_may_be_longer_than_999(site):
    owner = site.study()
    person = owner.invite("P")
    with site.context.db.read() as connection:
        if site.context.db.path:
            connection.connection.dbapi_connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, 999)
        query = select(participants.c.name).where(among(participants.c.id, [person.id, *range(1, 5_000)]))
        assert connection.scalars(query).all() == ["P"]
        ids = [owner.study_id, *(f"it's {n}% :a ?" for n in range(2_000))]
        assert list(states.news(connection, ids)) == [owner.study_id]


def test_an_older_version_is_refused_at_the_start(sqlite_url, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 22, 0))
    with pytest.raises(InputError, match=r"has SQLite 3\.22\.0, and Weighin needs 3\.26\.0 or later"):
        Database(sqlite_url)
