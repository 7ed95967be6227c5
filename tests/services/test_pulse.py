from concurrent.futures import wait

import pytest

from weighin.errors import UnauthenticatedError
from weighin.services import pulse
from weighin.services.access import Caller


def counters(site, person):
    return site.browser(person).get(f"/p/{person.study_id}/pulse").json()


def watch(site, person, seconds=60, **seen):
    return site.app.state.pulse.wait(Caller(person.study_id, (person.token,)), seen, seconds)


SAVES = {
    "an answer": lambda owner, person: person.says("Lisbon", "Ghent", 3, node="Cost"),
    "a skip": lambda owner, person: person.says("Lisbon", "Ghent", None, node="Cost"),
    "a rating": lambda owner, person: person.do("PUT", "/ratings", node="Feel", item="Ghent", rating="Good"),
    "a pass": lambda owner, person: person.do("PUT", "/passes", node="Cost"),
    "a clearing": lambda owner, person: person.do("DELETE", "/judgments?a=Cost&b=Feel"),
    "a setting": lambda owner, person: owner.do("PATCH", method="ills"),
    "a name": lambda owner, person: owner.do(
        "PATCH", f"/items/{owner.ids()['Cost']}", name="Cost ", description="Rent"
    ),
    "a reveal": lambda owner, person: owner.do("PATCH", "/round", revealed=True),
    "a lead": lambda owner, person: owner.do("PUT", "/focus", node="Cost"),
    "a weight": lambda owner, person: owner.do("PATCH", f"/participants/{person.id}", weight=2),
}


@pytest.mark.parametrize("what", SAVES)
def test_a_save_that_changes_nothing_wakes_nobody(site, what):
    owner = site.study(criteria=["Cost", "Feel"])
    owner.do("PUT", "/weighing", node="Feel", mode="polled")
    person = owner.invite("One")
    person.says("Cost", "Feel", 2)
    before = counters(site, person)
    SAVES[what](owner, person)
    once = counters(site, person)
    assert once["revision"] > before["revision"]
    SAVES[what](owner, person)
    assert counters(site, person) == once


def test_answers_are_heard_of_calmly_but_the_facilitator_at_once(site, monkeypatch):
    monkeypatch.setattr(pulse, "_LEAST_CALM", 600)
    monkeypatch.setattr(pulse, "_MOST_CALM", 600)
    owner = site.study()
    person = owner.invite("One")
    waiting = watch(site, person, **counters(site, person))
    owner.says("Lisbon", "Ghent", 3)
    counters(site, person)  # a beat has seen the answer by the time that this returns
    assert not waiting.done()
    owner.do("PATCH", "/round", revealed=True)
    assert waiting.result(60)._asdict() == counters(site, person)


@pytest.mark.parametrize(
    ("change", "alters_questions"),
    [({"revealed": True}, False), ({"open": False}, True), ({"revealed": True, "open": False}, True)],
)
def test_a_phone_is_told_whether_a_change_was_a_reveal_alone(site, change, alters_questions):
    owner = site.study()
    person = owner.invite("One")
    stage = counters(site, person)["stage"]
    owner.do("PATCH", "/round", **change)
    news = counters(site, person)
    assert (news["stage"], news["revealed"]) == (stage + 1, "revealed" in change)
    assert (news["asking_stage"] > stage) == alters_questions


def test_at_a_reveal_only_phones_without_a_question_wait_for_a_desk_that_is_behind(site, monkeypatch):
    owner = site.study()
    person = owner.invite("One")
    stage = counters(site, person)["stage"]
    monkeypatch.setattr(site.context.desk, "behind", lambda: {owner.study_id})
    resting = watch(site, person, 600, stage=stage)
    waiting = watch(site, person, 600, stage=stage, asking_stage=stage)
    owner.do("PATCH", "/round", revealed=True)
    assert waiting.result(60).revealed
    assert resting.cancel()  # so it was still waiting


def test_a_screen_that_hears_nothing_is_let_go_when_its_time_is_up(site):
    person = site.study().invite("One")
    seen = counters(site, person)
    assert watch(site, person, 0.01, **seen).result(60)._asdict() == seen


def test_more_phones_than_one_beat_wakes_are_all_woken(site, monkeypatch):
    monkeypatch.setattr(pulse, "_MOST_WOKEN", 2)
    owner = site.study()
    person = owner.invite("One")
    stage = counters(site, person)["stage"]
    waiting = [watch(site, person, stage=stage) for _ in range(7)]
    owner.do("PATCH", "/round", revealed=True)
    assert [one.result(60).stage for one in waiting] == [stage + 1] * 7


def test_phones_that_have_left_take_no_turn_from_those_that_wait(site, monkeypatch):
    monkeypatch.setattr(pulse, "_MOST_WOKEN", 1)
    monkeypatch.setattr(pulse, "_TICK", 0.1)
    owner = site.study()
    person = owner.invite("One")
    stage = counters(site, person)["stage"]
    *gone, waiting = [watch(site, person, stage=stage) for _ in range(4)]
    assert all(one.cancel() for one in gone)
    ended, end = [], pulse._end
    counters(site, person)
    monkeypatch.setattr(pulse, "_end", lambda one, latest: ended.append(one.future) or end(one, latest))
    owner.do("PATCH", "/round", revealed=True)
    waiting.result(60)
    assert ended == [waiting]


def test_a_link_to_another_study_or_to_a_deleted_one_hears_nothing(site):
    owner, stranger = site.study(), site.study()
    seen = counters(site, owner.invite("One"))
    stranger.study_id = owner.study_id
    intruding, waiting = watch(site, stranger, **seen), watch(site, owner, revision=10**6)
    wait([intruding], 60)
    assert not waiting.done()
    owner.do("DELETE")
    assert all(isinstance(one.exception(60), UnauthenticatedError) for one in (intruding, waiting))
