"""Requests that share a transaction must fare exactly as if each had had its own."""

import math
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from functools import partial
from itertools import combinations
from random import Random

import pytest
from sqlalchemy import exc, select

from tests.cast import CITIES, Person, Site
from tests.statements import statements
from weighin.errors import ConflictError, TooManyRequestsError, UnauthenticatedError
from weighin.services import studies
from weighin.services.access import Caller, Right, visit
from weighin.services.answering import judgments
from weighin.store import together
from weighin.store.prepared import Prepared, write_all
from weighin.store.rows import last_changes, stored_dealing
from weighin.store.tables import history, rounds
from weighin.study import Judgment


class Room:
    def __init__(self, site, size, length="winner"):
        self.ctx, self.owner = site.context, site.study()
        self.owner.do("PATCH", length=length)
        self.people = [self.owner.invite(f"Guest {n}") for n in range(size)]
        ids = self.owner.ids()
        self.pairs = [(ids[None], *pair) for pair in combinations(sorted(ids[city] for city in CITIES), 2)]

    def caller(self, person):
        return Caller(person.study_id, (person.token,))

    def answer(self, person, pair=0, ratio=3.0, who=None):
        judgment = Judgment(*self.pairs[pair], ratio)
        return partial(judgments.answer, self.ctx, self.caller(person), judgment, who)

    def run(self, works, write=True):
        secrets = [person.token for person in (self.owner, *self.people)]
        return together.run(self.ctx.db, self.owner.study_id, works, secrets, write=write)

    def revision(self):
        return self.owner.get()["revision"]


@pytest.mark.parametrize("length", ["winner", "balanced"])
def test_any_mix_of_saves_gives_what_they_would_one_by_one(site, length):
    room, lot = Room(site, 4, length), Random(length)
    said = {person.id: {} for person in room.people}  # the oracle: by pair, in the order first answered
    first_revision, changes = room.revision(), 0
    for _ in range(25):
        works, expected, changed = [], [], set()
        for _ in range(lot.randint(1, 9)):
            person, place, ratio = lot.choice(room.people), lot.randrange(3), lot.choice([2.0, 5.0, None])
            judgment = Judgment(*room.pairs[place], ratio)
            way = lot.choices(["page", "for them", "api", "refused"], [12, 2, 3, 1])[0]
            if way == "refused":
                works.append(partial(judgments.save, room.ctx, room.caller(person), judgment._replace(b=99)))
                expected.append(ConflictError)
                continue
            if said[person.id].get(place) != judgment:
                changes += 1
                changed.add(person.id)
            said[person.id][place] = judgment
            if way == "api":
                works.append(partial(judgments.save, room.ctx, room.caller(person), judgment))
                expected.append(judgments.Saved)
            else:
                works.append(room.answer(person if way == "page" else room.owner, place, ratio, person.id))
                expected.append(list(said[person.id].values()))

        before = room.revision()
        for outcome, wanted in zip(room.run(works), expected, strict=True):
            if not isinstance(wanted, list):
                assert isinstance(outcome, wanted)
            elif length == "winner":
                assert outcome.judgments == wanted
            else:
                assert set(outcome.judgments) == set(wanted)
        assert room.revision() == first_revision + changes
        with room.ctx.db.read() as db:
            marks = last_changes.of_everyone(db, room.owner.study_id)
        assert {person for person, mark in marks.items() if mark > before} == changed
        assert max(marks.values()) <= first_revision + changes

    with room.ctx.db.read() as db:
        revisions = db.scalars(select(history.c.revision).order_by(history.c.revision)).all()
        sums = stored_dealing.load_sums(db, room.owner.study_id)
    assert revisions == list(range(first_revision + 1, first_revision + changes + 1))
    for place, pair in enumerate(room.pairs[:3] if length == "winner" else ()):
        ratios = [own[place].ratio for own in said.values() if place in own and own[place].ratio]
        total = sums.get(pair)
        assert (total.answers if total else 0) == len(ratios)
        assert (total.logs if total else 0) == pytest.approx(sum(map(math.log, ratios)))


