"""The application: which routes are served where, and what starts and stops with it."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version

from anyio import to_thread
from fastapi import APIRouter, Depends, FastAPI

from weighin import assets
from weighin.services.compute.calculator import MOST_WAITING
from weighin.services.context import Context
from weighin.services.pulse import Pulse
from weighin.settings import Settings
from weighin.web import drawings, failures, queueing
from weighin.web.api import (
    answer_routes,
    budget_routes,
    cover_routes,
    file_routes,
    proposal_routes,
    rating_routes,
    research_routes,
    result_routes,
    scene_routes,
    study_routes,
    workshop_routes,
)
from weighin.web.api.bodies import FAILURES, within_bounds
from weighin.web.facilitator import (
    budget_page,
    console_page,
    export_page,
    fact_pages,
    people_pages,
    presenter_page,
    research_pages,
    result_pages,
    settings_page,
    sifting_page,
    structure_pages,
    workspace_pages,
)
from weighin.web.guard import Guard
from weighin.web.pages import (
    condition,
    downloads,
    enrolment_pages,
    entrance,
    import_page,
    live,
    mirror_page,
    older_page,
    participant_pages,
    proposing_page,
    question_pages,
    rating_pages,
    watching_pages,
)
from weighin.web.static_files import TypedFiles

_FACILITATOR = (
    workspace_pages,
    structure_pages,
    fact_pages,
    result_pages,
    export_page,
    budget_page,
    console_page,
    presenter_page,
    sifting_page,
    people_pages,
    settings_page,
    research_pages,
    question_pages,
    rating_pages,
    downloads,
    live,
)

_PHONES = "/p/{study_id}"
_BUSIEST = (
    question_pages.ask,
    question_pages.answer,
    live.pulse,
    mirror_page.mirror,
    participant_pages.own_and_group,
)

PAGES: dict[str, list[APIRouter]] = {
    _PHONES: [
        question_pages.router,
        live.router,
        mirror_page.router,
        rating_pages.router,
        participant_pages.router,
        proposing_page.router,
        enrolment_pages.router,
    ],
    "": [entrance.router, condition.router, import_page.new_study, older_page.router],
    "/s/{study_id}": [*(module.router for module in _FACILITATOR), import_page.more_people],
    "/v/{study_id}": [watching_pages.projector, live.router],
    "/r/{study_id}": [watching_pages.reader, downloads.router, live.router],
}
API = (
    answer_routes,
    study_routes,
    rating_routes,
    result_routes,
    budget_routes,
    workshop_routes,
    scene_routes,
    proposal_routes,
    file_routes,
    cover_routes,
    research_routes,
)

_DESCRIPTION = (
    "Rank pairwise comparisons, or run a whole study. A token travels as `Authorization: Bearer`. "
    "Items go by name; a criterion goes by name, by a path such as `Cost > Fuel`, or by id."
)
_THREADS = MOST_WAITING + 80  # so that however many wait for a worker, a save finds one free


def create_app(config: Settings) -> FastAPI:
    context = Context.open(config)

    @asynccontextmanager
    async def lifespan(_app: FastAPI) -> AsyncIterator[None]:
        to_thread.current_default_thread_limiter().total_tokens = _THREADS
        context.calculator.quick.warm()
        yield
        context.close()

    app = FastAPI(
        title="Weighin",
        version=version("weighin"),
        description=_DESCRIPTION,
        openapi_tags=[{"name": "Studies"}],  # it comes first in /docs, though its routes do not
        lifespan=lifespan,
        docs_url=None,  # FastAPI's own pages load from a CDN; /docs is served by `entrance`
        redoc_url=None,
        # Traces would hold secret links, and exporting them would be an outbound connection.
        telemetry={"tracing": False, "metrics": False, "logs": False, "auto_configure": False},
    )
    app.state.context = context
    app.state.drawings = drawings.Drawings()
    app.state.pulse = Pulse(context.db, context.desk)
    _add_routes(app)
    failures.install(app)
    app.add_middleware(Guard, settings=config)
    return app


def _add_routes(app: FastAPI) -> None:
    """Routes are tried in order, so those that a room calls most come first."""

    def add_api(router: APIRouter) -> None:
        app.include_router(
            router, prefix="/api/v1", responses=FAILURES, dependencies=[Depends(within_bounds)]
        )

    for router in PAGES[_PHONES]:
        queueing.add_shortcuts(app, _PHONES, router, _BUSIEST)
    app.mount("/static/swagger", TypedFiles(packages=[("fastapi_swagger", "resources")]))
    # Any edition is served, since a page may have come from a replica that has not been upgraded yet.
    for place in ("/static/v-{edition}", "/static"):
        app.mount(place, TypedFiles(directory=assets.STATIC))
    answering, *others = API
    add_api(answering.router)
    for prefix, routers in PAGES.items():
        for router in routers:
            app.include_router(router, prefix=prefix, include_in_schema=False)
    for module in others:
        add_api(module.router)
