"""Saving, clearing and undoing answers. Nothing here waits for a solver."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from weighin.analysis.evaluation.pooling.gathering import counts_in_group
from weighin.errors import ConflictError, ForbiddenError, InputError
from weighin.language import msg
from weighin.questionnaire.dealing.pool import Pool
from weighin.questionnaire.looking_again import LookProgress
from weighin.questionnaire.node_progress import Reach
from weighin.questionnaire.sequence import Course
from weighin.services.access import Access, Caller, Right, Visit, count_answer, visit
from weighin.services.answering import second_looks
from weighin.services.context import Context
from weighin.services.room import participants
from weighin.store.database import now
from weighin.store.rows import stored_answers, stored_dealing, stored_fieldwork, stored_people, stored_ratings
from weighin.study import AGREED, Change, Judgment, Model, Node, Pair, Participant, Response
from weighin.study.research.enrolment import Repair
from weighin.study.validation import check_ratio, clean_comment
from weighin.study.workshop.assignment import asked_of


@dataclass(frozen=True)
class OwnAnswers:
    """One person's answers in the current round."""

    access: Access
    model: Model
    person: Participant | None  # None for a facilitator who has not answered yet
    seat: int
    judgments: list[Judgment]
    ask_again: bool = False  # the room is on a pair that this person last dealt with in an earlier round
    ratings: Mapping[int, Mapping[int, int | None]] = field(default_factory=dict)
    passed: tuple[int, ...] = ()
    look: LookProgress | None = None  # in a second look
    # The rest is read only where questions are dealt, and the judgments are then oldest first.
    scores: Mapping[int, Mapping[int, float]] = field(default_factory=dict)
    finished: bool = False
    pool: Pool | None = None

    @cached_property
    def response(self) -> Response:
        return Response(tuple(self.judgments), self.scores, self.finished, self.ratings, self.passed)

    @cached_property
    def asked(self) -> Model:
        """The model without the questions that are meant for other people."""
        return asked_of(self.model, self.person)

    def course(self, node: int | None = None, reach: Reach | None = None) -> Course:
        """The person's questions; by default those that are planned, in the whole study."""
        if (node, reach) not in self._courses:
            seat = None if self.access.facilitator else self.seat
            self._courses[node, reach] = Course(self.asked, self.response, seat, node, reach, self.pool)
        return self._courses[node, reach]

    @cached_property
    def _courses(self) -> dict[tuple[int | None, Reach | None], Course]:
        return {}

    def given(self, node: int, a: int, b: int) -> Judgment | None:
        return next((j for j in self.judgments if j.node == node and {j.a, j.b} == {a, b}), None)

    def with_answer(self, judgment: Judgment) -> "OwnAnswers":
        """A pair that is answered again keeps its place."""
        by_pair = {given.pair: given for given in (*self.judgments, judgment)}
        return replace(self, judgments=list(by_pair.values()))

    def current(self, node: Node) -> list[Judgment]:
        """The node's judgments, but for dormant ones about items that it does not compare at present."""
        compared = {item.id for item in self.model.compared(node)}
        return [j for j in self.judgments if j.node == node.id and j.a in compared and j.b in compared]


class Saved(NamedTuple):
    model: Model
    judgment: Judgment
    revision: int | None  # by which the change can be undone; None if there was no change


def own_answers(ctx: Context, caller: Caller, who: int | None = None) -> OwnAnswers:
    """The caller's own answers. A facilitator may ask for another's by `who`, or the room's by AGREED."""
    return on_arrival(ctx, caller, look_up(ctx, caller, who))


def look_up(ctx: Context, caller: Caller, who: int | None = None) -> OwnAnswers:
    """The first half of `own_answers`, which only reads."""
    with visit(ctx, caller, Right.TAKE_PART) as v:
        return _own_answers(ctx, v, _whose(v, who))


def on_arrival(ctx: Context, caller: Caller, own: OwnAnswers) -> OwnAnswers:
    """The second half: an invitee who has come for the first time gets a seat."""
    has_come = not own.access.facilitator and own.access.awaits != "consent"
    if not (has_come and stored_people.is_awaited(own.seat)):
        return own
    with visit(ctx, caller, Right.TAKE_PART, write=True) as v:
        participant = writable(v, None)
        return _own_answers(ctx, v.reread(), participant)


