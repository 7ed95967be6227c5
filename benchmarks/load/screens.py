"""A browser's part in the load: the requests that a page and its scripts make, and no others."""

import asyncio
import json
import math
import random
import re
import time
from collections import Counter, defaultdict
from collections.abc import Coroutine
from dataclasses import dataclass, field

import aiohttp

_QUESTION = re.compile(r'data-question="(\d+)-(\d+)-(\d+)"')
_ONWARD = re.compile(r'href="[^"]*(/questions\?(?:reach|more)=\w+)"')
_FOLLOWED = {"stage": ("stage",), "revision": ("stage", "revision"), "cue": ("stage", "revision", "cue")}
_MOST_LOOKS = 60  # for a review that is still being worked out
_NOISE = 0.5  # of an answer's log ratio


@dataclass
class Log:
    """What all screens have seen. Times are on the monotonic clock."""

    saves: list[tuple[float, float]] = field(default_factory=list)  # when each was due, and when acknowledged
    acknowledged: Counter[str] = field(default_factory=Counter)  # by token
    # By counter and its value: when each phone had redrawn for it.
    redrawn: dict[tuple[str, int], list[float]] = field(default_factory=lambda: defaultdict(list))
    wall_redraws: list[float] = field(default_factory=list)  # seconds for each
    errors: Counter[str] = field(default_factory=Counter)


def _data(html: str, name: str) -> str | None:
    found = re.search(f'data-{name}="([^"]*)"', html)
    return found[1] if found else None


