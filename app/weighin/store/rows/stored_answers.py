"""Judgments, direct scores and the history of changes."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import UTC, datetime
from itertools import groupby
from operator import itemgetter
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Connection,
    Row,
    ScalarSelect,
    Table,
    bindparam,
    case,
    func,
    or_,
    select,
    union,
)

from weighin.store.prepared import Lookup, Prepared, Write
from weighin.store.rows import last_changes, pending_people, stored_dealing, stored_ratings
from weighin.store.rows.lists import among
from weighin.store.state import State
from weighin.store.tables import finishes, history, judgments, passes, ratings, rounds, scores, studies
from weighin.study import AGREED, Change, Judgment, Pair, Response, Round

_j = judgments.c
_B = case((_j.a == _j.low, _j.high), else_=_j.low).label("b")
_FIELDS = (_j.node_id, _j.a, _B, _j.ratio, _j.comment)
_KEY = ("study_id", "round", "participant_id", "node_id", "low", "high")
_OF_PAIR = [_j[name] == bindparam(name) for name in _KEY]
_OF_ROUND = select(*_FIELDS).where(_j.study_id == bindparam("study"), _j.round == bindparam("round"))
_OWN = Lookup(_OF_ROUND, _j.participant_id)
_FIRST_ANSWERED = (
    select(func.coalesce(func.min(history.c.revision), 0))
    .where(*(history.c[name] == _j[name] for name in _KEY if name != "round"))
    .scalar_subquery()
)
_OWN_IN_ORDER = Lookup(_OF_ROUND.order_by(_FIRST_ANSWERED, _j.node_id, _j.low, _j.high), _j.participant_id)
_OWN_SCORES = select(scores).where(*(scores.c[name] == bindparam(name) for name in _KEY[:3]))
_ONE = Prepared(select(*_FIELDS).where(*_OF_PAIR))
_DELETE = Prepared(judgments.delete().where(*_OF_PAIR))
_INSERT = Prepared(judgments.insert())
_RECORD = Prepared(history.insert())


def own(connection: Connection, state: State, participant: int, *, in_order: bool = False) -> list[Judgment]:
    """One person's judgments in the current round.

    The order is that in which the person first dealt with the pairs. Imported ones come first.
    """
    return own_of_each(connection, state, [participant], in_order=in_order)[participant]


def own_of_each(
    connection: Connection, state: State, people: Collection[int], *, in_order: bool
) -> dict[int, list[Judgment]]:
    query = _OWN_IN_ORDER if in_order else _OWN
    found = query.of_each(connection, people, study=state.id, round=state.round)
    return {person: list(map(Judgment._make, rows)) for person, rows in found.items()}


def own_scores(connection: Connection, state: State, participant: int) -> dict[int, dict[int, float]]:
    key = {"study_id": state.id, "round": state.round, "participant_id": participant}
    scored: dict[int, dict[int, float]] = {}
    for row in connection.execute(_OWN_SCORES, key):
        scored.setdefault(row.node_id, {})[row.item_id] = row.score
    return scored


def one(connection: Connection, state: State, participant: int, pair: Judgment) -> Judgment | None:
    row = _ONE.first(connection, _key(state.id, state.round, participant, pair))
    return Judgment._make(row) if row else None


def apply(connection: Connection, state: State, change: Change, *, undoable: bool = True) -> None:
    """Make the change and enter it in the history, under the study's present revision."""
    if change.before:
        _DELETE.write(connection, _key(state.id, change.round, change.participant, change.before))
    writes: list[Write] = [
        (_RECORD, _history_row(state.id, state.revision, change, undoable)),
        last_changes.marking(state.id, change.participant),
    ]
    if change.after:
        writes.append((_INSERT, _row(state.id, change.round, change.participant, change.after)))
    stored_dealing.write_and_count(connection, state, change, writes)


def last_undoable(
    connection: Connection, state: State, participant: int, node: int
) -> tuple[int, Change] | None:
    """The change that undo would take back, with its revision."""
    query = select(history).filter_by(
        study_id=state.id, participant_id=participant, node_id=node, round=state.round, undoable=True
    )
    row = connection.execute(query.order_by(history.c.revision.desc()).limit(1)).first()
    return (row.revision, _change(row)) if row else None


def revisited(connection: Connection, state: State, participant: int | None, pair: Pair) -> int:
    """How many people (or whether this one) changed or confirmed their answer to the pair in this round."""
    node, low, high = pair.unordered
    match = {"study_id": state.id, "round": state.round, "node_id": node, "low": low, "high": high}
    who = history.c.participant_id
    whose = who.not_in([AGREED, state.own_id or AGREED]) if participant is None else who == participant
    return len(connection.scalars(select(who).distinct().filter_by(**match).where(whose)).all())


def revisitors(connection: Connection, state: State) -> set[int]:
    """The people who changed or confirmed an answer or a rating in this round."""
    now = {"study_id": state.id, "round": state.round}
    answered = select(history.c.participant_id).filter_by(**now)
    rated = select(ratings.c.participant_id).filter_by(**now).where(ratings.c.at.is_not(None))
    return set(connection.scalars(union(answered, rated))) - {AGREED, state.own_id or AGREED}


