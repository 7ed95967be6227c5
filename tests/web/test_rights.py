"""Every route, tried by every role, by nobody, and by the holders of another study's secrets."""

import re

import pytest

from tests.pages import every_page, populate
from tests.reports.report_studies import image
from weighin.web.app import API, PAGES

F, P, V, R = "facilitator", "participant", "presenter", "reader"
AREAS = {F: "s", P: "p", V: "v", R: "r"}

PUBLIC = """
    GET / · GET /docs · GET /healthz · GET /import · GET /join · GET /j/{code} · GET /k/{secret}
    GET /older/{place}
    POST /studies · POST /examples/{key} · POST /rehearsal
    POST /import · POST /import/preview · POST /join · POST /j/{code}
    POST /api/v1/solve · POST /api/v1/studies · POST /api/v1/join
    GET /withdrawn · GET /erasing · POST /language · GET /api/v1/join/{code}
    POST /api/v1/imports · POST /api/v1/imports/preview
"""
QUESTIONNAIRE = "GET /questions · POST /questions · GET /answers · GET /review · POST /review · GET /pulse"
QUESTIONNAIRE += " · GET /rate/{node_id} · POST /rate · POST /pass · POST /fields"
ENROLMENT = (
    "GET /welcome · POST /consent · GET /background · POST /background · GET /withdraw · POST /withdraw"
)

PROPOSING = "GET /proposals · POST /proposals · POST /proposals/take-back"

# Who may use each route while the round is open. Those after a "|" may only once results are revealed.
TABLE = {
    "/s/{study_id}": {
        F: f"""{QUESTIONNAIRE} · GET  · GET /compare · GET /nodes/{{node_id}}
            POST /nodes/{{node_id}}/cell · POST /nodes/{{node_id}}/undo
            GET /nodes/{{node_id}}/rankings · POST /nodes/{{node_id}}/levels
            POST /nodes/{{node_id}}/mode · POST /nodes/{{node_id}}/values · GET /structure
            POST /alternatives · GET /facts · POST /facts · POST /facts/paste · POST /items/{{item_id}}/tags
            POST /criteria · POST /items/{{item_id}} · POST /items/{{item_id}}/position
            GET /items/{{item_id}}/remove · POST /items/{{item_id}}/remove · GET /results · GET /sensitivity
            GET /methods · GET /export · GET /export/{{kind}} · GET /charts/{{key}}/{{kind}} · GET /group
            POST /round · POST /rounds · POST /focus · POST /agreed · POST /questionnaire · POST /length
            GET /preview · GET /people · POST /people · GET /people/{{person_id}} · POST /people/{{person_id}}
            POST /people/{{person_id}}/link · POST /people/{{person_id}}/remove
            POST /many-people
            GET /proposals · POST /proposals/invite · POST /proposals/accept · POST /proposals/merge
            POST /proposals/drop · POST /proposals/reopen
            GET /settings · POST /settings · POST /binding · POST /language
            GET /present · POST /scene · POST /step · POST /wall · POST /what-if · POST /timer · POST /agenda
            POST /link-kept · POST /links · POST /links/{{link_id}}/replace · POST /links/{{link_id}}/revoke
            POST /invitation · POST /anonymous · POST /duplicate · POST /delete · GET /import · POST /import
            GET /budget · POST /budget · POST /budget/rules · POST /budget/rules/remove · POST /budget/remove
            POST /cover · POST /cover/logo · POST /cover/logo/remove
            GET /questionnaire · POST /questionnaire/consent · POST /questionnaire/background
            POST /questionnaire/background/{{question_id}}/remove · POST /questionnaire/wording
            POST /questionnaire/finish · POST /questionnaire/closing · GET /fieldwork · POST /fieldwork/links
            POST /fieldwork/invitees · GET /fieldwork/enrolments.csv
            POST /import/preview""",
    },
    "/p/{study_id}": {P: f"{QUESTIONNAIRE} · {ENROLMENT} · {PROPOSING} · GET  · GET /results · GET /scene"},
    "/v/{study_id}": {f"{F} {V}": "GET  · GET /pulse"},
    "/r/{study_id}": {
        f"{F} {R}": "GET  · GET /pulse",
        f"{F} | {R}": "GET /export/{kind} · GET /charts/{key}/{kind}",
    },
    "/api/v1/studies/{study_id}": {
        f"{F} {P}": """GET  · GET /judgments · PUT /judgments · DELETE /judgments · GET /question
            GET /review · GET /own-result · GET /ratings · PUT /ratings · PUT /passes · PUT /fields
            GET /proposals · GET /second-look""",
        f"{F} | {P} {V} {R}": """GET /result · GET /uncertainty · GET /sensitivity · GET /group · GET /charts
            GET /budget · POST /portfolio
            GET /export/{kind} · GET /charts/{key}/{kind}""",
        f"{F} {P} {V}": "GET /scene",
        P: """GET /enrolment · PUT /enrolment/consent · PUT /enrolment/background · DELETE /enrolment
            POST /proposals · DELETE /proposals/{proposal_id}""",
        F: """GET /fonts
            GET /protocol · PATCH /protocol · PUT /protocol/wording · POST /protocol/questions
            PUT /protocol/questions/{question_id} · DELETE /protocol/questions/{question_id}
            PUT /proposing · PATCH /proposals/{proposal_id}
            POST /invitees · GET /fieldwork · GET /enrolments.csv
            PUT /scene · PATCH /scene · DELETE /scene · POST /scene/steps · PUT /timer · DELETE /timer
            GET /agenda · PUT /agenda
            PATCH  · DELETE  · POST /copies · PUT /anonymous · POST /alternatives · POST /criteria
            POST /levels · PATCH /items/{item_id} · DELETE /items/{item_id} · PUT /weighing · GET /methods
            GET /equally-good · PATCH /round · POST /rounds · PUT /focus · DELETE /focus · GET /participants
            POST /participants · PATCH /participants/{person_id} · DELETE /participants/{person_id}
            POST /participants/{person_id}/token · GET /links · POST /links · POST /links/{link_id}/token
            DELETE /links/{link_id} · POST /join-code · PUT /budget
            GET /cover · PATCH /cover · PUT /cover/logo · DELETE /cover/logo
            PATCH /participants · POST /imports""",
    },
}

