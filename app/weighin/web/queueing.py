"""What the routes that every phone calls have in common: their study's desk, and a lean way in.

They take the request alone, and read it with these. FastAPI's own reading, field by field and dependency by
dependency, would be a quarter of the cost of an answer.
"""

from asyncio import wrap_future
from collections.abc import Callable, Collection, Coroutine, Mapping
from typing import Any, TypeVar

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from pydantic import BaseModel, ValidationError

from weighin.services.access import Caller, require_plausible
from weighin.services.context import Context

T = TypeVar("T")
R = TypeVar("R")
M = TypeVar("M", bound=BaseModel)


class _Shortcut(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        return self.endpoint


def add_shortcuts(app: FastAPI, prefix: str, router: APIRouter, endpoints: Collection[object]) -> None:
    """Serve these of the router's routes from the application itself, with no search of its routers."""
    for route in router.routes:
        if isinstance(route, APIRoute) and route.endpoint in endpoints:
            app.router.add_api_route(
                prefix + route.path,
                route.endpoint,
                methods=route.methods,
                include_in_schema=False,
                route_class_override=_Shortcut,
            )


def query(request: Request, shape: type[M]) -> M:
    return _validated(shape, request.query_params, "query")


async def form(request: Request, shape: type[M]) -> M:
    return _validated(shape, await request.form(), "body")


def _validated(shape: type[M], fields: Mapping[str, Any], where: str) -> M:
    """As in FastAPI's forms, an empty field is one that was not given."""
    try:
        return shape.model_validate({name: value for name, value in fields.items() if value != ""})
    except ValidationError as error:
        problems = [{**problem, "loc": (where, *problem["loc"])} for problem in error.errors()]
        raise RequestValidationError(problems) from None


async def save(ctx: Context, caller: Caller, work: Callable[[], T], reply: Callable[[T], R]) -> R:
    require_plausible(caller)
    return await wrap_future(ctx.desk.save(caller.study_id, work, reply, caller.secrets))


async def redraw(ctx: Context, caller: Caller, work: Callable[[], T], reply: Callable[[T], R]) -> R:
    require_plausible(caller)
    return await wrap_future(ctx.desk.read(caller.study_id, work, reply, caller.secrets))


async def read(ctx: Context, caller: Caller, work: Callable[[], T]) -> T:
    return await redraw(ctx, caller, work, lambda found: found)
