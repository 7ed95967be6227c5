"""Writes that go in steps: others save between the steps, and nobody sees a part."""

import math
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count
from unittest.mock import Mock, patch

import pytest

from tests.services.bulk.stepping import (
    GOAL,
    between_steps,
    file_of,
    opened,
    owner_of,
    rows,
    seen,
    study_of,
    whole,
)
from weighin.errors import ConflictError, ErasurePendingError, UnauthenticatedError, UnavailableError
from weighin.services import imports, operator, structure, studies
from weighin.services.answering import judgments
from weighin.services.research.admission import Arrival
from weighin.services.room import participants, workshop
from weighin.services.studies import Creator
from weighin.store.bulk import long_write, round_copy, sweeper
from weighin.study import Judgment

PEOPLE = (11, 12, 13, 14, 15)
MORE = (21, 22, 23)

WRITES = {
    "round": lambda ctx, owner: workshop.next_round(ctx, owner, 1),
    "second look": lambda ctx, owner: workshop.next_round(ctx, owner, 1, second_look=True),
    "import": lambda ctx, _: imports.create(ctx, Creator(""), file_of(MORE)),
    "more people": lambda ctx, owner: imports.add_people(ctx, owner, file_of(MORE)),
    "copy": lambda ctx, owner: studies.duplicate(ctx, owner, "", answers=True),
}


class Killed(BaseException):
    """Nothing is cleaned up after this, as after SIGKILL."""


@pytest.fixture
def ctx(database_url):
    with opened(database_url) as context:
        yield context


@pytest.fixture
def owner(ctx):
    return owner_of(ctx, study_of(PEOPLE))


def at(step, action):
    return between_steps(lambda n: n == step and action())


def raising(error):
    def action():
        raise error

    return action


def all_abandoned():
    return patch.object(long_write, "ABANDONED_SECONDS", -1)


@pytest.mark.parametrize("name", WRITES)
def test_nobody_sees_a_part_and_a_failure_at_any_step_leaves_no_row(ctx, owner, name):
    before, stored = seen(ctx), rows(ctx)
    for failing in count(1):

        def look_and_fail(step, failing=failing):
            if step == failing:
                assert rows(ctx) != stored
                assert seen(ctx) == before
                raise UnavailableError("The disk is full.")

        try:
            with between_steps(look_and_fail):
                WRITES[name](ctx, owner)
        except UnavailableError:
            assert rows(ctx) == stored
        else:
            break
    assert failing > len(MORE)
    assert seen(ctx) != before
    assert not rows(ctx)["long_writes"]


@pytest.mark.parametrize("name", WRITES)
def test_what_a_crash_leaves_is_never_seen_and_is_swept(ctx, owner, name):
    before, stored = seen(ctx), rows(ctx)
    with at(4, raising(Killed)), pytest.raises(Killed):
        WRITES[name](ctx, owner)
    assert seen(ctx) == before
    with patch.object(long_write, "ABANDONED_SECONDS", 3600):
        assert long_write.sweep(ctx.db) == 0  # it could be another replica's, and still running
    with all_abandoned():
        assert long_write.sweep(ctx.db) == 1
    assert rows(ctx) == stored


def test_the_next_long_write_clears_what_a_crash_left(ctx, owner):
    with at(4, raising(Killed)), pytest.raises(Killed):
        WRITES["more people"](ctx, owner)
    with all_abandoned():
        with at(9, raising(Killed)), pytest.raises(Killed):
            WRITES["round"](ctx, owner)
        WRITES["round"](ctx, owner)
    first, second = whole(ctx, owner).rounds
    assert first.responses == second.responses == study_of(PEOPLE).rounds[0].responses
    assert len(rows(ctx)["participants"]) == len(PEOPLE) + 1


def test_a_server_that_starts_finishes_a_deletion(ctx, owner):
    with at(2, raising(Killed)), pytest.raises(Killed):
        studies.delete(ctx, owner)
    assert rows(ctx)["judgments"]
    scrubbed = threading.Event()
    with all_abandoned():
        started = sweeper.Sweeper(ctx.db, scrubbed.set)
        assert scrubbed.wait(120)
        started.close()
    assert not any(rows(ctx).values())