SURVEY = {"file": ("survey.csv", b"name,A vs B\nP1,2\nP2,3\n")}
FORM = {"a": 2, "b": 3, "at": 1, "node": 1, "item": 2, "position": 0, "after": 1, "revision": 1, "value": "2"}
FORM |= {
    "strength": 1,
    "mode": "compare",
    "length": "quick",
    "role": "reader",
    "method": "mwov",
    "names": "C",
}
FORM |= {"synthesis": "ideal", "aggregation": "pooled", "random_index": "saaty", "epsilon": "0.1"}
FORM |= {"name": "New", "accepted": 1, "title": "New", "binding": "every"}
FORM |= {"table": '{"rows": [], "columns": []}', "text": "\tPrice\nA\t3"}
FORM |= {"grade": 5, "passed": "true"}
FORM |= {"change": "include", "whom": "listed"}
FORM |= {"kind": "must", "language": "en"}
FORM |= {"scene": "pair", "minutes": 30}
FORMS = {"background": {"text": "Age", "kind": "number"}, "invitees": {"invitees": "Invitee"}}
FORM |= {"proposed": "alternative", "into": "item-2"}
BODIES = {
    "proposing": {"kinds": []},
    "proposals": {"kind": "alternative", "text": "D"},
    "{proposal_id}": {"status": "dropped"},
    "consent": {"consent": ""},
    "background": {"answers": {}},
    "wording": {"question": "Which?"},
    "questions": {"text": "Age", "kind": "number"},
    "{question_id}": {"text": "Age", "kind": "number"},
    "invitees": {"invitees": [{"name": "Invitee"}]},
    "steps": {"after": 0},
    "timer": {"seconds": 60},
    "agenda": {"minutes": 30},
    "portfolio": {"budget": 1, "costs": {"A": 1, "B": 1}},
    "ratings": {"item": "A", "rating": "Good"},
    "passes": {"node": None},
    "fields": {"tags": []},
    "judgments": {"a": "A", "b": "B", "ratio": 2},
    "alternatives": {"names": ["C"]},
    "levels": {"names": ["C"]},
    "criteria": {"criteria": ["C"]},
    "weighing": {"mode": "fixed"},
    "rounds": {"after": 1},
    "links": {"role": "reader"},
}


def routes(text, prefix=""):
    entries = (entry.split() for entry in re.split(r"[·\n]", text) if entry.strip())
    return [(method, prefix + "".join(path)) for method, *path in entries]


