from datetime import datetime

import pytest
from sqlalchemy import bindparam, exc, select, text

from weighin.errors import UnavailableError
from weighin.store.prepared import Lookup, Prepared
from weighin.store.tables import history, judgments, links, metadata, studies


def test_it_reads_every_kind_of_column_as_sqlalchemy_does(site):
    owner = site.study()
    owner.says("Lisbon", "Ghent", 1 / 3, comment="100% “sure”")
    with site.context.db.read() as db:
        for table in metadata.sorted_tables:
            query = select(table).order_by(*table.primary_key)
            found = [row._asdict() for row in Prepared(query).rows(db, {})]
            assert repr(found) == repr([row._asdict() for row in db.execute(query)])
        (change,) = db.execute(select(history))
    assert (change.before, change.after[2:]) == (None, [1 / 3, "100% “sure”"])
    assert isinstance(change.at, datetime)


def test_it_belongs_to_the_transaction_and_counts_its_rows(site):
    owner = site.study(title="Before")
    rename = Prepared(studies.update().where(studies.c.id == bindparam("study")).values(title="After"))

    def rename_and_fail():
        with site.context.db.write() as db:
            assert [rename.write(db, {"study": study}) for study in (owner.study_id, "none")] == [1, 0]
            raise KeyError

    with pytest.raises(KeyError):
        rename_and_fail()
    assert owner.get()["title"] == "Before"


def test_a_lookup_gives_each_key_its_own_rows_in_their_order(site):
    owner = site.study()
    one, two, silent = (owner.invite(name) for name in ("One", "Two", "Three"))
    for person, b, ratio in ((one, "Ghent", 2), (two, "Ghent", 7), (one, "Tartu", 5)):
        person.says("Lisbon", b, ratio)
    query = (
        select(judgments.c.ratio).filter_by(study_id=bindparam("study")).order_by(judgments.c.ratio.desc())
    )
    lookup = Lookup(query, judgments.c.participant_id)
    with site.context.db.read() as db:
        found = lookup.of_each(db, [one.id, two.id, silent.id], study=owner.study_id)
        assert lookup.of_each(db, [one.id], study=owner.study_id) == {one.id: [(5,), (2,)]}
    assert found == {one.id: [(5,), (2,)], two.id: [(7,)], silent.id: []}
    assert found[two.id][0].ratio == 7


def test_the_drivers_errors_become_sqlalchemys(site):
    site.study()
    with pytest.raises(exc.IntegrityError), site.context.db.write() as db:
        Prepared(links.insert()).write(db, db.execute(select(links)).one()._asdict())


def test_a_connection_that_the_server_ends_is_explained_and_replaced(postgres_url):
    from weighin.store.database import Database

    db = Database(postgres_url)
    with pytest.raises(UnavailableError), db.write() as connection:
        Prepared(text("SELECT pg_terminate_backend(pg_backend_pid())")).write(connection, {})
    with db.read() as connection:
        assert connection.scalar(text("SELECT 1")) == 1
    db.close()