def answer(ctx: Context, caller: Caller, judgment: Judgment, who: int | None, age: float = 0) -> OwnAnswers:
    """Save one's own answer, and get back all that the next question depends on."""
    with visit(ctx, caller, Right.ANSWER, write=True) as v:
        participant = writable(v, who)
        v = _after_arrival(v)
        own = _as_stored(v, participant)
        before = own.given(judgment.node, judgment.a, judgment.b)
        change = _save(ctx, v, participant, before, judgment, age)
        if not (change and change.after):
            return _in_the_room(ctx, v, own)
        return _settled(v, _in_the_room(ctx, v, own.with_answer(change.after)))


def save(
    ctx: Context,
    caller: Caller,
    judgment: Judgment | Callable[[Model], Judgment],
    *,
    who: int | None = None,
    keep_comment: bool = False,
    clear: bool = False,
    age: float = 0,
    suggested: bool = False,
) -> Saved:
    """Store the answer, or with `clear` make the pair unanswered. Saving the same again changes nothing.

    The answer may be given as the way to find it in the model, for those who know its items only by name.
    An answer that was held up for `age` seconds is refused if the pair has been answered since.
    One that was `suggested` is recorded as a repair of the answer before it.
    """
    with visit(ctx, caller, Right.ANSWER, write=True) as v:
        if not isinstance(judgment, Judgment):
            judgment = judgment(v.model)
        participant = writable(v, who)
        before = stored_answers.one(v.db, v.state, participant, judgment)
        if suggested:
            _record_repair(v, participant, before, judgment)
        if not _save(ctx, v, participant, before, judgment, age, keep_comment, clear):
            return Saved(v.model, judgment, None)
        settle(ctx, v, participant)
        return Saved(v.model, judgment, v.state.revision)


def previous(ctx: Context, caller: Caller, before: Pair | None) -> Judgment | None:
    """The caller's answer that came before this pair; their latest, if they have not reached it."""
    with visit(ctx, caller, Right.TAKE_PART) as v:
        if (participant := v.access.participant) is None:
            return None
        given = {one.pair: one for one in stored_answers.own(v.db, v.state, participant, in_order=True)}
    order = list(given)
    if before and before.unordered in given:
        order = order[: order.index(before.unordered)] or order[:1]
    return given[order[-1]] if order else None


def undoable(ctx: Context, caller: Caller, node: int, who: int | None = None) -> int | None:
    """The revision of the latest change at this node that can still be taken back."""
    with visit(ctx, caller, Right.TAKE_PART) as v:
        participant = _whose(v, who)
        last = None if participant is None else stored_answers.last_undoable(v.db, v.state, participant, node)
        return last[0] if last else None


def undo(ctx: Context, caller: Caller, node: int, revision: int, who: int | None = None) -> Change | None:
    """Take back the latest change if it is still the one named, so that a repeated request undoes no more."""
    with visit(ctx, caller, Right.ANSWER, write=True) as v:
        participant = _whose(v, who)
        last = None if participant is None else stored_answers.last_undoable(v.db, v.state, participant, node)
        if last is None or last[0] != revision:
            v.changed_nothing()
            return None
        done = last[1]
        reverse = _change(v, done.participant, done.after, done.before)
        stored_answers.mark_undone(v.db, v.state.id, done.participant, node, revision)
        stored_answers.apply(v.db, v.state, reverse, undoable=False)
        settle(ctx, v, done.participant)
        return reverse


def _own_answers(ctx: Context, v: Visit, participant: int | None) -> OwnAnswers:
    if participant is None:
        return _in_the_room(ctx, v, OwnAnswers(v.access, v.model, None, v.state.seats, []))
    return _in_the_room(ctx, v, _as_stored(v, participant))


def _as_stored(v: Visit, participant: int) -> OwnAnswers:
    seated = v.ahead.seated(v.db, v.state, participant) or participants.seated(v, participant)  # or refuse
    dealt = v.model.options.dealt
    return OwnAnswers(
        v.access,
        v.model,
        seated.person,
        seated.seat,
        v.ahead.answers(v.db, v.state, participant),
        ratings=stored_ratings.own(v.db, v.state, participant) if v.model.polled else {},
        passed=stored_ratings.own_passes(v.db, v.state, participant) if v.state.has_passes else (),
        scores=stored_answers.own_scores(v.db, v.state, participant) if dealt and seated.scored else {},
        finished=dealt and seated.finished,
    )