def respondents(connection: Connection, state: State) -> set[int]:
    """The people who have an answer, a score or a rating in this round."""
    now = {"study_id": state.id, "round": state.round}
    said = (select(table.c.participant_id).filter_by(**now) for table in (judgments, scores, ratings))
    pending = connection.scalars(pending_people.ids(state.id))
    return set(connection.scalars(union(*said))) - {AGREED, *pending}


def changed_since(
    connection: Connection, state: State, participant: int, pair: Judgment, moment: datetime
) -> bool:
    key = _key(state.id, state.round, participant, pair)
    return (
        connection.execute(select(history.c.at).filter_by(**key).where(history.c.at > moment)).first()
        is not None
    )


def mark_undone(connection: Connection, study_id: str, participant: int, node: int, revision: int) -> None:
    key = {"study_id": study_id, "participant_id": participant, "node_id": node, "revision": revision}
    connection.execute(history.update().filter_by(**key).values(undoable=False))


def count_involving(connection: Connection, study_id: str, item_ids: Collection[int]) -> int:
    """How many answers, in all rounds, would go with these items."""
    involved = or_(among(_j.node_id, item_ids), among(_j.low, item_ids), among(_j.high, item_ids))
    query = select(func.count(_j.ratio)).where(_j.study_id == study_id, involved)
    scored = or_(among(scores.c.node_id, item_ids), among(scores.c.item_id, item_ids))
    direct = select(func.count()).where(scores.c.study_id == study_id, scored)
    about = or_(among(ratings.c.node_id, item_ids), among(ratings.c.item_id, item_ids))
    rated = select(func.count(ratings.c.grade)).where(ratings.c.study_id == study_id, about)
    total = 0
    for table, counting in ((judgments, query), (scores, direct), (ratings, rated)):
        seen = (table.c.round <= _current_round(study_id), pending_people.left_out(table, study_id))
        total += connection.execute(counting.where(*seen)).scalar_one()
    return total


def round_numbers(connection: Connection, study_id: str) -> Sequence[int]:
    begun = rounds.c.number <= _current_round(study_id)
    query = select(rounds.c.number).filter_by(study_id=study_id).where(begun)
    return connection.scalars(query.order_by("number")).all()


def _current_round(study_id: str) -> ScalarSelect[int]:
    """A later round may have rows already, while it is being prepared."""
    return select(studies.c.round).filter_by(id=study_id).scalar_subquery()


def load_round(
    connection: Connection, study_id: str, number: int, participants: Collection[int] | None, node: int | None
) -> Round:
    def wanted(table: Table) -> Iterator[ColumnElement[bool]]:
        yield table.c.study_id == study_id
        yield table.c.round == number
        if participants is not None:
            yield among(table.c.participant_id, participants)
        else:
            yield pending_people.left_out(table, study_id)
        if node is not None:
            yield table.c.node_id == node

    query = (
        select(_j.participant_id, *_FIELDS).where(*wanted(judgments)).order_by(*(_j[name] for name in _KEY))
    )
    said = {
        person: tuple([Judgment._make(row[1:]) for row in rows])
        for person, rows in groupby(connection.execute(query).all(), itemgetter(0))
    }
    scored: dict[int, dict[int, dict[int, float]]] = defaultdict(dict)
    for row in connection.execute(select(scores).where(*wanted(scores))):
        scored[row.participant_id].setdefault(row.node_id, {})[row.item_id] = row.score
    agreed = said.pop(AGREED, ())
    ended = select(finishes.c.participant_id).filter_by(study_id=study_id, round=number)
    finished = set(connection.scalars(ended))
    rated = stored_ratings.load(connection, wanted(ratings))
    passed = stored_ratings.load_passes(connection, wanted(passes))
    responses = {
        p: Response(said.get(p, ()), scored.get(p, {}), p in finished, rated.get(p, {}), passed.get(p, ()))
        for p in (*said, *scored, *rated, *passed)
    }
    return Round(number, responses, agreed)


def load_history(connection: Connection, study_id: str) -> tuple[Change, ...]:
    query = select(history).filter_by(study_id=study_id).order_by(history.c.revision)
    return tuple(map(_change, connection.execute(query)))


def _key(study_id: str, round_: int, participant: int, judgment: Judgment) -> dict[str, Any]:
    low, high = sorted((judgment.a, judgment.b))
    return dict(zip(_KEY, (study_id, round_, participant, judgment.node, low, high), strict=True))


def _row(study_id: str, round_: int, participant: int, judgment: Judgment) -> dict[str, Any]:
    key = _key(study_id, round_, participant, judgment)
    return key | {"a": judgment.a, "ratio": judgment.ratio, "comment": judgment.comment}


def _history_row(study_id: str, revision: int, change: Change, undoable: bool) -> dict[str, Any]:
    pair = change.after or change.before
    assert pair, "a change has a judgment on at least one side"
    return _key(study_id, change.round, change.participant, pair) | {
        "revision": revision,
        "before": change.before and change.before[1:],
        "after": change.after and change.after[1:],
        "at": change.at.astimezone(UTC).replace(tzinfo=None),
        "by_facilitator": change.by_facilitator,
        "undoable": undoable,
    }


def _change(row: Row[Any]) -> Change:
    before, after = (side and Judgment(row.node_id, *side) for side in (row.before, row.after))
    return Change(
        row.round, row.participant_id, row.at.replace(tzinfo=UTC), before, after, row.by_facilitator
    )