def test_each_of_many_readers_gets_their_own_answers_or_their_own_refusal(site):
    room, stranger = Room(site, 3), site.study().invite("Stranger")
    room.run([room.answer(person, ratio=2.0 + n) for n, person in enumerate(room.people[:2])])
    stranger.study_id = room.owner.study_id
    room.people.insert(1, stranger)
    first, refused, second, third = room.run(
        [partial(judgments.look_up, room.ctx, room.caller(person)) for person in room.people], write=False
    )
    assert isinstance(refused, UnauthenticatedError)
    assert [own.person.name for own in (first, second, third)] == ["Guest 0", "Guest 1", "Guest 2"]
    assert [[one.ratio for one in own.judgments] for own in (first, second, third)] == [[2], [3], []]


def test_invitees_who_arrive_together_get_a_seat_each(site):
    room = Room(site, 1)
    invitees = room.owner.do("POST", "/invitees", invitees=[{"name": "One"}, {"name": "Two"}])["invitees"]
    room.people += [Person(site.client, room.owner.study_id, one["token"]) for one in invitees]
    owns = room.run([room.answer(person) for person in (*room.people, *room.people)])
    assert [own.seat for own in owns] == [0, 1, 2, 0, 1, 2]


def test_the_trips_to_postgresql_do_not_grow_with_the_people(postgres_url):
    with closing(Site(postgres_url)) as site:
        room = Room(site, 12, "balanced")
        readers = [partial(judgments.look_up, room.ctx, room.caller(person)) for person in room.people]
        saves = statements(site, lambda: room.run([room.answer(person) for person in room.people]))
        reads = statements(site, lambda: room.run(readers, write=False))
    assert len(saves) == 6  # the lock, links, seats, answers, all the writes, and the revision
    assert len(reads) == 4


def test_a_person_is_marked_anew_even_after_a_save_that_changed_nothing(site):
    room = Room(site, 1)
    (person,) = room.people
    room.answer(person)()
    before = room.revision()
    room.run(
        [
            room.answer(person),
            partial(judgments.look_up, room.ctx, room.caller(person)),
            room.answer(person, 1),
        ]
    )
    with room.ctx.db.read() as db:
        assert last_changes.of_everyone(db, person.study_id)[person.id] == before + 1 == room.revision()


def test_a_write_that_fails_only_when_it_is_sent_costs_just_its_own_request(site):
    room = Room(site, 2, "balanced")

    def faulty():
        with visit(room.ctx, room.caller(room.people[0]), Right.ANSWER, write=True) as v:
            again = (Prepared(rounds.insert()), {"study_id": v.state.id, "number": 1})
            write_all(v.db, [last_changes.marking(v.state.id, room.people[0].id), again])

    before = room.revision()
    first, fault, second = room.run([room.answer(room.people[0]), faulty, room.answer(room.people[1])])
    assert isinstance(fault, exc.IntegrityError)
    assert [len(own.judgments) for own in (first, second)] == [1, 1]
    assert [len(person.answers()) for person in room.people] == [1, 1]
    assert room.revision() == before + 2


def test_a_save_that_is_run_again_for_anothers_failure_counts_once_against_the_limit(make_site):
    room = Room(make_site(answer_rate="2/hour"), 2)
    calm, hasty = room.people
    outcomes = room.run([room.answer(calm), *(room.answer(hasty, place) for place in range(3))])
    assert [type(one) for one in outcomes] == [judgments.OwnAnswers] * 3 + [TooManyRequestsError]
    assert len(room.answer(calm, 1)().judgments) == 2
    with pytest.raises(TooManyRequestsError):
        room.answer(calm, 2)()


def test_more_facilitators_than_connections_can_begin_dealing_at_once(site, monkeypatch):
    callers = [Caller(owner.study_id, (owner.token,)) for owner in (site.study() for _ in range(12))]
    pool_is_taken, tally = threading.Barrier(10), studies.Tally

    def slow_tally(*given):
        with suppress(threading.BrokenBarrierError):
            pool_is_taken.wait(0.5)
        return tally(*given)

    monkeypatch.setattr(studies, "Tally", slow_tally)
    with ThreadPoolExecutor(12) as threads:
        list(threads.map(partial(studies.configure, site.context, length="winner"), callers))
    lengths = [judgments.own_answers(site.context, caller).model.options.length for caller in callers]
    assert lengths == ["winner"] * 12
