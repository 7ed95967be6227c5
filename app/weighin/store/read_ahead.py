"""What each request reads first, fetched at once for all that share a transaction.

A trip to PostgreSQL costs more than the rows that it brings, so ten callers' links, seats and answers come in
three queries and not thirty.
"""

from collections.abc import Collection
from typing import TypeVar

from sqlalchemy import Connection

from weighin.store.rows import stored_answers, stored_links, stored_people
from weighin.store.rows.stored_links import Link
from weighin.store.rows.stored_people import Seated
from weighin.store.state import State
from weighin.study import Judgment

T = TypeVar("T")


class ReadAhead:
    """For one transaction in one study. Whatever it did not expect is read when it is asked for.

    A person's rows are given as they were first read, so whoever changes them must then `forget` the person.
    """

    def __init__(self, secrets: Collection[str] = ()) -> None:
        self._secrets = set(secrets)
        self._links: dict[str, Link | None] = {}
        self._expected: set[int] = set()  # the people whose links those are
        self._seated: dict[int, Seated | None] = {}
        self._answers: dict[int, list[Judgment]] = {}

    def link(self, db: Connection, secret: str) -> Link | None:
        if secret not in self._links:
            wanted = (self._secrets | {secret}) - self._links.keys()
            found = stored_links.find_all(db, wanted)
            self._links |= {one: found.get(one) for one in wanted}
            self._expected |= {link.participant_id for link in found.values() if link.participant_id}
        return self._links[secret]

    def seated(self, db: Connection, state: State, participant: int) -> Seated | None:
        if participant not in self._seated:
            wanted = self._with_company(participant, self._seated)
            self._seated |= stored_people.seated_of_each(db, state, wanted)
        return self._seated[participant]

    def answers(self, db: Connection, state: State, participant: int) -> list[Judgment]:
        """In the current round. Where questions are dealt, they are in the order in which they came."""
        if participant not in self._answers:
            wanted = self._with_company(participant, self._answers)
            self._answers |= stored_answers.own_of_each(db, state, wanted, in_order=state.options.dealt)
        return self._answers[participant]

    def forget(self, participant: int) -> None:
        self._expected.discard(participant)
        self._seated.pop(participant, None)
        self._answers.pop(participant, None)

    def forget_everyone(self) -> None:
        """Their links too: a rollback gives up the study's lock, and one may be revoked before the next."""
        self._links.clear()
        self._seated.clear()
        self._answers.clear()

    def _with_company(self, participant: int, known: dict[int, T]) -> set[int]:
        return (self._expected | {participant}) - known.keys()
