"""A participant's own pages, beside the questionnaire."""

from functools import partial

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse
from markupsafe import Markup
from starlette.concurrency import run_in_threadpool

from weighin.services import results
from weighin.services.access import Caller, Right, enter
from weighin.services.context import Context
from weighin.services.research import enrolling
from weighin.web import drawings, queueing
from weighin.web.callers import Ctx, Visitor, context_of, visitor
from weighin.web.drawings import Drawing
from weighin.web.rendering import base, page, piece
from weighin.web.views import standing

router = APIRouter()

# Where each person's own ranking goes in the group's drawing. Users' text is escaped, and so cannot hold it.
_OWN_PLACE = Markup("<!--own-->")


@router.get("")
def resume(request: Request, ctx: Ctx, caller: Visitor) -> Response:
    access, _ = enter(ctx, caller, Right.TAKE_PART)
    # An invitee has not been through the invitation's page, and so has not seen the introduction.
    unread = access.link.role == "participant" and enrolling.is_new_invitee(ctx, caller)
    return RedirectResponse(f"{base(request)}/{'welcome' if unread else 'questions'}", 303)


@router.get("/results")
async def own_and_group(request: Request) -> Response:
    ctx, caller = context_of(request), visitor(request)
    whose = await queueing.read(ctx, caller, partial(results.own_entry, ctx, caller, Right.TAKE_PART))
    access, _ = whose.entry
    if not access.may(Right.RESULTS):
        return page(request, "hidden.html", access)
    results.own_ranking(ctx, whose)  # so that it is worked out while the group's is
    group = await drawings.shared(request, access, "results", partial(_draw_group, request, ctx, caller))
    if access.state.crowded:
        own = results.own_ranking(ctx, whose)
    else:
        own = await run_in_threadpool(results.own_ranking_with_patience, ctx, whose)
    before, gap, after = group.dated(access.state).partition(_OWN_PLACE)
    return page(
        request,
        "questionnaire/results.html",
        access,
        before=before,
        after=after,
        has_place=bool(gap),
        own=own,
        working=group.working,
    )


def _draw_group(request: Request, ctx: Context, caller: Caller) -> Drawing:
    found = results.standing(ctx, caller)
    shown = standing.context(found) | {"own_place": _OWN_PLACE}
    html = piece(request, "questionnaire/group_results.html", found.access, **shown)
    return Drawing(html, found.access.state.revision, found.working)
