"""A study that uses every feature, through every way of moving, changing and erasing it."""

import dataclasses
from collections import defaultdict
from collections.abc import Mapping
from contextlib import closing
from dataclasses import replace

import pytest
from sqlalchemy import select

from tests.cast import Person, Site, facilitator_of, imported
from tests.full_study import NAMES, full_study, private_texts
from tests.services.bulk.stepping import between_steps
from weighin.questionnaire.dealing.pair_sums import sums_of
from weighin.store import snapshot, state
from weighin.store.backup import backup, restore
from weighin.store.database import Database
from weighin.store.rows import stored_dealing
from weighin.store.tables import metadata
from weighin.study import Study
from weighin.study.cover import Cover
from weighin.study.file import study_file

# What belongs to one running study, and so is in neither its file nor its copy. All else must be.
NOT_COPIED = {
    "links": "id digest role participant_id label created_at",
    "studies": "id created_at join_code invitation link_kept revision stage asking_stage cue showing "
    "next_item seats open revealed waiting wall focus_node focus_a focus_b",
    "participants": "seat changed",
    "history": "revision undoable",
    "ratings": "at",
    "proposals": "id bundle",  # they are numbered afresh
    "pair_sums": "weight logs squares",  # `assert_sound` compares these, within rounding
}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """The study's cast, and a backup from which each test starts."""
    folder = tmp_path_factory.mktemp("original")
    with closing(Site(f"sqlite:///{folder}/weighin.db")) as site:
        cast = full_study(site.client)
        cast.owner.do("PATCH", "/protocol", repairs=False)
        backup(site.context.db, folder / "backup.db")
        return cast, folder / "backup.db", rows(site.context.db)


@pytest.fixture
def people(site, original):
    cast, file, _ = original
    restore(site.context.db, file, replace=False)
    return [Person(site.client, one.study_id, one.token, one.id) for one in (cast.owner, *cast.people)]


@pytest.fixture
def owner(people):
    return people[0]


@pytest.fixture
def first(people):
    return people[1]


def rows(db):
    with db.read() as connection:
        return {
            table.name: [
                row._asdict() for row in connection.execute(select(table).order_by(*table.primary_key))
            ]
            for table in metadata.sorted_tables
        }


def copied_rows(site, owner):
    found = {}
    for table, stored in rows(site.context.db).items():
        skipped = {"study_id", *NOT_COPIED.get(table, "").split()}
        own = [row for row in stored if row.get("study_id", row.get("id")) == owner.study_id]
        kept = [{column: row[column] for column in row if column not in skipped} for row in own]
        found[table] = sorted(map(repr, filter(None, kept)))
    return found


def whole(site, owner):
    with site.context.db.read() as db:
        return snapshot.load_whole(db, state.read(db, owner.study_id))


def copy_of(owner, **body):
    return facilitator_of(owner.client, owner.request("POST", "/copies", json=body))


def assert_sound(site, owner):
    """The kept sums equal a recount, and the study's file can be read."""
    study = whole(site, owner)
    responses = study.rounds[-1].responses
    counted = [one for one in study.participants if one.id in responses and one.weight and not one.excluded]
    recount = sums_of((responses[one.id], one.weight) for one in counted)
    with site.context.db.read() as db:
        kept = stored_dealing.load_sums(db, owner.study_id)
    assert recount
    assert kept == {pair: pytest.approx(tuple(total), abs=1e-9) for pair, total in recount.items()}
    assert study_file.load(study_file.dump(study)).rounds == study.rounds


def assert_erased(site, texts):
    stored = [repr(rows(site.context.db)).encode()]
    if path := site.context.db.path:
        stored += [file.read_bytes() for file in path.parent.glob(f"{path.name}*")]
    assert [text for text in texts if any(text.encode() in data for data in stored)] == []


