"""What is the same for a whole room is drawn once, and then handed out."""

import threading
import time
from asyncio import Event
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, field

from cachetools import LRUCache, TTLCache
from fastapi import Request
from markupsafe import Markup
from starlette.concurrency import run_in_threadpool

from weighin.language import current_language
from weighin.services.access import Access
from weighin.store.state import State
from weighin.web import page_language

_CROWDS_PATIENCE = 2  # seconds for which a drawing still serves a crowd while answers are coming in
_WHILE_WORKING = 0.5  # and one that was made before its calculation had ended
_SNIPPET_CHARACTERS = 4_000_000


@dataclass(frozen=True)
class Drawing:
    html: Markup
    revision: int
    working: bool
    drawn_at: float = field(default_factory=time.monotonic)

    def serves(self, state: State) -> bool:
        age = time.monotonic() - self.drawn_at
        if self.revision < state.revision and not (state.crowded and age < _CROWDS_PATIENCE):
            return False
        return not self.working or age < _WHILE_WORKING

    def dated(self, state: State) -> Markup:
        """The HTML. If later answers are missing from it, it says so, and the page comes back for them."""
        if self.revision >= state.revision or not self.html:
            return self.html
        return self.html + Markup('<i hidden data-as-of="{}"></i>').format(self.revision)


@dataclass
class _Easel:
    drawing: Drawing | None = None
    finishing: Event | None = None  # while a new one is being made


class Drawings:
    """An application's drawings."""

    def __init__(self) -> None:
        self.easels: TTLCache[Hashable, _Easel] = TTLCache(256, ttl=60)  # only the event loop touches these
        self.snippets: LRUCache[Hashable, str] = LRUCache(_SNIPPET_CHARACTERS, len)
        self.lock = threading.Lock()


def once(request: Request, state: State, *what: Hashable, caller: Callable[[], str]) -> str:
    """For templates: `{% call once(…) %}` goes around what follows from the model and `what` alone."""
    kept: Drawings = request.app.state.drawings
    key = (state.id, state.asking_stage, current_language().code, what)
    with kept.lock:
        snippet = kept.snippets.get(key)
    if snippet is None:
        snippet = caller()
        with kept.lock, suppress(ValueError):  # too large to keep
            kept.snippets[key] = snippet
    return snippet


async def shared(request: Request, access: Access, what: Hashable, draw: Callable[[], Drawing]) -> Drawing:
    """The caller has the right to `what` at this stage. Nothing in it may be about who the caller is."""
    state = access.state
    easel = _easel(request, access, what)
    while not (easel.drawing and easel.drawing.serves(state)):
        if easel.finishing is None:
            return await _draw(easel, draw)
        # In a crowd, one phone waits for the new drawing, and the others make do with the last.
        if easel.drawing and state.crowded:
            break
        await easel.finishing.wait()
    return easel.drawing


def at_hand(request: Request, access: Access, what: Hashable) -> Drawing | None:
    """What `shared` would give, if that is finished and takes no waiting."""
    drawing = _easel(request, access, what).drawing
    return drawing if drawing and drawing.serves(access.state) and not drawing.working else None


def _easel(request: Request, access: Access, what: Hashable) -> _Easel:
    kept: Drawings = request.app.state.drawings
    key = (access.state.id, access.state.stage, page_language.language_of(request, access).code, what)
    return kept.easels.setdefault(key, _Easel())


async def _draw(easel: _Easel, draw: Callable[[], Drawing]) -> Drawing:
    # Not a lock, which would let just one of those who wait go on in each turn of a busy event loop.
    finishing = easel.finishing = Event()
    try:
        easel.drawing = await run_in_threadpool(draw)
        return easel.drawing
    finally:
        easel.finishing = None
        finishing.set()
