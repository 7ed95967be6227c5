"""Who may do what. Pages, API and exports all enter a study through `visit`."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Literal

from sqlalchemy import Connection

from weighin.errors import ForbiddenError, UnauthenticatedError
from weighin.language import msg
from weighin.services.context import Context
from weighin.store import state as states
from weighin.store import together
from weighin.store.read_ahead import ReadAhead
from weighin.store.rows import stored_fieldwork, stored_links
from weighin.store.rows.stored_links import Link, Role
from weighin.store.state import State
from weighin.study import Model, Node
from weighin.study.editing import find_node
from weighin.study.research.enrolment import Enrolment
from weighin.study.research.protocol import Protocol
from weighin.wording.deadline import closed_sentence


class Right(Enum):
    MANAGE = auto()  # the model, the people, the links, and everyone's answers
    TAKE_PART = auto()  # read one's own answers
    ANSWER = auto()  # change them
    ENROL = auto()  # give one's consent, and answer the background questions
    PROPOSE = auto()  # suggest an alternative or a criterion to the facilitator
    SECOND_LOOK = auto()  # the others' answers of the round before, to the few pairs on one's own list
    RESULTS = auto()  # the group's results
    SCENE = auto()  # what the wall shows: of the results, only the slide that its scene cuts from them
    PRESENT = auto()  # the join code and the room's progress
    FOLLOW = auto()  # the title, and that something has changed


class When(Enum):
    ALWAYS = auto()
    UNTIL_CLOSED = auto()  # until the questionnaire's closing date
    OPEN = auto()  # that too, in an open round, once the person has given all that must come first
    INVITED = auto()  # while proposals are invited: as OPEN, but in the lobby and in a locked round too
    LOOKING_AGAIN = auto()  # in a round that the facilitator began as a second look
    REVEALED = auto()


RIGHTS: dict[Role, dict[Right, When]] = {
    "facilitator": dict.fromkeys(Right, When.ALWAYS),
    "participant": {
        Right.FOLLOW: When.ALWAYS,
        Right.TAKE_PART: When.ALWAYS,
        Right.ENROL: When.UNTIL_CLOSED,
        Right.ANSWER: When.OPEN,
        Right.PROPOSE: When.INVITED,
        Right.SECOND_LOOK: When.LOOKING_AGAIN,
        Right.SCENE: When.ALWAYS,
        Right.RESULTS: When.REVEALED,
    },
    "presenter": {
        Right.FOLLOW: When.ALWAYS,
        Right.PRESENT: When.ALWAYS,
        Right.SCENE: When.ALWAYS,
        Right.RESULTS: When.REVEALED,
    },
    "reader": {Right.FOLLOW: When.ALWAYS, Right.RESULTS: When.REVEALED},
}

NO_ACCESS = msg(
    "This needs a valid link to the study. The link may have been replaced, or the study deleted."
)
_NOT_ALLOWED = {
    "participant": msg("A participant's link does not allow this."),
    "presenter": msg("A presenter's link does not allow this."),
    "reader": msg("A reader's link does not allow this."),
}


@dataclass(frozen=True)
class Caller:
    """What a request claims, before it is checked."""

    study_id: str
    secrets: tuple[str, ...] = field(repr=False)  # the first that is valid counts


@dataclass(frozen=True)
class Access:
    """A caller who has been checked, and the study as it stood then."""

    link: Link
    state: State
    enrolment: Enrolment | None = None  # a participant's own, in a research questionnaire

    @property
    def facilitator(self) -> bool:
        return self.link.role == "facilitator"

    @property
    def participant(self) -> int | None:
        """Whose answers are the caller's own. A facilitator has none until their first answer."""
        return self.state.own_id if self.facilitator else self.link.participant_id

    @property
    def awaits(self) -> Literal["consent", "background"] | None:
        """What a participant must give before they may answer."""
        protocol, enrolment = self.state.protocol, self.enrolment
        if enrolment is None:
            return None
        if protocol.consent and not enrolment.consent:
            return "consent"
        required = (question.id for question in protocol.questions if question.required)
        return "background" if any(enrolment.background.get(id_) is None for id_ in required) else None

    def require_suggestions(self) -> None:
        if not (self.state.protocol.repairs or self.facilitator):
            raise ForbiddenError(msg("This study does not suggest changes to answers."))

    def may(self, right: Right) -> bool:
        return self._refusal(right) is None

    def require(self, right: Right) -> None:
        if refusal := self._refusal(right):
            raise ForbiddenError(refusal)

    def _refusal(self, right: Right) -> str | None:
        match RIGHTS[self.link.role].get(right):
            case None:
                return _NOT_ALLOWED[self.link.role]
            case When.OPEN | When.INVITED | When.UNTIL_CLOSED if self.state.protocol.closed:
                return closed_sentence(self.state.protocol)
            case When.OPEN | When.INVITED if self.awaits == "consent":
                return msg("To take part, you need to give your consent first.")
            case When.OPEN | When.INVITED if self.awaits == "background":
                return msg("Please answer the questions about you first.")
            case When.OPEN if not self.state.open:
                return msg("The facilitator has locked this round, so answers cannot be changed just now.")
            case When.OPEN if self.state.waiting:
                return msg("The facilitator has not started yet, so answers cannot be given just now.")
            case When.INVITED if not self.state.proposing:
                return msg("The facilitator is not asking for proposals just now.")
            case When.LOOKING_AGAIN if not self.state.second_look:
                return msg("This round does not show the group’s answers.")
            case When.REVEALED if not self.state.revealed:
                return msg("The facilitator has not revealed the results yet.")
        return None