def note_fields(value, used):
    """Note for each field of each class within the value whether it ever differs from its default."""
    if dataclasses.is_dataclass(value):
        defaults = {
            field.name: field.default_factory() if callable(field.default_factory) else field.default
            for field in dataclasses.fields(value)
        }
    elif hasattr(value, "_fields"):
        defaults = dict.fromkeys(value._fields) | value._field_defaults
    else:
        parts = value.values() if isinstance(value, Mapping) else value if isinstance(value, tuple) else ()
        for part in parts:
            note_fields(part, used)
        return
    for name, default in defaults.items():
        used[f"{type(value).__name__}.{name}"] |= getattr(value, name) != default
        note_fields(getattr(value, name), used)


def test_the_study_fills_every_column(original):
    """If this or the next fails, use the new column or field in `full_study`. The rest then guard it."""
    _, _, stored = original
    empty = [
        f"{table.name}.{column.name}"
        for table in metadata.sorted_tables
        for column in table.c
        if not any(row[column.name] for row in stored[table.name])
    ]
    switched_off = ["studies.revealed", "studies.link_kept", "studies.length_follows", "studies.waiting"]
    in_mid_write = [
        "participants.pending",
        "long_writes.study_id",
        "long_writes.token",
        "long_writes.stepped_at",
    ]
    assert set(empty) == {*switched_off, *in_mid_write}


def test_the_study_fills_every_field(site, owner):
    used = defaultdict(bool)
    note_fields(whole(site, owner), used)
    assert [name for name in used if not used[name]] == ["Options.anonymous"]
    assert_sound(site, owner)


def test_its_file_holds_it_all(site, owner):
    file = owner.request("GET", "/export/json").content
    again = imported(site.client, file)
    assert copied_rows(site, again) == copied_rows(site, owner)
    assert again.request("GET", "/export/json").content == file
    assert replace(whole(site, again), proposals=()) == replace(whole(site, owner), proposals=())
    assert_sound(site, again)


@pytest.mark.parametrize("anonymous", [False, True])
def test_its_copy_holds_it_all(site, owner, first, anonymous):
    if anonymous:
        owner.do("PUT", "/anonymous")
        first.do("PUT", "/fields", tags=["Planners"])
    copy = copy_of(owner, answers=True)
    copy.do("PATCH", title="The new office")
    assert whole(site, copy) == whole(site, owner)
    assert copied_rows(site, copy) == copied_rows(site, owner)
    assert_sound(site, copy)


def test_nothing_is_lost_or_left_when_every_piece_is_a_step_of_its_own(site, owner):
    with between_steps(lambda _step: None):
        copy = copy_of(owner, answers=True)
        copy.do("PATCH", title="The new office")
        assert copied_rows(site, copy) == copied_rows(site, owner)
        copy.do("POST", "/rounds", after=2)
        *_, second, third = whole(site, copy).rounds
        assert third == replace(second, number=3, agreed=())
        copy.do("DELETE")
        owner.do("DELETE")
    assert not any(rows(site.context.db).values())


def test_a_copy_without_answers_has_the_set_up_and_nothing_of_anyone(site, owner):
    study = whole(site, owner)
    copy = copy_of(owner, answers=False)
    copy.do("PATCH", title="The new office")
    cover = Cover("The board", "The planners", "", study.cover.logo)
    assert whole(site, copy) == Study.of(study.model, cover=cover)


def test_a_backup_holds_every_row_from_and_to_either_database(site, owner, original, tmp_path):
    _, _, stored = original
    assert rows(site.context.db) == stored
    backup(site.context.db, tmp_path / "again.db")
    with closing(Database(f"sqlite:///{tmp_path}/back.db")) as db:
        restore(db, tmp_path / "again.db", replace=False)
        assert rows(db) == stored


def test_the_next_round_starts_from_all_that_people_said(site, owner):
    before = whole(site, owner)
    owner.do("POST", "/rounds", after=2)
    third = replace(before.rounds[-1], number=3, agreed=())
    assert whole(site, owner) == replace(before, rounds=(*before.rounds, third), second_looks=None)
    assert_sound(site, owner)


