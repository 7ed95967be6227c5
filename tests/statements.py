"""The SQL that an action runs, through SQLAlchemy or straight on the driver."""

from unittest import mock

from sqlalchemy import event

from weighin.store import driver


def statements(site, action):
    seen = []

    def note(_connection, _cursor, statement, *_rest):
        if not statement.startswith("BEGIN"):
            seen.append(statement)

    cursor = driver._cursor
    event.listen(site.context.db.engine, "before_cursor_execute", note)
    with mock.patch.object(driver, "_cursor", lambda db, sql: seen.append(sql) or cursor(db, sql)):
        action()
    event.remove(site.context.db.engine, "before_cursor_execute", note)
    return seen
