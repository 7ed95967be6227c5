"""When each person last changed: the revision since which their own result, and their response, stand.

Whatever writes a person's rows, or the model that gives them their meaning, calls `mark` in the same
transaction. That is what lets a reader keep what it has, and fetch only the people who have changed.
"""

from collections.abc import Iterable

from sqlalchemy import BindParameter, Connection, ScalarSelect, bindparam, select

from weighin.store.prepared import Prepared, Write
from weighin.store.rows.lists import among
from weighin.store.tables import participants, studies


def now(study_id: str | BindParameter[str]) -> ScalarSelect[int]:
    """The study's revision, as the value for a row that is being written.

    In a shared transaction it may be below the request's own, but is always above the last one committed.
    """
    return select(studies.c.revision).where(studies.c.id == study_id).scalar_subquery()


_IN_STUDY = participants.c.study_id == bindparam("study")
_IS_PERSON = participants.c.id == bindparam("participant")
_MARK_ALL = participants.update().where(_IN_STUDY).values(changed=now(bindparam("study")))
_MARK_ONE = Prepared(_MARK_ALL.where(_IS_PERSON))
_OF_ALL = select(participants.c.id, participants.c.changed).where(_IN_STUDY, ~participants.c.pending)


def mark(connection: Connection, study_id: str, participant: int) -> None:
    """The caller has raised the study's revision in this transaction."""
    statement, values = marking(study_id, participant)
    statement.write(connection, values)


def marking(study_id: str, participant: int) -> Write:
    """`mark`, to go with other writes."""
    return _MARK_ONE, {"study": study_id, "participant": participant}


def mark_some(connection: Connection, study_id: str, people: Iterable[int]) -> None:
    connection.execute(_MARK_ALL.where(among(participants.c.id, people)), {"study": study_id})


def mark_everyone(connection: Connection, study_id: str) -> None:
    connection.execute(_MARK_ALL, {"study": study_id})


def of_everyone(connection: Connection, study_id: str) -> dict[int, int]:
    """By participant, with AGREED for the room's answers."""
    return dict(connection.execute(_OF_ALL, {"study": study_id}).all())
