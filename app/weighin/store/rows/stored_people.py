"""Participants' rows."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, Exists, Row, Table, bindparam, exists, func, select

from weighin.store import state as states
from weighin.store.prepared import Lookup
from weighin.store.rows import last_changes, stored_dealing
from weighin.store.rows.batches import Batch, as_json, pack
from weighin.store.rows.lists import among
from weighin.store.state import State
from weighin.store.tables import finishes, participants, scores
from weighin.study import AGREED, Participant

_ROOMS_SEAT = -1
_SEAT_IF_AWAITED = (
    participants.update()
    .filter_by(study_id=bindparam("study"), id=bindparam("participant"))
    .where(participants.c.seat < _ROOMS_SEAT)
)
_UPDATE = (
    participants.update()
    .filter_by(study_id=bindparam("study"), id=bindparam("participant"))
    .values(changed=last_changes.now(bindparam("study")))
)
_BY_ARRIVAL = [participants.c.seat < 0, func.abs(participants.c.seat)]


class Seated(NamedTuple):
    person: Participant
    seat: int
    finished: bool  # the winner needs no more of their answers in this round
    scored: bool  # they have direct scores in it, which hardly anyone has
    changed: int  # see `last_changes`


def _has_row(table: Table) -> Exists:
    own = table.c.study_id == participants.c.study_id, table.c.participant_id == participants.c.id
    return exists().where(*own, table.c.round == bindparam("round"))


_WITH_FLAGS = select(participants, _has_row(finishes).label("finished"), _has_row(scores).label("scored"))
_SEATED = Lookup(
    _WITH_FLAGS.where(participants.c.study_id == bindparam("study"), ~participants.c.pending),
    participants.c.id,
)


def is_awaited(seat: int) -> bool:
    """Invitees queue on the negative numbers until they come, and so hold no share of the questions."""
    return seat < _ROOMS_SEAT


def _participant(row: Row[Any], state: State) -> Participant:
    return Participant(row.id, row.name, row.weight, tuple(row.tags), row.excluded, row.id == state.own_id)


def load(
    connection: Connection, state: State, only: Collection[int] | None = None
) -> tuple[Participant, ...]:
    # In an anonymous study even the order of arrival would tell who is who.
    order = [participants.c.id] if state.options.anonymous else _BY_ARRIVAL
    query = (
        select(participants).filter_by(study_id=state.id, pending=False).where(participants.c.id != AGREED)
    )
    if only is not None:
        query = query.where(among(participants.c.id, only))
    return tuple(_participant(row, state) for row in connection.execute(query.order_by(*order)))


def seated(connection: Connection, state: State, participant: int) -> Seated | None:
    return seated_of_each(connection, state, [participant])[participant]


def seated_of_each(connection: Connection, state: State, people: Collection[int]) -> dict[int, Seated | None]:
    """None for someone who is not in the study."""
    found = _SEATED.of_each(connection, people, study=state.id, round=state.round)
    return {person: _seated(rows[0], state) if rows else None for person, rows in found.items()}


def _seated(row: Row[Any], state: State) -> Seated:
    return Seated(_participant(row, state), row.seat, row.finished, row.scored, row.changed)


def names(connection: Connection, study_id: str) -> dict[int, str]:
    """The ids and names that are taken, which those of pending people are too."""
    query = select(participants.c.id, participants.c.name).filter_by(study_id=study_id)
    return dict(connection.execute(query.where(participants.c.id != AGREED)).all())


def seats(connection: Connection, study_id: str) -> dict[int, int]:
    query = select(participants.c.id, participants.c.seat).filter_by(study_id=study_id, pending=False)
    return dict(connection.execute(query).all())


def count(connection: Connection, study_id: str) -> int:
    query = select(func.count()).where(participants.c.study_id == study_id, participants.c.id != AGREED)
    return connection.execute(query.where(~participants.c.pending)).scalar_one()


def pack_founders(seated: Sequence[Participant], awaited: Sequence[Participant]) -> tuple[Batch, ...]:
    """The rows that a new study starts with: the room's, and these people's."""
    room = (_ROOMS_SEAT, Participant(AGREED, "The room"))
    queue = [(_ROOMS_SEAT - place, person) for place, person in enumerate(awaited, 1)]
    return tuple(_pack([room, *enumerate(seated), *queue]))


def add_pending(
    connection: Connection, study_id: str, people: Sequence[Participant], first_place: int
) -> None:
    """Until they are admitted, their seats are only their places among the pending."""
    for batch in _pack(enumerate(people, first_place)):
        batch.write(connection, study_id=study_id, pending=True)


def admit_pending(connection: Connection, state: State) -> None:
    """Seat the pending people after everyone who came before. The caller has raised the revision."""
    admission = participants.update().filter_by(study_id=state.id, pending=True)
    seat = participants.c.seat + state.seats
    admitted = connection.execute(admission.values(pending=False, seat=seat, changed=state.revision)).rowcount
    states.update(connection, state.id, seats=state.seats + admitted)


def add(connection: Connection, state: State, people: Sequence[Participant]) -> None:
    """Seat these people after everyone who came before."""
    if not people:
        return
    rows = [_row(state.id, person, seat) for seat, person in enumerate(people, state.seats)]
    connection.execute(participants.insert().values(changed=last_changes.now(state.id)), rows)
    own = next((person.id for person in people if person.facilitator), state.own_id)
    states.update(connection, state.id, seats=state.seats + len(people), own_id=own)


def add_awaited(connection: Connection, study_id: str, people: Sequence[Participant]) -> None:
    """Add invitees, who get their seats when they arrive."""
    if not people:
        return
    last = connection.execute(select(func.min(participants.c.seat)).filter_by(study_id=study_id)).scalar_one()
    rows = [_row(study_id, person, last - place) for place, person in enumerate(people, 1)]
    connection.execute(participants.insert().values(changed=last_changes.now(study_id)), rows)
    states.update(connection, study_id, has_invitees=True)


def arrive(connection: Connection, state: State, participant: int) -> None:
    """Give an invitee the next seat, unless they have one. The caller holds the study's lock."""
    seating = {"study": state.id, "participant": participant, "seat": state.seats}
    if state.has_invitees and connection.execute(_SEAT_IF_AWAITED, seating).rowcount:
        states.update(connection, state.id, seats=state.seats + 1)
        last_changes.mark(connection, state.id, participant)


