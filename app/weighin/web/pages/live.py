"""Live updates: a page asks to be told when its study changes, and then redraws itself."""

from asyncio import FIRST_COMPLETED, create_task, wait, wrap_future

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel
from starlette.requests import ClientDisconnect

from weighin.services.pulse import Pulse
from weighin.web import queueing
from weighin.web.callers import visitor

router = APIRouter()

_SECONDS = 20  # well inside the time for which proxies let a request stay silent


class Seen(BaseModel):
    stage: int = -1
    revision: int | None = None
    cue: int | None = None
    showing: int | None = None
    asking_stage: int | None = None


@router.get("/pulse")
async def pulse(request: Request) -> Response:
    """Answer once any of the counters that are given has passed its value."""
    seen = queueing.query(request, Seen).model_dump(exclude_none=True)
    watcher: Pulse = request.app.state.pulse
    change = wrap_future(watcher.wait(visitor(request), seen, _SECONDS))
    # A phone that has gone to another page must not keep its place in the queue to be woken.
    leaving = create_task(_until_gone(request))
    try:
        await wait((change, leaving), return_when=FIRST_COMPLETED)
    finally:
        leaving.cancel()
        change.cancel()
    if change.cancelled():
        raise ClientDisconnect
    return JSONResponse(change.result()._asdict())


async def _until_gone(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass
