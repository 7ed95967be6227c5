"""Joining a study, and the facilitator's care of those who have."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from sqlalchemy import Connection

from weighin.errors import ConflictError, InputError, LimitError, NotFoundError
from weighin.language import msg, plural
from weighin.services import codes
from weighin.services.access import Caller, Right, Visit, visit
from weighin.services.context import Context
from weighin.services.research.admission import Arrival, NameTakenError, admit
from weighin.store import state as states
from weighin.store.rows import (
    pending_people,
    stored_answers,
    stored_dealing,
    stored_fieldwork,
    stored_links,
    stored_people,
)
from weighin.store.rows.stored_people import Seated
from weighin.store.state import State
from weighin.study import AGREED, Participant, Study, anonymity
from weighin.study.research.enrolment import Enrolment
from weighin.study.validation import clean_name, clean_nickname, name_key, validate
from weighin.study.workshop.assignment import fields

_INVITATION = re.compile(r"[A-Za-z0-9_-]{24}")
MOST_TAGS = 20
_GONE = msg("That participant is no longer in the study.")
_ID_TAKEN = msg(
    "Someone has already joined with the id in this link. If that was you, open this invitation in the "
    "browser that you used before, or open your personal link. If you have neither, ask the facilitator for "
    "a new personal link."
)


@dataclass(frozen=True)
class Joined:
    study_id: str
    participant: Participant
    secret: str = field(repr=False)


def invited_to(ctx: Context, code: str, address: str) -> State:
    """The study that a short code or an invitation leads to."""
    # An invitation cannot be guessed, so a room whose address is over the limit can still scan its way in.
    invitation = bool(_INVITATION.fullmatch(code))
    if not invitation:
        ctx.wrong_codes.check(address)
    with ctx.db.read() as db:
        match = {"invitation": code} if invitation else {"join_code": codes.tidy_join_code(code)}
        state = states.find(db, **match)
    if state:
        return state
    if invitation:
        raise NotFoundError(msg("This invitation is no longer valid. Ask the facilitator for a new one."))
    ctx.wrong_codes.spend(address)
    raise NotFoundError(msg("No study has that code. Check it and try again."))


def join(
    ctx: Context, code: str, name: str, address: str, arrival: Arrival, *, namesake: bool = True
) -> Joined:
    """Always as a new person: no name or id ever leads to someone's answers.

    Unless they may be a `namesake`, someone whose nickname is taken gets NameTakenError.
    """
    study = invited_to(ctx, code, address)
    with ctx.db.write(study.id) as db:
        state = states.lock(db, study.id)
        if state is None or state.invitation != study.invitation:
            raise NotFoundError(msg("That code has just been replaced. Ask the facilitator for the new one."))
        enrolment, tags = admit(state, arrival)
        if enrolment.panel_id and stored_fieldwork.has_panel_id(db, state.id, enrolment.panel_id):
            raise ConflictError(_ID_TAKEN)
        person = _seat(ctx, db, state, name, tags, namesake=namesake or bool(enrolment.panel_id))
        if enrolment != Enrolment():
            stored_fieldwork.save(db, state.id, {person.id: enrolment})
        return Joined(
            state.id, person, stored_links.issue(db, state.id, "participant", participant=person.id)
        )


def add(ctx: Context, caller: Caller, name: str) -> Participant:
    """Add someone who answers on paper."""
    with visit(ctx, caller, Right.MANAGE, write=True) as v:
        return _seat(ctx, v.db, v.state, name)


def everyone(ctx: Context, caller: Caller) -> tuple[Participant, ...]:
    with visit(ctx, caller, Right.MANAGE) as v:
        return as_listed(v)


def one(ctx: Context, caller: Caller, participant: int) -> Participant:
    with visit(ctx, caller, Right.MANAGE) as v:
        return _as_shown(v, seated(v, participant).person)


def revise(
    ctx: Context,
    caller: Caller,
    participant: int,
    *,
    name: str | None = None,
    weight: float | None = None,
    tags: Sequence[str] | None = None,
    excluded: bool | None = None,
) -> Participant:
    with visit(ctx, caller, Right.MANAGE, write=True) as v:
        old = _real(v, participant)
        person = replace(
            old,
            name=old.name if name is None else clean_name(name, "The name", ctx.limits),
            weight=old.weight if weight is None else weight,
            tags=old.tags if tags is None else _tags(ctx, v, participant, tags),
            excluded=old.excluded if excluded is None else excluded,
        )
        if v.state.options.anonymous and (person.name, person.tags) != (old.name, old.tags):
            raise ConflictError("In an anonymous study, participants cannot be named or tagged.")
        validate(Study.of(v.model, participants=(person,)), ctx.limits)
        if person == old:
            v.changed_nothing()
        else:
            stored_people.update(v.db, v.state.id, person)
        if person.tags != old.tags:
            ask_anew(v, [person])
        return _as_shown(v, person)


def ask_anew(v: Visit, retagged: Sequence[Participant]) -> None:
    """Where branches are assigned, people with other tags get other questions."""
    if retagged and fields(v.model):
        stored_dealing.reopen_for(v.db, v.state, [person.id for person in retagged])
        states.restage(v.db, v.state.id)


def remove(ctx: Context, caller: Caller, participant: int) -> None:
    with visit(ctx, caller, Right.MANAGE, write=True) as v:
        stored_people.remove(v.db, v.state, _real(v, participant).id)
        states.restage(v.db, v.state.id)
    ctx.scrubber.finish()


def reissue(ctx: Context, caller: Caller, participant: int) -> str:
    """A new personal link. The old one stops working, on every device."""
    with visit(ctx, caller, Right.MANAGE, write=True) as v:
        if _real(v, participant).facilitator:
            raise InputError("These are the facilitator's own answers, which the facilitator's link opens.")
        stored_links.revoke(v.db, v.state.id, participant_id=participant)
        states.restage(v.db, v.state.id)
        return stored_links.issue(v.db, v.state.id, "participant", participant=participant)


def make_anonymous(ctx: Context, caller: Caller) -> None:
    """Names are erased rather than hidden, so that no page, route or export can let one slip."""
    with visit(ctx, caller, Right.MANAGE, write=True) as v:
        unnamed = anonymity.unnamed(stored_people.load(v.db, v.state), keep=v.state.protocol.tags)
        stored_people.update_many(v.db, v.state.id, unnamed)
        pending_people.unname(v.db, v.state.id)
        states.restage(v.db, v.state.id, options=replace(v.state.options, anonymous=True))
    ctx.scrubber.finish()


def as_listed(v: Visit) -> tuple[Participant, ...]:
    """Everyone, as the facilitator may see them."""
    people = stored_people.load(v.db, v.state)
    if not (v.state.options.anonymous and any(person.tags for person in people)):
        return people
    return anonymity.unlinkable(people, stored_answers.respondents(v.db, v.state))


def _as_shown(v: Visit, person: Participant) -> Participant:
    if not (v.state.options.anonymous and person.tags):
        return person
    return next(listed for listed in as_listed(v) if listed.id == person.id)


def seated(v: Visit, participant: int) -> Seated:
    if found := stored_people.seated(v.db, v.state, participant):
        return found
    raise NotFoundError(_GONE)


def seat_facilitator(v: Visit) -> int:
    """The participant who holds the facilitator's own answers, added with the first of them."""
    person = Participant(
        next(codes.participant_ids(stored_people.names(v.db, v.state.id))), "Facilitator", facilitator=True
    )
    stored_people.add(v.db, v.state, [person])
    return person.id


