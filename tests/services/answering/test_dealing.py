"""The length `winner` and dealt shares, through the API."""

import json
import math
import secrets
from random import Random

import pytest
from pytest import approx

from tests.cast import imported
from weighin.store.rows import stored_dealing

ORDER = ["Cost", "Size", "Style", "Hue", "Ash", "Birch", "Cedar", "Elm", "Fir"]
BALANCED = 6 + 4 * 10


@pytest.fixture(autouse=True)
def seeded_ids(monkeypatch):
    """A person's id is drawn by lot, and decides which questions they are dealt."""
    monkeypatch.setattr(secrets, "randbelow", Random(0).randrange)


@pytest.fixture
def owner(site):
    owner = site.study(ORDER[4:], ORDER[:4])
    assert owner.get()["options"]["length"] == "balanced"
    owner.do("PATCH", length="winner")
    return owner


def answer_next(person, query=""):
    """As someone for whom each thing is worth twice the next."""
    asked = person.get(f"/question{query}")["question"]
    if asked:
        person.says(**asked, ratio=2.0 ** (ORDER.index(asked["b"]) - ORDER.index(asked["a"])))
    return asked


def answer_all(person, query=""):
    return sum(1 for _ in iter(lambda: answer_next(person, query), None))


def sums(site, owner):
    with site.context.db.read() as db:
        return stored_dealing.load_sums(db, owner.study_id)


def test_alone_it_stops_early_says_why_and_can_go_on(owner):
    start = owner.get("/question")
    assert start == owner.get("/question")
    assert start["progress"]["expected"] < start["progress"]["planned"] == BALANCED
    count = answer_all(owner)
    end = owner.get("/question")
    assert count < BALANCED / 2
    assert (end["stopped"], end["progress"]["planned"]) == ("found", count)
    assert "Hue" in end["light"]
    assert answer_all(owner, "?reach=balanced") == BALANCED - count


def test_a_new_alternative_or_a_changed_answer_brings_questions_back(owner):
    answer_all(owner)
    owner.says("Hue", "Cost", 9)
    owner.says("Hue", "Size", 9)
    assert answer_all(owner)
    owner.do("POST", "/alternatives", names=["Oak"])
    assert owner.get("/question")["question"]


def test_in_a_room_one_who_has_finished_stays_finished_and_is_told_no_weights(site, owner):
    first, second = owner.invite("First"), owner.invite("Second")
    answer_all(first)
    for other in ORDER[4:-1]:
        second.says("Fir", other, 9, node="Cost")
    end = first.get("/question")
    assert (end["question"], end["stopped"], end["light"]) == (None, "enough", [])
    assert second.get("/question")["question"]

    owner.do("PATCH", title="Renamed")
    owner.do("POST", "/rounds", after=1)
    assert first.get("/question")["question"] is None

    copy = imported(site.client, owner.request("GET", "/export/json").content)
    assert sums(site, copy).keys() == sums(site, owner).keys()
    last_round = json.loads(copy.request("GET", "/export/json").content)["study"]["rounds"][-1]
    assert last_round["responses"][str(first.id)]["finished"]


def test_the_sums_follow_answers_weights_and_people(site, owner):
    ids = owner.ids()
    pair = (ids[None], ids["Cost"], ids["Size"])
    first, second = owner.invite("First"), owner.invite("Second")
    two, three = math.log(2), math.log(3)

    first.says("Cost", "Size", 5)
    first.says("Cost", "Size", 2)
    second.says("Size", "Cost", 3)
    assert sums(site, owner)[pair] == approx((2, 2, two - three, two**2 + three**2))
    owner.do("PATCH", f"/participants/{second.id}", weight=4)
    assert sums(site, owner)[pair] == approx((2, 5, two - 4 * three, two**2 + 4 * three**2))
    owner.do("PATCH", f"/participants/{second.id}", excluded=True)
    second.says("Size", "Cost", 7)
    assert sums(site, owner)[pair] == approx((1, 1, two, two**2))
    owner.do("PATCH", length="balanced")
    assert sums(site, owner) == {}
    owner.do("PATCH", minutes=2, split="ranking")
    assert list(sums(site, owner)) == [pair]
    owner.do("DELETE", f"/participants/{first.id}")
    assert sums(site, owner) == {}


