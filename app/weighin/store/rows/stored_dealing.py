"""What dealt questions rest on: the current round's sums for each pair, and who has finished.

The sums are kept only in a study whose questions are dealt. They change in the same transaction as the
answers, so every replica deals from the same ones, at a cost that does not grow with the number of people.
"""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from sqlalchemy import Connection, Integer, bindparam, exists, select, text

from weighin.questionnaire.dealing.pair_sums import NOTHING, PairSum, Sums, sum_of
from weighin.store import state as states
from weighin.store.prepared import Prepared, Write, write_all
from weighin.store.rows import last_changes, tallies
from weighin.store.rows.batches import Batch, pack
from weighin.store.rows.lists import among
from weighin.store.state import State
from weighin.store.tables import finishes, pair_sums, participants, scores, studies
from weighin.study import AGREED, Change, Pair

_s = pair_sums.c
_KEY = ("study_id", "node_id", "low", "high")
_OF_PAIR = [_s[name] == bindparam(f"of_{name}") for name in _KEY]
_LOAD = Prepared(
    select(_s.node_id, _s.low, _s.high, *(_s[name] for name in PairSum._fields))
    .where(_s.study_id == bindparam("study"), _s.answers > 0)
    .order_by(_s.node_id, _s.low, _s.high)
)
_WEIGHT = (
    select(participants.c.weight)
    .filter_by(study_id=bindparam("of_study_id"), id=bindparam("participant"), excluded=False)
    .where(participants.c.weight > 0)
)
# The amounts are those of a weight of 1. The statement looks up the person's own, which spares a query.
# It is written out because SQLAlchemy has no upsert for both databases, though theirs are the same.
_ADD = Prepared(
    text("""
        INSERT INTO pair_sums (study_id, node_id, low, high, answers, weight, logs, squares)
        SELECT study_id, :of_node_id, :of_low, :of_high,
            :answers, :weight * weight, :logs * weight, :squares * weight
        FROM participants
        WHERE study_id = :of_study_id AND id = :participant AND NOT participants.excluded AND weight > 0
        ON CONFLICT (study_id, node_id, low, high) DO UPDATE SET
            answers = pair_sums.answers + excluded.answers,
            weight = pair_sums.weight + excluded.weight,
            logs = pair_sums.logs + excluded.logs,
            squares = pair_sums.squares + excluded.squares
    """).bindparams(
        *(bindparam(name, type_=Integer) for name in ("of_node_id", "of_low", "of_high", "participant"))
    )
)

_f = finishes.c
_OF_FINISH = [column == bindparam(column.name) for column in _f]
_NEW_FINISH = select(*(bindparam(column.name, type_=column.type) for column in _f))
_FINISH = Prepared(finishes.insert().from_select(list(_f), _NEW_FINISH.where(~exists().where(*_OF_FINISH))))
_REOPEN = Prepared(finishes.delete().where(*_OF_FINISH))


def load_sums(connection: Connection, study_id: str) -> dict[Pair, PairSum]:
    rows = _LOAD.lists(connection, {"study": study_id})
    return {Pair._make(row[:3]): PairSum._make(row[3:]) for row in rows}


def write_and_count(connection: Connection, state: State, change: Change, writes: Sequence[Write]) -> None:
    """Make a change's writes, and with them bring its pair's sums up to date. The caller holds the lock."""
    judgment = change.after or change.before
    counted = state.options.dealt and change.participant != AGREED
    if counted and change.after is None:
        set_finished(connection, state, change.participant, False)
    unit = sum_of(change.after, 1).plus(sum_of(change.before, 1).negated())
    if not (counted and judgment) or unit == NOTHING:
        write_all(connection, writes)
        return
    key = {f"of_{name}": value for name, value in zip(_KEY, (state.id, *judgment.pair), strict=True)}
    key["participant"] = change.participant
    write_all(connection, [*writes, (_ADD, key | unit._asdict())])
    if unit.answers < 0 and (weight := connection.scalar(_WEIGHT, key)):
        _mend_after_withdrawal(connection, state.id, key, weight)


def _mend_after_withdrawal(connection: Connection, study_id: str, key: dict[str, Any], weight: float) -> None:
    """What is left of a pair's sums, once an answer is taken out, must not be mostly rounding error."""
    left = connection.execute(select(_s.answers, _s.weight).where(*_OF_PAIR), key).one()
    if not left.answers:
        connection.execute(pair_sums.delete().where(*_OF_PAIR), key)
    elif weight > tallies.OUTWEIGHS * left.weight:
        recount(connection, study_id)


@contextmanager
def following(connection: Connection, study_id: str, person: int) -> Iterator[None]:
    """Keep the sums right across a change to this person, by reading their answers alone."""
    state = states.read(connection, study_id)
    if not (state and state.options.dealt):
        yield
        return
    before = tallies.count(connection, state, [person])
    yield
    move_sums(connection, study_id, less=before, more=tallies.count(connection, state, [person]))


def move_sums(connection: Connection, study_id: str, *, less: Sums, more: Sums) -> None:
    """Call this once the people's own rows have been changed."""
    if less == more:
        return
    sums = tallies.moved(load_sums(connection, study_id), less, more)
    if sums is None:
        recount(connection, study_id)
    else:
        set_sums(connection, study_id, sums)


def set_sums(connection: Connection, study_id: str, sums: Sums) -> None:
    connection.execute(pair_sums.delete().filter_by(study_id=study_id))
    for batch in pack_sums(sums):
        batch.write(connection, study_id=study_id)


def recount(connection: Connection, study_id: str) -> None:
    """Make the sums afresh. It reads every answer in the round, and so is the last resort."""
    state = states.read(connection, study_id)
    set_sums(connection, study_id, tallies.count(connection, state) if state and state.options.dealt else {})


def follow_removed_items(connection: Connection, study_id: str) -> None:
    """An item takes its own sums with it. Others move only where it stood beside a direct score of zero."""
    if connection.execute(select(scores).filter_by(study_id=study_id, score=0).limit(1)).first():
        recount(connection, study_id)


def pack_sums(sums: Sums) -> Iterator[Batch]:
    return pack(pair_sums, (*_KEY[1:], *PairSum._fields), ((*pair, *total) for pair, total in sums.items()))


def set_finished(connection: Connection, state: State, participant: int, done: bool) -> None:
    key = {"study_id": state.id, "round": state.round, "participant_id": participant}
    write_all(connection, [(_FINISH if done else _REOPEN, key), last_changes.marking(state.id, participant)])


def reopen(connection: Connection, study_id: str) -> None:
    """Take it that nobody has finished the current round."""
    current = select(studies.c.round).filter_by(id=study_id).scalar_subquery()
    connection.execute(finishes.delete().filter_by(study_id=study_id, round=current))
    last_changes.mark_everyone(connection, study_id)


def reopen_for(connection: Connection, state: State, people: Collection[int]) -> None:
    theirs = among(finishes.c.participant_id, people)
    connection.execute(finishes.delete().filter_by(study_id=state.id, round=state.round).where(theirs))
    last_changes.mark_some(connection, state.id, people)