def test_a_deletion_ends_all_access_with_its_first_step(ctx, owner):
    code, checked = seen(ctx)[owner.study_id]["state"].join_code, []

    def try_every_door(step):
        assert seen(ctx) == {}
        with pytest.raises(UnauthenticatedError):
            participants.everyone(ctx, owner)
        with pytest.raises(Exception, match="No study has that code"):
            participants.join(ctx, code, "Late", "", Arrival())
        with pytest.raises(Exception, match="There is no study"):
            operator.reissue_facilitator_link(ctx.db, owner.study_id, keep_others=False)
        checked.append(step)

    with between_steps(try_every_door):
        studies.delete(ctx, owner)
    assert len(checked) > len(PEOPLE)
    assert not any(rows(ctx).values())


def test_a_deletion_that_cannot_finish_is_not_reported_as_done(ctx, owner):
    def fail(_step):
        raise UnavailableError("The database is not answering.")

    with patch.object(ctx.sweeper, "call") as call, between_steps(fail), pytest.raises(ErasurePendingError):
        studies.delete(ctx, owner)
    assert call.called
    assert seen(ctx) == {}


@pytest.mark.parametrize("name", ["round", "import", "more people", "copy"])
def test_a_write_that_fits_in_a_step_is_one_transaction(ctx, owner, name):
    with (
        patch.object(long_write, "STEP_SECONDS", math.inf),
        patch.object(ctx.db, "write", wraps=ctx.db.write) as write,
    ):
        WRITES[name](ctx, owner)
    assert write.call_count == 1


@pytest.mark.parametrize("few", [0, 20], ids=["in passes", "in the last step"])
@pytest.mark.parametrize("name", ["round", "second look"])
def test_a_round_starts_from_all_that_was_saved_while_it_was_prepared(ctx, owner, name, few):
    other = owner_of(ctx, study_of(MORE))
    latest = []

    def save(step):
        for study, person in ((owner, 11), (other, 21)):
            judgments.save(ctx, study, Judgment(GOAL, 3, 2, 1.0 + step, f"Step {step}"), who=person)
        if step == 4:
            judgments.save(ctx, owner, Judgment(GOAL, 2, 4, None), who=12, clear=True)
            late = participants.add(ctx, owner, "Late")
            judgments.save(ctx, owner, Judgment(GOAL, 4, 5, 7.0), who=late.id)
        if step == 5 and few:
            structure.remove(ctx, owner, 5, None)
        if step == 6:
            participants.remove(ctx, owner, 15)
        latest[:] = whole(ctx, owner).rounds

    with patch.object(round_copy, "FEW_PEOPLE", few), between_steps(save):
        WRITES[name](ctx, owner)
    study = whole(ctx, owner)
    assert study.rounds == (latest[0], replace(latest[0], number=2))
    assert 15 not in latest[0].responses
    assert bool(study.second_looks) == (name == "second look")
    assert set(study.second_looks or ()) <= {person.id for person in study.participants}


def test_people_who_join_during_an_import_keep_their_answers_and_seats(ctx, owner):
    joined = []

    def join(_step):
        joined.append(participants.add(ctx, owner, "Person 21"))
        judgments.save(ctx, owner, Judgment(GOAL, 2, 3, 5.0), who=joined[-1].id)

    with between_steps(join):
        WRITES["more people"](ctx, owner)
    now = seen(ctx)[owner.study_id]
    everyone, responses = now["study"].participants, now["study"].rounds[0].responses
    assert list(everyone[len(PEOPLE) : -len(MORE)]) == joined
    assert [responses[one.id] for one in everyone[-len(MORE) :]] == [
        *study_of(MORE).rounds[0].responses.values()
    ]
    assert len({person.name for person in everyone}) == len(everyone) == now["state"].seats
    assert sorted(now["seats"].values()) == list(range(-1, len(everyone)))
    assert now["sums"][GOAL, 2, 3].answers == len(everyone)
    assert {now["marks"][one.id] for one in everyone[-len(MORE) :]} == {now["state"].revision}


