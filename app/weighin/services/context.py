"""What every use case needs: the settings, the database and the workers of this server."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Lock

from cachetools import LRUCache, cached
from sqlalchemy import Connection

from weighin.limits import Limits
from weighin.services import rates
from weighin.services.answering.pools import Pools
from weighin.services.compute.calculator import Calculator
from weighin.services.desk import Desk
from weighin.services.rates import Rate
from weighin.settings import Settings
from weighin.store.bulk.sweeper import Sweeper
from weighin.store.database import Database
from weighin.store.health import Health
from weighin.store.migrate import migrate
from weighin.store.rows import stored_model
from weighin.store.scrubbing import Scrubber
from weighin.store.state import State
from weighin.study import Model


@dataclass(frozen=True)
class Context:
    settings: Settings
    db: Database
    desk: Desk
    pools: Pools
    calculator: Calculator
    scrubber: Scrubber
    sweeper: Sweeper
    health: Health
    creations: Rate
    wrong_codes: Rate
    answers: Rate
    load_model: Callable[[Connection, State], Model]

    @classmethod
    def open(cls, settings: Settings) -> "Context":
        db = Database(settings.database_url)
        migrate(db)
        scrubber = Scrubber(db)
        scrubber.resume()
        return cls(
            settings,
            db,
            Desk(db),
            Pools(),
            Calculator(settings.workers, settings.limits.solve_seconds),
            scrubber=scrubber,
            sweeper=Sweeper(db, scrubber.finish),
            health=Health(db),
            creations=Rate(settings.creation_rate, rates.too_many_studies),
            wrong_codes=Rate(settings.wrong_code_rate, rates.too_many_codes),
            answers=Rate(settings.answer_rate, rates.too_many_answers),
            # Every change to a model raises `asking_stage`, so no replica can serve an old one.
            load_model=cached(LRUCache(256), lambda _db, state: (state.id, state.asking_stage), Lock())(
                stored_model.load
            ),
        )

    @property
    def limits(self) -> Limits:
        return self.settings.limits

    def close(self) -> None:
        self.desk.close()
        self.calculator.close()
        self.sweeper.close()
        self.scrubber.close()
        self.health.close()
        self.db.close()
