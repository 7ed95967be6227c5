"""Saving a person's ratings, the criteria that they cannot judge, and their field."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from weighin.errors import ConflictError, InputError
from weighin.language import msg
from weighin.services.access import Caller, Right, Visit, count_answer, visit
from weighin.services.answering import judgments
from weighin.services.context import Context
from weighin.services.room import participants
from weighin.store.database import now
from weighin.store.rows import stored_dealing, stored_people, stored_ratings
from weighin.study import AGREED
from weighin.study.weighing.grades import GRADES
from weighin.study.workshop.assignment import fields_to_choose


def rate(
    ctx: Context,
    caller: Caller,
    node: int,
    item: int,
    grade: int | None,
    *,
    who: int | None = None,
    age: float = 0,
) -> None:
    """Store one rating. No grade means "I don't know". Saving the same again changes nothing.

    A rating that was held up for `age` seconds is refused if the item has been rated otherwise since.
    """
    with visit(ctx, caller, Right.ANSWER, write=True) as v:
        participant = _author(ctx, v, who)
        if grade is not None and grade not in GRADES:
            raise InputError(msg("Choose one of the ratings on offer."))
        rated_here = node in {polled.id for polled in v.model.polled}
        if not rated_here or item not in {alternative.id for alternative in v.model.alternatives}:
            raise ConflictError(msg("The study has changed, and this is no longer rated. Nothing was saved."))
        before = stored_ratings.one(v.db, v.state, participant, node, item)
        if before and before.at:  # one from an earlier round has no time, and to repeat it is to confirm it
            if before.grade == grade:
                v.changed_nothing()
                return
            if age and before.at > now() - timedelta(seconds=age):
                raise ConflictError(msg("This has been rated again since, and the later rating stands."))
        stored_ratings.put(v.db, v.state, participant, node, item, grade, age)
        if v.state.seats <= 1:  # alone, a rating can reopen the question of who wins
            stored_dealing.set_finished(v.db, v.state, participant, False)


def set_passed(ctx: Context, caller: Caller, node: int, passed: bool, who: int | None = None) -> None:
    """Ask the person nothing more about this criterion and those under it, or ask them again."""
    with visit(ctx, caller, Right.ANSWER, write=True) as v:
        participant = _author(ctx, v, who)
        if v.node(node) is v.model.goal:
            raise InputError(msg("That is the whole decision, and not one of its criteria."))
        if passed == (node in stored_ratings.own_passes(v.db, v.state, participant)):
            v.changed_nothing()
            return
        stored_ratings.set_passed(v.db, v.state, participant, node, passed)
        if not passed:
            stored_dealing.set_finished(v.db, v.state, participant, False)
        judgments.settle(ctx, v.reread(), participant)


def choose_fields(ctx: Context, caller: Caller, tags: Sequence[str], who: int | None = None) -> None:
    """In an anonymous study nobody else knows who a person is, so they choose their own tags."""
    with visit(ctx, caller, Right.ANSWER, write=True) as v:
        person = participants.seated(v, _author(ctx, v, who)).person
        if not v.state.options.anonymous or v.access.facilitator:
            raise ConflictError(msg("Only the participants of an anonymous study choose their own field."))
        offered = fields_to_choose(v.model)
        if not set(tags) <= set(offered):
            raise InputError(msg("Choose among the fields on offer."))
        taken = {tag.casefold() for tag in offered}
        others = [tag for tag in person.tags if tag.casefold() not in taken]
        chosen = [tag for tag in offered if tag in tags]
        stored_people.update(v.db, v.state.id, replace(person, tags=(*others, *chosen)))
        stored_dealing.set_finished(v.db, v.state, person.id, False)


def _author(ctx: Context, v: Visit, who: int | None) -> int:
    participant = judgments.writable(v, who)
    if participant == AGREED:
        raise InputError("The room agrees on pairs only. To fix ratings, enter them in the table of facts.")
    count_answer(ctx, v)
    return participant