def check_room_for(ctx: Context, state: State, present: int, arriving: int) -> None:
    if present - (state.own_id is not None) + arriving > ctx.limits.participants:
        raise LimitError(
            plural(
                "This study is full: the limit is {n} participant.",
                "This study is full: the limit is {n} participants.",
                ctx.limits.participants,
            )
        )


def distinct_name(name: str, taken: set[str], length: int) -> str:
    """The name, numbered if someone has it already. `taken` holds name keys, and gains this one."""
    numbered = (f"{name[: length - len(str(n)) - 3]} ({n})" for n in count(2))
    chosen = name if name_key(name) not in taken else next(n for n in numbered if name_key(n) not in taken)
    taken.add(name_key(chosen))
    return chosen


def free_nickname(ctx: Context, names: Mapping[int, str], typed: str) -> str:
    taken = set(map(name_key, names.values()))
    return distinct_name(clean_nickname(typed, ctx.limits), taken, ctx.limits.name_length)


def _tags(ctx: Context, v: Visit, participant: int, typed: Sequence[str]) -> tuple[str, ...]:
    """Each tag spelt as other people already have it, so that "finance" joins "Finance"."""
    if len({tag.strip() for tag in typed} - set(v.state.protocol.tags)) > MOST_TAGS:
        raise LimitError(f"That is {len(typed):,} tags; the limit is {MOST_TAGS} for one person.")
    others = (person for person in stored_people.load(v.db, v.state) if person.id != participant)
    known = {name_key(tag): tag for person in others for tag in person.tags}
    cleaned = (clean_name(tag, "A tag", ctx.limits) for tag in typed)
    return tuple(dict.fromkeys(known.setdefault(name_key(tag), tag) for tag in cleaned))


def _real(v: Visit, participant: int) -> Participant:
    """A person, as opposed to the row that holds the room's agreed answers."""
    if participant == AGREED:
        raise NotFoundError(_GONE)
    return seated(v, participant).person


def _seat(
    ctx: Context,
    db: Connection,
    state: State,
    typed: str,
    tags: tuple[str, ...] = (),
    *,
    namesake: bool = True,
) -> Participant:
    names = stored_people.names(db, state.id)
    check_room_for(ctx, state, len(names), 1)
    id_ = next(codes.participant_ids(names))
    if state.options.anonymous:
        name = anonymity.pseudonym(id_)
    else:
        name, wanted = free_nickname(ctx, names, typed), clean_nickname(typed, ctx.limits)
        if name != wanted and not namesake:
            raise NameTakenError(msg("Someone called {name} is already in this study.", name=wanted))
    person = Participant(id_, name, tags=tags)
    stored_people.add(db, state, [person])
    return person
