"""A study's own row: its settings, its counters, and where its workshop stands."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, bindparam, literal_column, select

from weighin.store.prepared import Prepared
from weighin.store.rows import last_changes, stored_protocol
from weighin.store.rows.lists import among
from weighin.store.rows.stored_wall import Wall
from weighin.store.tables import metadata, studies
from weighin.study import Options, Pair
from weighin.study.research.enrolment import Withdrawals
from weighin.study.research.protocol import Protocol
from weighin.study.workshop.proposed import Kind

UNLED = {"focus_node": None, "focus_a": None, "focus_b": None}  # everyone goes at their own pace
NO_ROUND = 0  # that of a study which is being stored or deleted in steps, and which nobody may see
_CROWD = 30


class News(NamedTuple):
    """What a screen that waits for a change is told. `tables.py` says what each counts."""

    revision: int
    stage: int
    cue: int
    showing: int
    asking_stage: int
    revealed: bool


@dataclass(frozen=True)
class State:
    id: str
    title: str
    introduction: str
    options: Options
    created_at: datetime
    revision: int
    stage: int
    asking_stage: int
    next_item: int
    seats: int
    own_id: int | None
    round: int
    open: bool
    revealed: bool
    focus_node: int | None
    focus_a: int | None
    focus_b: int | None
    join_code: str
    invitation: str
    link_kept: bool
    length_follows: bool
    protocol: Protocol
    withdrawals: Withdrawals
    waiting: bool
    wall: Wall
    cue: int
    showing: int
    proposing: Sequence[Kind] | None  # what participants may propose; None if they never could
    second_look: bool  # whether the current round is one
    has_invitees: bool
    has_passes: bool

    @property
    def crowded(self) -> bool:
        """Whether there are so many people that what they share may lag a moment, to be made less often."""
        return self.seats > _CROWD

    @property
    def led_pair(self) -> Pair | None:
        """The pair that the room is on."""
        node, a, b = self.focus_node, self.focus_a, self.focus_b
        return Pair(node, a, b) if node and a and b else None

    @property
    def has_participants(self) -> bool:
        """Whether anyone but the facilitator has ever joined."""
        return self.seats > (self.own_id is not None)


# Statements on the path of every answer are built once.
_SEEN = studies.c.round != literal_column(str(NO_ROUND))
_READ = Prepared(select(studies).where(_SEEN, studies.c.id == bindparam("study")))
_LOCK = studies.update().where(studies.c.id == bindparam("study")).values(revision=studies.c.revision + 1)
_LOCK_AND_READ = Prepared(_LOCK.where(_SEEN).returning(studies))
_COUNT = Prepared(_LOCK.values(revision=studies.c.revision + bindparam("more")))


@dataclass
class _Kept:
    state: State | None = None
    locked: bool = False
    uncounted: int = 0  # changes that `state` has in its revision, and the row has not


_keeping: dict[Connection, _Kept] = {}


def _state(row: Row[Any]) -> State:
    fields = row._asdict()
    return State(
        options=Options(**fields.pop("options")),
        protocol=stored_protocol.parse(fields.pop("protocol")),
        withdrawals=Withdrawals(fields.pop("withdrawn"), fields.pop("withdrawn_invitees")),
        wall=Wall.read(fields.pop("wall")),
        **fields,
    )


@contextmanager
def keeping(connection: Connection) -> Iterator[None]:
    """For many requests to one study in one transaction: its row is read or locked by the first alone.

    The others' changes are added to its revision at the end, or before anything else is done to the row.
    """
    _keeping[connection] = _Kept()
    try:
        yield
        _catch_up(connection)
    finally:
        del _keeping[connection]


def _kept(connection: Connection) -> _Kept:
    return _keeping.get(connection) or _Kept()


def _catch_up(connection: Connection) -> None:
    kept = _kept(connection)
    if kept.state and kept.uncounted:
        _COUNT.write(connection, {"study": kept.state.id, "more": kept.uncounted})
    # The next change must raise the row itself: people's marks come from it, and must pass the last commit.
    kept.state, kept.locked, kept.uncounted = None, False, 0


def read(connection: Connection, study_id: str) -> State | None:
    kept = _kept(connection)
    if not kept.state:
        row = _READ.first(connection, {"study": study_id})
        kept.state = _state(row) if row else None
    assert not kept.state or kept.state.id == study_id
    return kept.state


def lock(connection: Connection, study_id: str) -> State | None:
    """Count a change. This also makes all other writers to the study wait, in every replica."""
    kept = _kept(connection)
    if kept.state and kept.locked:
        assert kept.state.id == study_id
        kept.state = replace(kept.state, revision=kept.state.revision + 1)
        kept.uncounted += 1
    else:
        kept.state, kept.locked = _lock_and_read(connection, study_id), True
    return kept.state


def _lock_and_read(connection: Connection, study_id: str) -> State | None:
    if connection.dialect.update_returning:  # SQLite has it from 3.35
        row = _LOCK_AND_READ.first(connection, {"study": study_id})
    else:
        connection.execute(_LOCK, {"study": study_id})
        row = _READ.first(connection, {"study": study_id})
    return _state(row) if row else None


def unlock_unchanged(connection: Connection, state: State) -> None:
    """Take back the count that `lock` made, so that nobody is woken. Someone's arrival is still a change."""
    _catch_up(connection)
    untouched = studies.update().filter_by(id=state.id, seats=state.seats, stage=state.stage)
    connection.execute(untouched.values(revision=studies.c.revision - 1))