@pytest.mark.parametrize(
    "change",
    [lambda ctx, owner: structure.remove(ctx, owner, 5, None), participants.make_anonymous],
    ids=["an item goes", "names go"],
)
def test_an_import_is_taken_back_if_the_study_changes_under_it(ctx, owner, change):
    with at(3, lambda: change(ctx, owner)), pytest.raises(ConflictError, match="Nothing was added"):
        WRITES["more people"](ctx, owner)
    assert {row.id for row in rows(ctx)["participants"]} == {0, *PEOPLE}


def test_anonymity_erases_at_once_the_names_of_an_import_under_way(ctx, owner):
    names = []

    def make_anonymous():
        names.append({row.name for row in rows(ctx)["participants"] if row.pending})
        participants.make_anonymous(ctx, owner)
        names.append({row.name for row in rows(ctx)["participants"] if row.pending})

    with at(3, make_anonymous), pytest.raises(ConflictError):
        WRITES["more people"](ctx, owner)
    before, after = names
    assert all(before)
    assert after == {""}


@pytest.mark.parametrize("name", ["round", "more people"])
def test_a_write_ends_with_its_link_or_its_study(ctx, owner, name):
    before = whole(ctx, owner)
    secrets = []

    def replace_link():
        secrets.append(operator.reissue_facilitator_link(ctx.db, owner.study_id, keep_others=False))

    with at(3, replace_link), pytest.raises(UnauthenticatedError):
        WRITES[name](ctx, owner)
    assert whole(ctx, owner) == before

    owner = replace(owner, secrets=tuple(secrets))
    with at(3, lambda: studies.delete(ctx, owner)), pytest.raises(UnauthenticatedError):
        WRITES[name](ctx, owner)
    assert not any(rows(ctx).values())


def test_a_write_that_was_taken_for_dead_changes_nothing(ctx, owner):
    stored = rows(ctx)
    with (
        all_abandoned(),
        at(3, lambda: long_write.sweep(ctx.db)),
        pytest.raises(ConflictError, match="given up"),
    ):
        WRITES["round"](ctx, owner)
    assert rows(ctx) == stored


def test_a_write_that_is_refused_while_it_awaits_a_job_lets_go_at_once(ctx, owner):
    stored, released = rows(ctx), threading.Event()
    check = Mock(side_effect=[None, None, ConflictError("It has changed.")])
    outcomes = []
    with (
        patch.object(long_write, "HEARTBEAT_SECONDS", 0),
        pytest.raises(ConflictError, match="It has changed"),
        long_write.LongWrite(ctx.db, owner.study_id, check) as write,
    ):
        write.meanwhile(lambda: outcomes.append(released.wait(120)))
    assert not outcomes
    released.set()
    assert rows(ctx) == stored


def twice_at_once(database_url, ctx, owner, name):
    """The second starts on another replica after the first's third step. Gives the second's future."""
    main, waiting, futures = threading.current_thread(), threading.Event(), []

    def pause(write, seconds):
        if threading.current_thread() is not main:
            waiting.set()
            threading.Event().wait(seconds)
        elif write.steps == 3:
            futures.append(thread.submit(WRITES[name], replica, owner))
            assert waiting.wait(120)

    with (
        opened(database_url) as replica,
        patch.multiple(long_write, STEP_SECONDS=0, ABANDONED_SECONDS=3600),
        patch.object(long_write.LongWrite, "pause", pause),
        ThreadPoolExecutor(1) as thread,
    ):
        WRITES[name](ctx, owner)
    return futures[0]


def test_two_starts_at_once_start_one_round(database_url, ctx, owner):
    twice_at_once(database_url, ctx, owner, "round").result()
    first, second = whole(ctx, owner).rounds
    assert second == replace(first, number=2)


def test_the_same_file_twice_at_once_adds_its_people_once(database_url, ctx, owner):
    with pytest.raises(ConflictError, match="already has exactly the answers"):
        twice_at_once(database_url, ctx, owner, "more people").result()
    assert len(whole(ctx, owner).participants) == len(PEOPLE) + len(MORE)