@pytest.mark.parametrize("name", ["Birch", "Fit", "Staff", "Access"])
def test_removing_an_item_takes_only_what_is_about_it(site, owner, first, name):
    before, gone = whole(site, owner), owner.ids()[name]
    levels = {level.id for level in getattr(before.by_id()[gone], "levels", ())}
    owner.do("DELETE", f"/items/{gone}?discard_answers=true")
    after = whole(site, owner)
    assert after.by_id().keys() == before.by_id().keys() - {gone, *levels}
    for was, now in zip(before.rounds, after.rounds, strict=True):
        kept = [j for said in was.responses.values() for j in said.judgments if gone not in j.pair]
        assert [j for said in now.responses.values() for j in said.judgments] == kept
    assert (after.enrolments, after.proposals) == (before.enrolments, before.proposals)
    assert_sound(site, owner)
    for path in ("/question", "/second-look", "/proposals", "/ratings", "/scene"):
        first.get(path)
    for path in ("/agenda", "/budget", "/proposals", "/participants"):
        owner.get(path)


def test_the_sums_follow_every_kind_of_change(site, owner, first, people):
    changes = [
        lambda: first.says("Rent", "Noise", 3),
        lambda: first.says("Noise", "Rent", 7),
        lambda: first.says("Rent", "Noise", None),
        lambda: first.do("DELETE", "/judgments?a=Fit&b=Noise"),
        lambda: people[-1].says("Rent", "Noise", 9),
        lambda: owner.do("PUT", "/judgments?participant=0", a="Fit", b="Rent", ratio=9),
        lambda: owner.do("PATCH", f"/participants/{first.id}", weight=0),
        lambda: first.says("Fit", "Staff", 4),
        lambda: owner.do("PATCH", f"/participants/{first.id}", weight=0.3),
        lambda: owner.do("PATCH", "/participants", where={}, excluded=False),
        lambda: (
            owner.do("PATCH", length="quick", share=None),
            first.says("Fit", "Staff", 6),
            owner.do("PATCH", share=5),
        ),
        lambda: owner.do("POST", "/criteria", node="Fit", criteria=["Light", "Space"]),
    ]
    for change in changes:
        change()
        assert_sound(site, owner)


@pytest.mark.parametrize("withdraws", [True, False])
def test_someone_who_withdraws_or_is_removed_leaves_no_row(site, owner, first, withdraws):
    before = rows(site.context.db)
    if withdraws:
        first.do("DELETE", "/enrolment")
    else:
        owner.do("DELETE", f"/participants/{first.id}")
    after = rows(site.context.db)
    for table in before.keys() - {"studies", "pair_sums"}:
        whose = "id" if table == "participants" else "participant_id"
        assert after[table] == [row for row in before[table] if row.get(whose) != first.id]
    assert_erased(site, private_texts(NAMES[0]))
    assert_sound(site, owner)


def test_a_proposal_that_is_taken_back_is_erased(site, first):
    proposal = first.do("POST", "/proposals", kind="criterion", text="Second thoughts")
    first.do("DELETE", f"/proposals/{proposal['id']}")
    assert_erased(site, ["Second thoughts"])


def test_anonymity_changes_only_names_and_rare_tags(site, owner):
    before = whole(site, owner)
    owner.do("PUT", "/anonymous")
    after = whole(site, owner)
    assert replace(after, participants=before.participants, options=before.options) == before
    assert not {*NAMES, "Planners"} & {text for one in after.participants for text in (one.name, *one.tags)}
    assert_sound(site, owner)


def test_deletion_empties_every_table(site, owner):
    owner.do("DELETE")
    assert not any(rows(site.context.db).values())
    assert_erased(site, [*NAMES, "The new office", "I agree to take part", "Take Ash", "CODE-1234"])