RIGHTS = {
    route: who
    for prefix, groups in TABLE.items()
    for who, text in groups.items()
    for route in routes(text, prefix)
}


def cast(site):
    owner = site.study(["A", "B"])
    owner.question = owner.do("POST", "/protocol/questions", **BODIES["questions"])["id"]
    people = {F: owner, P: owner.invite("P"), V: owner.link(V), R: owner.link(R)}
    people[P].says("A", "B", 3)
    owner.do("PUT", "/proposing", kinds=["alternative"])
    owner.proposal = people[P].do("POST", "/proposals", kind="alternative", text="E")["id"]
    return people


def attempt(site, people, method, path, role, secret):
    """The status for a caller who presents the secret wherever a browser or a script would put it."""
    owner = people[F]
    link = owner.get("/links")["links"][-1]["id"]
    ids = {"study_id": owner.study_id, "node_id": 1, "item_id": 2, "person_id": people[P].id, "link_id": link}
    ids["proposal_id"] = owner.proposal
    url = path.format(
        **ids, question_id=owner.question, key="ranking", kind="svg" if "charts" in path else "csv"
    )
    options = {"files": SURVEY} if "/import" in path and method == "POST" else {}
    if path.endswith("/logo") and method != "DELETE":
        options = {"files": {"file": ("logo.png", image((8, 4)))}}
    if path.startswith("/api"):
        headers = {"Authorization": f"Bearer {secret}"} if secret else {}
        if method in ("POST", "PUT", "PATCH") and not options:
            options["json"] = BODIES.get(path.rsplit("/", 1)[1], {})
            if (method, path[-6:]) == ("PUT", "/scene"):
                options["json"] = {"scene": "lobby"}
        if (method, path.rsplit("/", 1)[1]) == ("PATCH", "participants"):
            options["json"] = {"where": {}, "excluded": False}
        options["params"] = {"a": "A", "b": "B"}
    else:
        headers = {"Origin": "http://testserver", "Cookie": f"{AREAS[role]}-{owner.study_id}={secret}"}
        form = (
            FORM
            | FORMS.get(path.rsplit("/", 1)[1], {})
            | {"listed": people[P].id, "proposal": owner.proposal}
        )
        options |= {"data": form} if method == "POST" else {}
    status = site.client.request(method, url, headers=headers, follow_redirects=False, **options).status_code
    site.client.cookies.clear()
    return status


def test_every_route_has_an_entry_in_the_table(site):
    mounted = [*PAGES.items(), ("/api/v1", [module.router for module in API])]
    declared = {
        (method, prefix + route.path)
        for prefix, routers in mounted
        for router in routers
        for route in router.routes
        for method in route.methods
    }
    assert declared == {*RIGHTS, *routes(PUBLIC)}
    # Nothing is added to the application itself but the schema, static files and shortcuts to those routes.
    own = {route.path for route in site.app.routes if getattr(route, "path", "")}
    assert own - {path for _, path in declared} == {
        "/openapi.json",
        "/static",
        "/static/v-{edition}",
        "/static/swagger",
    }


@pytest.mark.parametrize("revealed", [False, True])
def test_each_route_refuses_all_whom_the_table_does_not_name(site, revealed):
    people, strangers = cast(site), cast(site)
    people[F].do("PATCH", "/round", revealed=revealed)
    before = people[F].get()["revision"]
    for (method, path), who in RIGHTS.items():
        allowed = (who if revealed else who.split("|")[0]).split()
        callers = [(role, people[role].token) for role in AREAS if role not in allowed]
        callers += [(role, strangers[role].token) for role in AREAS] + [(F, ""), (F, people[F].code)]
        for role, secret in callers:
            assert attempt(site, people, method, path, role, secret) in (401, 403), (method, path, role)
    assert people[F].get()["revision"] == before


def test_each_route_serves_those_whom_the_table_names(make_site):
    site = make_site(creation_rate="1000/hour")
    for (method, path), who in RIGHTS.items():
        people = cast(site)
        people[F].do("PATCH", "/round", revealed="|" in who)
        if path.endswith("/second-look"):
            for name in "QRS":
                people[F].invite(name).says("A", "B", 1 / 3)
            people[F].do("POST", "/rounds", after=1, second_look=True)
        for role in who.replace("|", "").split():
            expected = (409,) if (method, path[-9:]) == ("DELETE", "{item_id}") else (200, 201, 204, 303)
            if path.endswith("/participants") and method == "POST":
                expected = (422,)  # past the check of rights, to find that the name is missing
            if path.endswith(("/rate", "/ratings", "/fields")) and method != "GET":
                expected = (409,)  # past it, to find that the study is neither rated nor anonymous
            if path.endswith(("/pass", "/passes")):
                expected = (422,)  # or that it has no criteria
            if path.endswith("/tags"):
                expected = (404,)
            assert attempt(site, people, method, path, role, people[role].token) in expected, (
                method,
                path,
                role,
            )


