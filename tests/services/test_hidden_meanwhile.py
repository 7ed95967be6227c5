"""A calculation reads the study after the caller's right was checked, so the right is checked again."""

import pytest

from weighin.services import results
from weighin.services.access import Caller
from weighin.services.room import participants


@pytest.fixture
def owner(site):
    owner = site.study(["A", "B"])
    for name in ("One", "Two"):
        owner.invite(name).says("A", "B", 3)
    owner.do("PATCH", "/round", revealed=True)
    return owner


@pytest.fixture
def start_a_round_before_the_next_job(owner, monkeypatch):
    """A new round is hidden. This one starts just after the first check, as the job is being prepared."""
    source = results.source

    def overtaken(*args):
        owner.do("POST", "/rounds", after=1)
        return source(*args)

    return lambda: monkeypatch.setattr(results, "source", overtaken)


@pytest.mark.parametrize("path", ["/result", "/export/csv", "/charts/ranking/svg"])
def test_a_round_that_starts_during_a_request_stays_hidden(owner, start_a_round_before_the_next_job, path):
    reader = owner.link("reader")
    start_a_round_before_the_next_job()
    assert reader.request("GET", path).status_code == 403
    assert owner.get()["round"]["number"] == 2  # so the first check had let the reader in
    assert owner.request("GET", path).status_code == 200


def test_the_projector_does_not_show_a_round_that_started_while_it_was_drawn(
    site, owner, start_a_round_before_the_next_job
):
    projector = site.browser(owner.link("presenter"))
    start_a_round_before_the_next_job()
    page = projector.get(f"/v/{owner.study_id}")
    assert page.status_code == 200
    assert "75.0%" not in page.text

    owner.do("PATCH", "/round", revealed=True)
    assert "75.0%" in projector.get(f"/v/{owner.study_id}").text


@pytest.mark.parametrize(
    ("role", "request_line"),
    [
        ("reader", "GET /result"),
        ("reader", "GET /export/csv"),
        ("reader", "GET /charts/ranking/svg"),
        ("reader", "POST /portfolio"),
        ("presenter", "GET /scene"),
        ("facilitator", "GET /fieldwork"),
        ("facilitator", "GET /enrolments.csv"),
    ],
)
def test_a_link_that_is_revoked_during_a_request_gets_no_reply(owner, monkeypatch, role, request_line):
    holder = owner.link(role)
    link = owner.get("/links")["links"][-1]["id"]
    source = results.source

    def overtaken(*args):
        owner.do("DELETE", f"/links/{link}")
        return source(*args)

    monkeypatch.setattr(results, "source", overtaken)
    method, path = request_line.split()
    body = {"budget": 1, "costs": {"A": 1, "B": 1}} if method == "POST" else None
    assert holder.request(method, path, json=body).status_code == 401
    assert link not in [kept["id"] for kept in owner.get("/links")["links"]]


def test_a_phone_whose_link_is_replaced_while_it_waits_for_its_ranking_gets_none(site, owner, monkeypatch):
    person = owner.invite("Three")
    phone, wait = site.browser(person), results.own_ranking_with_patience

    def overtaken(ctx, whose):
        participants.reissue(ctx, Caller(owner.study_id, (owner.token,)), person.id)
        return wait(ctx, whose)

    monkeypatch.setattr(results, "own_ranking_with_patience", overtaken)
    assert phone.get(f"/p/{owner.study_id}/results").status_code == 401
