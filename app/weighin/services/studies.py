"""Creating, listing, setting up, duplicating and deleting studies."""

import logging
import secrets
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count
from typing import Any, TypeVar

from weighin.errors import (
    ConflictError,
    ErasurePendingError,
    ForbiddenError,
    InputError,
    NotFoundError,
    UnavailableError,
)
from weighin.questionnaire.sequence import suited_options
from weighin.questionnaire.timing import minutes_for, questions_in, rating_count
from weighin.services import codes, results, structure
from weighin.services.access import Access, Caller, Right, confirm, enter, visit
from weighin.services.compute import jobs
from weighin.services.context import Context
from weighin.services.long_writes import state_for
from weighin.store import scrubbing
from weighin.store import state as states
from weighin.store.bulk import leftovers, new_study
from weighin.store.bulk.long_write import LongWrite
from weighin.store.bulk.new_study import PackedStudy
from weighin.store.rows import stored_cover, stored_dealing, stored_links, stored_model
from weighin.store.rows.tallies import Tally
from weighin.study import Model, Node, Study, editing
from weighin.study.entry.outline import Branch
from weighin.study.examples.published import EXAMPLES
from weighin.study.examples.rehearsal import example_workshop
from weighin.study.methods import check_options
from weighin.study.validation import clean_name, clean_text, validate

log = logging.getLogger(__name__)

M = TypeVar("M", bound=Model)


@dataclass(frozen=True)
class Creator:
    """Someone who asks for a new study."""

    address: str
    password: str = field(default="", repr=False)


@dataclass(frozen=True)
class Created:
    id: str
    secret: str = field(repr=False)
    join_code: str = field(repr=False)


def create(
    ctx: Context,
    creator: Creator,
    title: str,
    alternatives: Sequence[str],
    criteria: Sequence[Branch] = (),
    *,
    length_follows: bool = False,
) -> Created:
    """With `length_follows`, the length suits the study's shape until one is chosen. Else it is balanced."""
    admit(ctx, creator)
    title = clean_name(title, "The title", ctx.limits)
    ids = count(1)
    model = Model(title, Node(next(ids), title))
    model = editing.add_alternatives(model, structure.cleaned_names(ctx, alternatives), ids)
    model = editing.add_criteria(model, model.goal, criteria, ids)
    validate(model, ctx.limits)
    if length_follows:
        model = replace(model, options=suited_options(model))
    return store(ctx, creator.address, Study.of(model), length_follows=length_follows)


def create_example(ctx: Context, creator: Creator, key: str) -> Created:
    admit(ctx, creator)
    if key not in EXAMPLES:
        raise NotFoundError("There is no such example.")
    return store(ctx, creator.address, EXAMPLES[key].study())


def create_rehearsal(ctx: Context, creator: Creator) -> Created:
    admit(ctx, creator)
    return store(ctx, creator.address, example_workshop())


def duplicate(ctx: Context, caller: Caller, address: str, *, answers: bool) -> Created:
    with visit(ctx, caller, Right.MANAGE) as v:
        cover = stored_cover.load(v.db, v.state.id)
    if answers:
        job = partial(jobs.write, results.source(ctx, v.access), new_study.pack, history=True)
        state, packed = ctx.calculator.run(job, quick=not v.state.crowded)
        confirm(ctx, v.access, Right.MANAGE, state)
    else:
        state = v.state
        model = replace(v.model, options=replace(v.model.options, anonymous=False))
        # The recommendation was drawn from the answers.
        packed = new_study.pack(Study.of(model, cover=replace(cover, recommendation="")))
    title = f"{packed.frame.title[: ctx.limits.name_length - len(' (copy)')]} (copy)"
    packed = replace(packed, frame=retitled(ctx, packed.frame, title))
    return store_packed(ctx, address, packed, length_follows=state.length_follows)


def admit(ctx: Context, creator: Creator) -> None:
    """Refuse a creator who lacks the server's password, where it has one."""
    if (password := ctx.settings.create_password) is None:
        return
    ctx.wrong_codes.check(creator.address)
    if not secrets.compare_digest(
        creator.password.encode(errors="replace"), password.get_secret_value().encode()
    ):
        ctx.wrong_codes.spend(creator.address)
        raise ForbiddenError("This server needs its password to create a study, and that was not it.")


def store(ctx: Context, address: str, study: Study, *, length_follows: bool = False) -> Created:
    """Save a valid study as a new one, for a creator who has been admitted."""
    return store_packed(ctx, address, new_study.pack(study), length_follows=length_follows)


