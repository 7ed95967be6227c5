"""The room's pool, from which its questions are dealt."""

from threading import Lock

from cachetools import TTLCache
from sqlalchemy import Connection

from weighin.questionnaire.dealing.pool import Pool
from weighin.store.rows import stored_answers, stored_dealing, stored_ratings
from weighin.store.state import State
from weighin.study import AGREED, Model
from weighin.study.weighing.given_weights import with_mean_grades

# A crowd's pool may lack the latest answer of one person in so many. Far more than that are always choosing
# theirs, so the questions are no worse for it.
_PEOPLE_FOR_ONE_LATE_ANSWER = 10
_SECONDS = 2


class Pools:
    """In a crowd, one pool serves many people, since working it out is most of the cost of a question."""

    def __init__(self) -> None:
        self._kept: TTLCache[tuple[str, int], tuple[int, Pool]] = TTLCache(64, ttl=_SECONDS)
        self._lock = Lock()

    def of(self, db: Connection, state: State, model: Model, people: int) -> Pool:
        if not state.crowded:
            return _read(db, state, model, people)
        with self._lock:
            kept = self._kept.get((state.id, state.asking_stage))
        if kept and state.revision - kept[0] <= people // _PEOPLE_FOR_ONE_LATE_ANSWER:
            return kept[1]
        pool = _read(db, state, model, people)
        with self._lock:
            self._kept[state.id, state.asking_stage] = (state.revision, pool)
        return pool


def _read(db: Connection, state: State, model: Model, people: int) -> Pool:
    agreed = stored_answers.own(db, state, AGREED)
    graded = with_mean_grades(model, stored_ratings.totals(db, state) if model.polled else ())
    return Pool(graded, stored_dealing.load_sums(db, state.id), people, agreed)