class Screen:
    """One tab, which follows its study as static/js/live.js does."""

    def __init__(
        self, session: aiohttp.ClientSession, log: Log, origin: str, area: str, study: str, token: str
    ) -> None:
        self.session, self.log, self.token, self.area = session, log, token, area
        self.origin, self.base = origin, f"{origin}/{area}/{study}"
        self.headers = {"Cookie": f"{'p' if area == 'p' else 's'}-{study}={token}", "Origin": origin}
        self.path = self.html = ""
        self.seen: dict[str, int] = {}
        self._followed: tuple[str, ...] = ()
        self._stage = 0  # that it shows
        self._mirroring = False  # whether the mirror shows anything
        self._brought: str | None = None  # a redraw that holds the scene too
        self._kept: set[str] = set()  # styles and scripts that need not be asked for again
        self._tasks: dict[str, asyncio.Task[None]] = {}

    async def ask(
        self, path: str, form: dict[str, object] | None = None, *, whole: bool = False
    ) -> str | None:
        headers = self.headers if whole else self.headers | {"HX-Request": "true"}
        method = "POST" if form else "GET"
        try:
            async with self.session.request(method, self.base + path, data=form, headers=headers) as response:
                body = await response.read()
                if response.status == 202:
                    return None
                if response.ok:
                    return body.decode()
                self.log.errors[f"{response.status} at {path.partition('?')[0]}"] += 1
        except (aiohttp.ClientError, TimeoutError) as error:
            self.log.errors[type(error).__name__] += 1
        await asyncio.sleep(1)
        return None

    async def open(self, path: str) -> None:
        """Go to a page, as by a link."""
        self.close()
        while (html := await self.ask(path, whole=True)) is None:
            pass
        for asset in set(re.findall(r'"(/static/[^"]+)"', html)) - self._kept:
            async with self.session.get(self.origin + asset) as response:
                await response.read()
                if "immutable" in response.headers["cache-control"]:
                    self._kept.add(asset)
        self.path, self.html = path, ""
        self._followed = _FOLLOWED[_data(html, "follow") or ""]
        self.seen = {name: int(_data(html, name) or 0) for name in _FOLLOWED["cue"]}
        self._start("follow", self._follow())
        self.show(html)

    def close(self) -> None:
        for task in self._tasks.values():
            task.cancel()

    def show(self, html: str, wait: float = 0) -> None:
        had_mirror, had_review = 'id="mirror"' in self.html, 'id="review"' in self.html
        self.html = html
        self._brought = html if 'id="brought-scene"' in html else None
        self._note_age(html)
        self._note_stage(int(_data(html, "drawn-at") or _data(html, "stage") or 0))
        if "data-working" in html:
            self._start("look", self._look_again(min(wait or int(_data(html, "working") or 600) / 1000, 5)))
        if 'id="review"' in html and not had_review:
            self._start("review", self._review())
        if ('id="mirror"' in html) != had_mirror:
            self._mirroring = False
            self.seen["showing"] = int(_data(html, "showing") or 0)
            self._start("mirror", self._follow_afresh(reflect=" data-due" in html))

    def _start(self, name: str, work: Coroutine[None, None, None]) -> None:
        earlier = self._tasks.get(name)
        if earlier and earlier is not asyncio.current_task():
            earlier.cancel()
        self._tasks[name] = asyncio.create_task(work)

    def _note_age(self, html: str) -> None:
        if as_of := _data(html, "as-of"):
            self.seen["revision"] = min(self.seen["revision"], int(as_of))

    def _note_stage(self, stage: int) -> None:
        """The first page of a later stage is this screen's redraw, by whichever request it came."""
        if self.area == "p" and 0 < self._stage < stage:
            self.log.redrawn["stage", stage].append(time.monotonic())
        self._stage = max(self._stage, stage)

    async def _redraw(self, wait: float = 0) -> None:
        before = self.html
        html = await self.ask(self.path)
        if html is not None and self.html is before:  # or an answer has brought a later page
            self.show(html, wait)

    async def _look_again(self, wait: float) -> None:
        await asyncio.sleep(wait)
        await self._redraw(1.5 * wait)

    async def _review(self) -> None:
        html = self.html
        for _ in range(_MOST_LOOKS):
            delay = re.search(r"load delay:(\d+)s", html)
            await asyncio.sleep(int(delay[1]) if delay else 0)
            html = await self.ask("/review") or ""
            if "load delay" not in html:
                return

    async def _reflect(self) -> None:
        html, self._brought = self._brought, None
        while html is None and (html := await self.ask("/scene")) is None:
            await asyncio.sleep(1)
        self._mirroring = bool(html)
        self._note_age(html)

    async def _follow_afresh(self, *, reflect: bool) -> None:
        self._tasks["follow"].cancel()
        if reflect:
            await self._reflect()
        self._start("follow", self._follow())

    async def _follow(self) -> None:
        while True:
            mirrored: tuple[str, ...] = ()
            if 'id="mirror"' in self.html:
                mirrored = ("showing", "revision") if self._mirroring else ("showing",)
            query = "&".join(f"{name}={self.seen[name]}" for name in {*self._followed, *mirrored})
            if 'id="revealed"' in self.html:
                query += f"&asking_stage={self.seen['stage']}"
            if (body := await self.ask(f"/pulse?{query}")) is None:
                continue
            latest, woken = json.loads(body), time.monotonic()
            self._brought = None
            self.seen["stage"] = stage = max(self.seen["stage"], self._stage)
            risen = {name for name in (*self._followed, *mirrored) if latest[name] > self.seen[name]}
            self.seen = latest | {"stage": max(latest["stage"], stage)}
            if risen.intersection(self._followed):
                if latest["asking_stage"] > stage or 'id="revealed"' not in self.html:
                    await self._redraw()
                self._note_stage(latest["stage"])
            if risen.intersection(mirrored) and 'id="mirror"' in self.html:
                await self._reflect()
                if "showing" in risen:
                    self.log.redrawn["showing", latest["showing"]].append(time.monotonic())
            if self.area == "v" and risen:
                self.log.wall_redraws.append(time.monotonic() - woken)


async def answer(phone: Screen, due: float, chance: random.Random) -> None:
    """Answer the question on the screen, if there is one. It is timed from when it was due."""
    question = _QUESTION.search(phone.html)
    if not question:
        return
    node, a, b = question.groups()
    log = _worth(node, a) - _worth(node, b) + chance.gauss(0, _NOISE)
    strength = min(round(math.exp(abs(log))), 9)
    form = {"at": node, "a": a, "b": b, "winner": a if log > 0 else b, "strength": strength}
    if (html := await phone.ask(phone.path, form)) is not None:
        phone.log.saves.append((due, time.monotonic()))
        phone.log.acknowledged[phone.token] += 1
        phone.show(html)


def onward(phone: Screen) -> str | None:
    """Where the page invites someone who has finished to go on."""
    found = None if _QUESTION.search(phone.html) else _ONWARD.search(phone.html)
    return found[1] if found else None


def _worth(node: str, item: str) -> float:
    """The log weight that everyone's answers are noisy readings of."""
    return random.Random(f"{node} {item}").gauss(0, 0.6)