def hold(connection: Connection, study_id: str) -> State | None:
    """Make other writers wait as `lock` does, but count no change, so that results stay cached."""
    _catch_up(connection)
    unchanged = studies.update().where(studies.c.id == study_id).values(cue=studies.c.cue)
    connection.execute(unchanged)
    return read(connection, study_id)


def update(connection: Connection, study_id: str, **values: Any) -> None:
    _catch_up(connection)
    if "options" in values:
        values["options"] = asdict(values["options"])
    connection.execute(studies.update().where(studies.c.id == study_id).values(**values))
    if "options" in values or "round" in values:
        last_changes.mark_everyone(connection, study_id)


def restage(connection: Connection, study_id: str, **values: Any) -> None:
    """Make a change that participants' screens must follow."""
    update(connection, study_id, stage=studies.c.stage + 1, asking_stage=studies.c.stage + 1, **values)


def direct(connection: Connection, state: State, wall: Wall, **room: Any) -> None:
    """Change the wall, and with it these columns of the room. Only the screens that must follow are woken."""
    values: dict[str, Any] = {"wall": asdict(wall), "cue": studies.c.cue + 1}
    if wall.mirrored != state.wall.mirrored:
        values["showing"] = studies.c.showing + 1
    changed = {name for name, value in room.items() if getattr(state, name) != value}
    if changed:
        values |= {"revision": studies.c.revision + 1, **room}
    if changed == {"revealed"}:
        update(connection, state.id, stage=studies.c.stage + 1, **values)
    elif changed:
        restage(connection, state.id, **values)
    elif wall != state.wall:
        update(connection, state.id, **values)


def find(connection: Connection, **match: str) -> State | None:
    row = connection.execute(select(studies).filter_by(**match).where(_SEEN)).first()
    return _state(row) if row else None


def every(connection: Connection) -> list[State]:
    query = select(studies).where(_SEEN).order_by(studies.c.created_at)
    return [_state(row) for row in connection.execute(query)]


def news(connection: Connection, study_ids: Iterable[str]) -> dict[str, News]:
    columns = (studies.c[name] for name in News._fields)
    query = select(studies.c.id, *columns).where(_SEEN, among(studies.c.id, study_ids))
    return {study: News(*values) for study, *values in connection.execute(query)}


def delete(connection: Connection, study_id: str) -> None:
    # Children first: a cascade would scan the study's judgments once for every item.
    for table in reversed(metadata.sorted_tables):
        key = table.c.id if table is studies else table.c.study_id
        connection.execute(table.delete().where(key == study_id))