def test_a_secret_put_in_the_facilitators_cookie_gains_nothing(site):
    people = cast(site)
    own = routes(
        QUESTIONNAIRE + " · POST /nodes/{node_id}/cell · POST /nodes/{node_id}/undo", "/s/{study_id}"
    )  # one’s own answers
    for method, path in routes(TABLE["/s/{study_id}"][F], "/s/{study_id}"):
        for role in (P, V, R) if (method, path) not in own else ():
            assert attempt(site, people, method, path, F, people[role].token) == 403, (method, path, role)


def test_only_a_facilitator_reaches_other_peoples_answers(site):
    people = cast(site)
    other = people[F].invite("Other")
    people[F].do("PATCH", "/round", revealed=True)
    for who in (people[P].id, 0):
        query = {"participant": who}
        assert other.request("GET", "/judgments", params=query).status_code == 403
        assert other.request("GET", "/own-result", params=query).status_code == 403
        assert other.request("PUT", "/judgments", params=query, json=BODIES["judgments"]).status_code == 403
    for caller in (other, people[V], people[R]):
        for kind in ("json", "answers.csv", "ratings.csv"):
            assert caller.request("GET", f"/export/{kind}").status_code == 403
    assert "join_code" not in other.get()


def test_nothing_hidden_is_sent_before_the_reveal_and_no_name_after_it(site):
    owner = site.study(["A", "B"])
    for name, ratio in (("Nickname-one", 9), ("Nickname-two", 1)):
        owner.invite(name).says("A", "B", ratio, comment="A private thought")
    owner.do("PUT", "/focus", a="A", b="B")
    onlooker = owner.invite("Onlooker")
    paths = {
        onlooker: ["/p/{}/questions", "/p/{}/answers", "/p/{}/review", "/p/{}/results"],
        owner.link(V): ["/v/{}"],
        owner.link(R): ["/r/{}"],
    }

    def sent():
        return "".join(
            site.browser(who).get(p.format(owner.study_id)).text for who in paths for p in paths[who]
        )

    # The geometric mean of 9 and 1 is 3, so A has three quarters.
    for hidden in ("75.0%", "A private thought", "Nickname-", 'class="chart"'):
        assert hidden not in sent()
    assert "75.0%" not in site.browser(owner).get(f"/v/{owner.study_id}").text
    owner.do("PATCH", "/round", revealed=True)
    assert sent().count("75.0%") >= 3
    for text in (
        sent(),
        onlooker.request("GET", "/group").text,
        onlooker.request("GET", "/export/html?names=true").text,
    ):
        assert "Nickname-" not in text
    assert {c["participant"] for c in onlooker.get("/group")["nodes"][0]["pairs"][0]["comments"]} == {None}


@pytest.mark.parametrize("role", AREAS)
def test_a_replaced_link_ends_its_cookies_too(site, role):
    owner = site.study()
    holder = owner.invite("P") if role == P else owner.link(role)
    browser, home = site.browser(holder), f"/{AREAS[role]}/{owner.study_id}"
    assert browser.get(home).status_code == 200
    which = f"/participants/{holder.id}" if role == P else f"/links/{owner.get('/links')['links'][-1]['id']}"
    token = owner.do("POST", f"{which}/token")["token"]
    assert browser.get(home).status_code == 401
    assert browser.get(f"/k/{holder.token}").status_code == 401
    assert browser.get(f"/k/{token}").status_code == 200


def test_no_page_changes_stored_data(site):
    criteria = ["Cost", "Hiring", "Travel"]
    owner, person = populate(site.client, list("ABCD"), criteria)
    browser = site.browser(owner)
    browser.get(f"/k/{person.token}")
    before = owner.get()["revision"], owner.request("GET", "/export/json").content
    for path in every_page(owner, person, criteria):
        assert browser.get(path).status_code == (404 if path == "/nowhere" else 200), path
    assert (owner.get()["revision"], owner.request("GET", "/export/json").content) == before