def test_minutes_are_a_limit_on_each_persons_questions(owner):
    assert owner.do("PATCH", length="balanced", minutes=2, split="ranking")["options"]["share"] == 12
    assert [answer_all(person) for person in (owner.invite("First"), owner.invite("Second"))] == [12, 12]
    assert owner.request("PATCH", json={"minutes": 2, "share": 5}).status_code == 422


def test_a_room_that_is_led_to_a_node_compares_it_with_cross_checks(owner):
    person = owner.invite("First")
    owner.do("PUT", "/focus", node="Hue")
    assert answer_all(person) == 10


def test_the_result_is_provisional_only_until_the_questions_stop(owner):
    for _ in range(7):
        answer_next(owner)
    assert not owner.get("/result")["stopped_early"]
    assert owner.get("/result")["provisional"]
    answer_all(owner)
    result = owner.get("/result")
    assert (result["ranking"][0], result["provisional"], result["stopped_early"]) == ("Ash", False, True)
    assert result["light"] == owner.get("/question")["light"]
    report = owner.request("GET", "/export/html").text
    assert "left light" in report
    assert "rovisional" not in report
    answer_all(owner, "?reach=balanced")
    assert not owner.get("/result")["stopped_early"]


def test_turnout_and_the_table_of_people_count_those_who_were_told_that_they_had_finished(owner):
    first, second, _ = (owner.invite(name) for name in ("First", "Second", "Third"))
    count = answer_all(first)
    answer_next(second)
    turnout = owner.get("/group")["turnout"]
    assert [turnout[key] for key in ("joined", "started", "finished", "answers")] == [3, 2, 1, count + 1]
    rows = owner.get("/participants")["participants"]
    assert [(row["planned"], row["finished"]) for row in rows[:2]] == [(count, True), (BALANCED, False)]
    assert not owner.get("/result")["provisional"]


def test_a_room_that_reaches_its_limit_first_is_told_that_places_are_rough(site, owner):
    owner.do("PATCH", share=6)
    people = [owner.invite(name) for name in ("First", "Second", "Third")]
    for _ in range(6):
        assert not owner.get("/result")["stopped_at_limit"]
        for person in people:
            person.says(**person.get("/question")["question"], ratio=1.2)
    result = owner.get("/result")
    assert (result["stopped_early"], result["stopped_at_limit"]) == (False, True)
    rough = "The places below the first are rough."
    assert rough in site.browser(owner).get(f"/s/{owner.study_id}/results").text
    assert "stopped at the limit" in owner.request("GET", "/export/html").text
    assert rough in " ".join(owner.do("PUT", "/scene", scene="ranking")["slide"]["notes"])


def test_places_are_not_rough_once_each_has_firmed_up_what_they_can_judge(owner):
    first, second = owner.invite("First"), owner.invite("Second")
    second.do("PUT", "/passes", node="Size")
    for person in (first, second):
        answer_all(person, "?reach=balanced")
    assert not owner.get("/result")["stopped_early"]


def test_ratings_take_their_part_of_the_minutes(site, owner):
    for criterion in ("Style", "Hue", "Size"):
        owner.do("PUT", "/weighing", node=criterion, mode="polled")
    # Fifteen ratings at five seconds leave 105 s of three minutes, which is ten whole questions.
    assert owner.do("PATCH", minutes=3)["options"]["share"] == 10
    assert "About 3 minutes" in site.browser(owner).get(f"/s/{owner.study_id}/questionnaire").text
    refused = owner.request("PATCH", json={"minutes": 1})
    assert "The 15 ratings leave no time for questions" in refused.json()["message"]
    assert owner.get()["options"]["share"] == 10