def update(connection: Connection, study_id: str, person: Participant) -> None:
    with stored_dealing.following(connection, study_id, person.id):
        update_many(connection, study_id, [person])


def update_many(connection: Connection, study_id: str, people: Sequence[Participant]) -> None:
    """If any weight or exclusion changes, the caller must move the sums in `stored_dealing`."""
    if people:
        rows = [{"study": study_id, "participant": person.id, **_fields(person)} for person in people]
        connection.execute(_UPDATE, rows)


def remove(connection: Connection, state: State, participant: int) -> None:
    """Their rows in every other table go with them."""
    with stored_dealing.following(connection, state.id, participant):
        connection.execute(participants.delete().filter_by(study_id=state.id, id=participant))
    if participant == state.own_id:
        states.update(connection, state.id, own_id=None)


def _pack(seated: Iterable[tuple[int, Participant]]) -> Iterator[Batch]:
    rows = ((one.id, seat, one.name, one.weight, as_json(one.tags), one.excluded) for seat, one in seated)
    return pack(participants, ("id", "seat", "name", "weight", "tags", "excluded"), rows)


def _fields(person: Participant) -> dict[str, Any]:
    return {"name": person.name, "weight": person.weight, "tags": person.tags, "excluded": person.excluded}


def _row(study_id: str, person: Participant, seat: int) -> dict[str, Any]:
    return {"study_id": study_id, "id": person.id, "seat": seat, **_fields(person)}
