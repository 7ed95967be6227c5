"""The wall's scene on phones."""

from functools import partial

from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse
from markupsafe import Markup

from weighin.services.access import Access, Caller, Right, enter
from weighin.services.context import Context
from weighin.services.scenes import showing
from weighin.web import drawings, queueing
from weighin.web.callers import context_of, visitor
from weighin.web.drawings import Drawing
from weighin.web.rendering import piece
from weighin.web.views import slide_layout

router = APIRouter()

_PLACE = b"<!--scene-->"  # in scenes/mirror.html. Users' text is escaped, and so cannot hold it


@router.get("/scene")
async def mirror(request: Request) -> Response:
    ctx, caller = context_of(request), visitor(request)
    access, _ = await queueing.read(ctx, caller, partial(enter, ctx, caller, Right.SCENE))
    state = access.state
    if not state.wall.mirrored:
        return HTMLResponse("")
    draw = partial(_draw, request, ctx, caller)
    drawing = await drawings.shared(request, access, ("scene", state.showing), draw)
    # 202 says that a better drawing is on its way, and the phone asks again.
    return HTMLResponse(drawing.dated(state), 202 if drawing.working else 200)


def with_scene(request: Request, access: Access, page: Response) -> Response:
    """A page that mirrors the wall brings the scene along if that is drawn, which spares a request."""
    before, place, after = bytes(page.body).partition(_PLACE)
    drawing = drawings.at_hand(request, access, ("scene", access.state.showing)) if place else None
    if drawing is None or not access.may(Right.SCENE):
        return page
    brought = Markup('<template id="brought-scene">{}</template>').format(drawing.dated(access.state))
    return HTMLResponse(before + brought.encode() + after)


def _draw(request: Request, ctx: Context, caller: Caller) -> Drawing:
    shown = showing.showing(ctx, caller)
    state = shown.access.state
    html = Markup()
    if shown.slide and state.wall.mirrored:
        html = piece(request, "scenes/slide.html", shown.access, **slide_layout.context(shown))
    return Drawing(html, state.revision, shown.working)