def store_packed(ctx: Context, address: str, packed: PackedStudy, *, length_follows: bool = False) -> Created:
    """As `store`, for a study that may be large, and so was packed in a worker."""
    ctx.creations.spend(address)
    study_id, join_code = codes.new_study_id(), codes.new_join_code()
    with LongWrite(ctx.db, study_id) as write:
        new_study.insert(write, packed, join_code, stored_links.new_secret(), length_follows=length_follows)
        secret = stored_links.issue(write.connection, study_id, "facilitator", label="Facilitator")
    log.info("created study %s", study_id)
    return Created(study_id, secret, join_code)


def known(ctx: Context, held: Iterable[str]) -> list[Access]:
    """The studies that these secrets still open, newest first."""
    with ctx.db.read() as db:
        found = [link for secret in held if (link := stored_links.find(db, secret))]
        opened = [Access(link, state) for link in found if (state := states.read(db, link.study_id))]
    return sorted(opened, key=lambda access: access.state.created_at, reverse=True)


def language_code(ctx: Context, study_id: str) -> str:
    """Empty if there is no such study. It takes no right, since it is what a refusal is written in."""
    if not (study_id.isascii() and study_id.isalnum()):
        return ""
    with ctx.db.read() as db:
        state = states.read(db, study_id)
    return state.options.language if state else ""


def configure(
    ctx: Context, caller: Caller, *, title: str | None = None, introduction: str | None = None, **options: Any
) -> None:
    """Change the title, the introduction, or any of the study's options but anonymity."""
    if "anonymous" in options:
        raise InputError("Anonymity is not an option that can be switched on and off.")
    with _tally_for_dealing(ctx, caller, options) as tally, visit(ctx, caller, Right.MANAGE, write=True) as v:
        study = replace(v.model, options=replace(v.model.options, **options))
        if title is not None:
            study = retitled(ctx, study, title)
        if introduction is not None:
            study = replace(study, introduction=clean_text(introduction, "The introduction", ctx.limits))
        check_options(study.options.method, study.options.epsilon)
        validate(study, ctx.limits)
        if study == v.model and not ("length" in options and v.state.length_follows):
            v.changed_nothing()
            return
        if study.options.dealt and not v.model.options.dealt:
            stored_dealing.set_sums(v.db, v.state.id, (tally or Tally(v.db, v.state)).now(v.db, v.state))
        elif v.model.options.dealt and not study.options.dealt:
            stored_dealing.set_sums(v.db, v.state.id, {})
        stored_model.save(v.db, v.state.id, study, v.model)
        states.restage(
            v.db, v.state.id, title=study.title, introduction=study.introduction, options=study.options
        )
        if "length" in options:
            states.update(v.db, v.state.id, length_follows=False)


@contextmanager
def _tally_for_dealing(ctx: Context, caller: Caller, options: dict[str, Any]) -> Iterator[Tally | None]:
    """Everyone's answers, if these options would begin to deal the questions."""
    with ctx.db.second_connection, visit(ctx, caller, Right.MANAGE) as v:
        begins = replace(v.model.options, **options).dealt and not v.model.options.dealt
        if begins:
            yield Tally(v.db, v.state)
    if not begins:
        yield None


def share_in(ctx: Context, caller: Caller, minutes: int) -> int:
    """The limit on each person's questions that keeps them, ratings and all, to so many minutes."""
    with visit(ctx, caller, Right.MANAGE) as v:
        model = v.model
    share = questions_in(model, minutes)
    if not share and rating_count(model):
        raise InputError(
            f"The {rating_count(model)} ratings leave no time for questions. "
            f"Give at least {minutes_for(model, 1)} minutes, or a number of questions."
        )
    return share


def confirm_link_kept(ctx: Context, caller: Caller) -> None:
    with visit(ctx, caller, Right.MANAGE, write=True) as v:
        states.update(v.db, v.state.id, link_kept=True)


def delete(ctx: Context, caller: Caller) -> None:
    """All access ends with the first step. From then on the rest is deleted, even after a crash."""
    access, _ = enter(ctx, caller, Right.MANAGE)
    write = LongWrite(ctx.db, caller.study_id, overrule=True)
    try:
        with write:
            state_for(write.connection, access)
            leftovers.condemn(write.connection, caller.study_id)
            leftovers.clear(write.step, caller.study_id)
    except (UnavailableError, ConflictError) as error:
        if not write.steps:
            raise
        ctx.sweeper.call()
        raise ErasurePendingError(scrubbing.PENDING) from error
    log.info("deleted study %s", caller.study_id)
    ctx.scrubber.finish()


def retitled(ctx: Context, study: M, title: str) -> M:
    """The goal's name follows the title, unless it has one of its own."""
    title = clean_name(title, "The title", ctx.limits)
    goal = replace(study.goal, name=title) if study.goal.name == study.title else study.goal
    return replace(study, title=title, goal=goal)
