"""Lets any number of screens wait for a change at the cost of one small query, on any replica."""

import random
import threading
import time
from collections import defaultdict, deque
from collections.abc import Mapping
from concurrent.futures import Future
from dataclasses import dataclass, field

from weighin.errors import UnauthenticatedError
from weighin.services.access import NO_ACCESS, Access, Caller, Right, enter_all, require_plausible
from weighin.services.desk import Desk
from weighin.store import state as states
from weighin.store.database import Database
from weighin.store.state import News

_BEAT = 0.1  # seconds
# Phones are woken a few at a time, or their requests would all stand in front of the next save.
_MOST_WOKEN, _TICK = 20, 0.01

# Answers come in floods, so a screen hears of them only so often. The more phones, the calmer each must be.
_LEAST_CALM, _MOST_CALM = 0.6, 10.0  # seconds
_REDRAWS_A_SECOND = 100  # if every phone in the room were to follow the results
_PEOPLE_A_SECOND = 400  # for the wall and the facilitator, each of whose redraws needs a new result


@dataclass
class _Watch:
    caller: Caller
    seen: Mapping[str, int]
    until: float
    since: float = field(default_factory=time.monotonic)
    future: Future[News] = field(default_factory=Future)
    access: Access | None = None  # once the link has been checked
    calm_until: float = 0

    @property
    def ended(self) -> bool:
        """Also when whoever waited has given up."""
        return self.future.done()

    def is_due(self, latest: News, now: float) -> bool:
        for name, value in self.seen.items():
            if getattr(latest, name) > value and (name != "revision" or now >= self.calm_until):
                return True
        return now >= self.until


_Due = tuple[_Watch, News]


class Pulse:
    def __init__(self, db: Database, desk: Desk) -> None:
        self._db, self._desk = db, desk
        self._watches: list[_Watch] = []  # only the beating thread takes any away
        self._lock = threading.Lock()
        self.closing = False

    def wait(self, caller: Caller, seen: Mapping[str, int], seconds: float) -> Future[News]:
        """The study's news, once a counter that `seen` names has passed its value there, or time is up."""
        require_plausible(caller)
        watch = _Watch(caller, seen, time.monotonic() + seconds)
        with self._lock:
            if not self._watches:
                threading.Thread(target=self._keep_beating, name="pulse", daemon=True).start()
            self._watches.append(watch)
        return watch.future

    def _keep_beating(self) -> None:
        while True:
            with self._lock:
                watches = list(self._watches)
            next_beat = time.monotonic() + _BEAT
            try:
                self._wake(self._beat(watches), next_beat)
            except Exception as error:
                for watch in watches:
                    _end(watch, error)
            with self._lock:
                self._watches = [watch for watch in self._watches if not watch.ended]
                if not self._watches:
                    return
            time.sleep(max(next_beat - time.monotonic(), 0))

    def _wake(self, phones: list[_Due], until: float) -> None:
        """As fast as their desks keep up. Those who are left are found due again at the next beat."""
        queues: dict[tuple[str, bool], deque[_Due]] = defaultdict(deque)
        for watch, latest in phones:
            queues[watch.caller.study_id, _will_redraw(watch, latest)].append((watch, latest))
        while any(queues.values()) and time.monotonic() < until:
            behind = self._desk.behind()
            for (study_id, will_redraw), waiting in queues.items():
                if will_redraw and study_id in behind:
                    continue
                for _ in range(min(_MOST_WOKEN, len(waiting))):
                    _end(*waiting.popleft())
            time.sleep(_TICK)

    def _beat(self, watches: list[_Watch]) -> list[_Due]:
        """Answer all who are due but the phones, which are returned."""
        newcomers = [watch for watch in watches if watch.access is None]
        with self._db.read() as db:
            entered = enter_all(db, [watch.caller for watch in newcomers], Right.FOLLOW)
            for watch, access in zip(newcomers, entered, strict=True):
                _admit(watch, access)
            news = states.news(db, {watch.access.state.id for watch in watches if watch.access})

        now, phones = time.monotonic(), list[_Due]()
        for watch in watches:
            if watch.access is None:
                continue
            latest = news.get(watch.caller.study_id)
            if latest is None:
                _end(watch, UnauthenticatedError(NO_ACCESS))
            elif self.closing:
                _end(watch, latest)
            elif watch.is_due(latest, now) and not watch.ended:
                if _is_one_of_many(watch.access) and now < watch.until:
                    phones.append((watch, latest))
                else:
                    _end(watch, latest)
        return phones


def _admit(watch: _Watch, access: Access | None) -> None:
    if access is None:
        _end(watch, UnauthenticatedError(NO_ACCESS))
        return
    seats = access.state.seats
    if _is_one_of_many(access):
        # By lot, or phones that were once woken together would stay in step.
        calm = seats / _REDRAWS_A_SECOND * random.uniform(0.75, 1.25)
    else:
        calm = seats / _PEOPLE_A_SECOND
    calm = min(max(calm, _LEAST_CALM), _MOST_CALM)
    watch.access, watch.calm_until = access, watch.since + calm


def _will_redraw(watch: _Watch, latest: News) -> bool:
    """A phone with a question follows this counter too, and takes in a reveal without a redraw."""
    return latest.asking_stage > watch.seen.get("asking_stage", -1)


def _is_one_of_many(access: Access) -> bool:
    return access.link.role in ("participant", "reader")


def _end(watch: _Watch, outcome: News | Exception) -> None:
    if watch.ended or not watch.future.set_running_or_notify_cancel():
        return
    if isinstance(outcome, Exception):
        watch.future.set_exception(outcome)
    else:
        watch.future.set_result(outcome)