@dataclass(frozen=True)
class Visit:
    """One transaction in one study, by a caller who has the right to it."""

    db: Connection
    access: Access
    model: Model
    ahead: ReadAhead  # people's rows as the visit found them

    @property
    def state(self) -> State:
        return self.access.state

    def node(self, node_id: int | None) -> Node:
        """The criterion with this id, or else the goal."""
        return self.model.goal if node_id is None else find_node(self.model, node_id)

    def changed_nothing(self) -> None:
        """Say so of a write, and it wakes nobody."""
        states.unlock_unchanged(self.db, self.state)

    def reread(self) -> "Visit":
        """The same visit, with what it has itself changed."""
        state = states.read(self.db, self.state.id)
        assert state
        return replace(self, access=replace(self.access, state=state), ahead=ReadAhead())


@contextmanager
def visit(
    ctx: Context, caller: Caller, right: Right, *, write: bool = False, counted: bool = True
) -> Iterator[Visit]:
    """A write raises the study's revision, unless it is not `counted` because no result depends on it."""
    require_plausible(caller)
    study_id, ahead = caller.study_id, together.read_ahead()
    with ctx.db.write(study_id) if write else ctx.db.read() as db:
        # The lock comes first, so that a link revoked by the writer ahead of us is seen to be gone.
        lock = states.lock if counted else states.hold
        state = lock(db, study_id) if write else states.read(db, study_id)
        link = _first_valid(caller, (ahead.link(db, secret) for secret in caller.secrets))
        if state is None or link is None:
            raise UnauthenticatedError(NO_ACCESS)
        access = Access(link, state, _enrolment(db, state, link))
        access.require(right)
        yield Visit(db, access, ctx.load_model(db, state), ahead)
        # A participant changes only their own rows. A facilitator may have changed anyone's.
        if write and link.participant_id:
            ahead.forget(link.participant_id)
        elif write:
            ahead.forget_everyone()


def count_answer(ctx: Context, v: Visit) -> None:
    """Count a participant's save against their limit, once however often it has to be run."""
    if not (v.access.facilitator or together.is_repeating()):
        ctx.answers.spend(v.access.link.id)


def require_plausible(caller: Caller) -> None:
    """Refuse what is not worth a query."""
    study_id = caller.study_id
    if not (study_id.isascii() and study_id.isalnum() and caller.secrets):
        raise UnauthenticatedError(NO_ACCESS)


def _enrolment(db: Connection, state: State, link: Link) -> Enrolment | None:
    """A study with no protocol is spared the query."""
    if link.participant_id is None or state.protocol == Protocol():
        return None
    return stored_fieldwork.one(db, state.id, link.participant_id)


def enter(ctx: Context, caller: Caller, right: Right) -> tuple[Access, Model]:
    """Check the right and read the model, holding no transaction afterwards."""
    with visit(ctx, caller, right) as v:
        return v.access, v.model


def enter_all(db: Connection, callers: Sequence[Caller], right: Right) -> list[Access | None]:
    """Check many plausible callers at once, for a right that needs no enrolment. None is a refusal."""
    links = stored_links.find_all(db, (secret for caller in callers for secret in caller.secrets))
    known = {study: states.read(db, study) for study in {link.study_id for link in links.values()}}

    def entered(caller: Caller) -> Access | None:
        link = _first_valid(caller, map(links.get, caller.secrets))
        state = known.get(caller.study_id)
        access = Access(link, state) if link and state else None
        return access if access and access.may(right) else None

    return [entered(caller) for caller in callers]


def _first_valid(caller: Caller, found: Iterable[Link | None]) -> Link | None:
    return next((link for link in found if link and link.study_id == caller.study_id), None)


def confirm(ctx: Context, access: Access, right: Right, read: State) -> Access:
    """Check again after a job, which takes time and reads the study for itself.

    The link may have been ended meanwhile, and the state that was `read` may be a later one, such as a new
    round that is still hidden. Returns the access as of the later of the two states.
    """
    with ctx.db.read() as db:
        if not stored_links.stands(db, access.link):
            raise UnauthenticatedError(NO_ACCESS)
    # A state of the same revision may be the older, since a change of scene alone does not raise that.
    if read.revision > access.state.revision:
        access = replace(access, state=read)
        access.require(right)
    return access


def identify(ctx: Context, secret: str) -> Link:
    with ctx.db.read() as db:
        if link := stored_links.find(db, secret):
            return link
    raise UnauthenticatedError(NO_ACCESS)
