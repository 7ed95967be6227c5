"""People whose rows are still being written. Whatever reads everyone's rows leaves theirs out."""

from sqlalchemy import ColumnElement, Connection, Select, Table, select

from weighin.store.tables import participants


def ids(study_id: str) -> Select[int]:
    return select(participants.c.id).where(participants.c.study_id == study_id, participants.c.pending)


def unname(connection: Connection, study_id: str) -> None:
    """For a study that is made anonymous. Their import then fails, but clears its rows only later."""
    theirs = participants.update().filter_by(study_id=study_id, pending=True)
    connection.execute(theirs.values(name="", tags=[]))


def left_out(table: Table, study_id: str) -> ColumnElement[bool]:
    """The condition that a row of this table belongs to none of them."""
    return table.c.participant_id.not_in(ids(study_id).correlate(None))
