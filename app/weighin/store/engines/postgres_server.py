"""The PostgreSQL engine, on which every wait has a limit. Importing this needs the driver."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import psycopg
from psycopg.abc import RV, PQGen
from sqlalchemy import URL, Connection, Engine, create_engine, event

from weighin.store.driver import send_waiting
from weighin.store.engines import BUSY_SECONDS

STATEMENT_SECONDS = 25
SILENCE_SECONDS = 30.0  # longer, so that a server that still runs gives up first, and says why
UPKEEP_SECONDS = 3600

# The server's own limits. Any that the operator has set stays as it is.
_LIMITS = {
    "lock_timeout": BUSY_SECONDS,
    "statement_timeout": STATEMENT_SECONDS,
    # A replica that froze in the middle of a save would otherwise hold that study's lock for ever.
    "idle_in_transaction_session_timeout": 60,
}
_SET_IF_UNSET = "SELECT set_config(%(name)s, %(value)s, false) WHERE current_setting(%(name)s) = '0'"


class _ImpatientConnection(psycopg.Connection[Any]):
    """TCP's timeouts do not help against a frozen server or proxy, whose system still acknowledges all."""

    patience: float | None = None

    def wait(self, gen: PQGen[RV], interval: float = 0.1, timeout: float | None = None) -> RV:
        try:
            return super().wait(gen, interval, timeout or self.patience or SILENCE_SECONDS)
        except psycopg.OperationalError:
            if self.pgconn.transaction_status == psycopg.pq.TransactionStatus.ACTIVE:
                self.close()  # the reply is still owed, so nothing else can be said on this connection
            raise


def engine_for(url: URL) -> Engine:
    engine = create_engine(
        url,
        connect_args={} if "connect_timeout" in url.query else {"connect_timeout": 5},
        pool_size=10,
        max_overflow=0,
        pool_timeout=BUSY_SECONDS,
        pool_pre_ping=True,
        hide_parameters=True,
    )

    @event.listens_for(engine, "do_connect")
    def connect(_dialect: Any, _record: Any, arguments: Any, options: Any) -> _ImpatientConnection:
        connection = _ImpatientConnection.connect(*arguments, **options)
        # Not as options of the connection, which PgBouncer refuses.
        for name, seconds in _LIMITS.items():
            connection.execute(_SET_IF_UNSET, {"name": name, "value": f"{seconds}s"})
        connection.commit()
        return connection

    @event.listens_for(engine, "before_cursor_execute")
    def keep_order(connection: Connection, *_statement: Any) -> None:
        send_waiting(connection)

    return engine


@contextmanager
def unhurried(connection: Connection) -> Iterator[None]:
    """For a transaction that works on all studies at once, and may rightly take long."""
    driver = connection.connection.dbapi_connection
    assert isinstance(driver, _ImpatientConnection)
    for name in _LIMITS:
        connection.exec_driver_sql(f"SET LOCAL {name} = '{UPKEEP_SECONDS}s'")
    driver.patience = UPKEEP_SECONDS
    try:
        yield
    finally:
        driver.patience = None