def _in_the_room(ctx: Context, v: Visit, own: OwnAnswers) -> OwnAnswers:
    """With what else their next question depends on: where the room is, their second look, and the pool."""
    person, led = own.person, v.state.led_pair
    if person and led and v.state.round > 1:
        own = replace(own, ask_again=not stored_answers.revisited(v.db, v.state, person.id, led))
    if person and v.state.second_look:
        own = replace(own, look=second_looks.own(v, person, own.response))
    if not v.model.options.dealt:
        return own
    people = v.state.seats + (person is None)
    if people == 1 or (person and not counts_in_group(person)):
        return replace(own, pool=Pool.alone(v.model, own.response))
    return replace(own, pool=ctx.pools.of(v.db, v.state, v.model, people))


def settle(ctx: Context, v: Visit, participant: int) -> None:
    """After a change by this person, note whether the winner needs more of them."""
    if v.model.options.length == "winner" and participant != AGREED:
        v = _after_arrival(v)
        v.ahead.forget(participant)
        _settled(v, _own_answers(ctx, v, participant))


def _after_arrival(v: Visit) -> Visit:
    """A facilitator's or an invitee's first answer has just given them a seat."""
    return v.reread() if v.access.participant is None or v.state.has_invitees else v


def _settled(v: Visit, own: OwnAnswers) -> OwnAnswers:
    """`settle`, and the person's answers as they then stand. In a room, a no stays a no."""
    if own.model.options.length != "winner" or not (own.person and own.pool):
        return own
    stays_finished = own.finished and own.pool.people > 1
    finished = stays_finished or own.course().dealer.satisfied
    if finished == own.finished:
        return own
    stored_dealing.set_finished(v.db, v.state, own.person.id, finished)
    return replace(own, finished=finished)


def _save(
    ctx: Context,
    v: Visit,
    participant: int,
    before: Judgment | None,
    judgment: Judgment,
    age: float,
    keep_comment: bool = False,
    clear: bool = False,
) -> Change | None:
    count_answer(ctx, v)
    _check(ctx, v, judgment)
    comment = before.comment if before and keep_comment else judgment.comment
    after = None if clear else judgment._replace(comment=clean_comment(comment, ctx.limits))
    # To repeat an answer from an earlier round is to confirm it, which is recorded once.
    if after == before and (
        not after or v.state.round == 1 or stored_answers.revisited(v.db, v.state, participant, after.pair)
    ):
        v.changed_nothing()
        return None
    if age and stored_answers.changed_since(
        v.db, v.state, participant, judgment, now() - timedelta(seconds=age)
    ):
        raise ConflictError(msg("This pair has been answered again since, and the later answer stands."))
    change = _change(v, participant, before, after)
    stored_answers.apply(v.db, v.state, change)
    return change


def writable(v: Visit, who: int | None) -> int:
    """Whose answers are to change. From now on they have a seat."""
    participant = _whose(v, who)
    if participant is None:
        return participants.seat_facilitator(v)
    stored_people.arrive(v.db, v.state, participant)
    return participant


def _whose(v: Visit, who: int | None) -> int | None:
    if who is None or who == v.access.participant:
        return v.access.participant
    if not v.access.may(Right.MANAGE):
        raise ForbiddenError(
            msg(
                "These answers are another participant’s. If they are yours, this browser has since opened "
                "someone else’s link: open your own again."
            )
        )
    return participants.seated(v, who).person.id


def _record_repair(v: Visit, participant: int, old: Judgment | None, judgment: Judgment) -> None:
    v.access.require_suggestions()
    if not (old and old.ratio and judgment.ratio):
        return
    before = old.ratio if old.a == judgment.a else 1 / old.ratio
    if not math.isclose(before, judgment.ratio):  # a repeated request keeps the first record
        repair = Repair(
            v.state.round, participant, judgment.node, judgment.a, judgment.b, before, judgment.ratio
        )
        stored_fieldwork.add_repairs(v.db, v.state.id, [repair])


def _change(v: Visit, participant: int, before: Judgment | None, after: Judgment | None) -> Change:
    return Change(v.state.round, participant, datetime.now(UTC), before, after, v.access.facilitator)


def _check(ctx: Context, v: Visit, judgment: Judgment) -> None:
    if judgment.a == judgment.b:
        raise InputError(msg("An item cannot be compared with itself."))
    if judgment.ratio is not None:
        check_ratio(judgment.ratio, ctx.limits)
    if not {judgment.a, judgment.b} <= v.model.compared_ids(judgment.node):
        raise ConflictError(
            msg("The study has changed, and this pair is no longer compared. The answer was not saved.")
        )
