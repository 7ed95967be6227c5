"""Secret links. Only a digest is stored, so a secret can be shown just once, when it is made."""

import hashlib
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from sqlalchemy import Connection, bindparam, select

from weighin.store.database import now
from weighin.store.prepared import Lookup
from weighin.store.tables import links

Role = Literal["facilitator", "participant", "presenter", "reader"]


@dataclass(frozen=True)
class Link:
    study_id: str
    id: str
    role: Role
    participant_id: int | None
    label: str
    created_at: datetime


_LINKS = select(*(column for column in links.c if column.name != "digest"))
_BY_DIGEST = Lookup(_LINKS, links.c.digest)
_BY_ID = select(links.c.id).filter_by(study_id=bindparam("study"), id=bindparam("link"))


def new_secret() -> str:
    return secrets.token_urlsafe(18)  # 144 bits


def _digest(secret: str) -> str:
    # A random secret of this length needs neither salt nor a slow hash.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def find(connection: Connection, secret: str) -> Link | None:
    return find_all(connection, [secret]).get(secret)


def find_all(connection: Connection, given: Iterable[str]) -> dict[str, Link]:
    """By secret, for those that are valid."""
    by_digest = {_digest(secret): secret for secret in given}
    found = _BY_DIGEST.of_each(connection, by_digest)
    return {by_digest[digest]: Link(*row) for digest, rows in found.items() for row in rows}


def stands(connection: Connection, link: Link) -> bool:
    """Whether the link has been neither revoked nor replaced."""
    return connection.scalar(_BY_ID, {"study": link.study_id, "link": link.id}) is not None


def issue(
    connection: Connection, study_id: str, role: Role, *, label: str = "", participant: int | None = None
) -> str:
    secret = new_secret()
    row = {"study_id": study_id, "id": secrets.token_hex(6), "digest": _digest(secret), "role": role}
    connection.execute(
        links.insert(), row | {"participant_id": participant, "label": label, "created_at": now()}
    )
    return secret


def shared(connection: Connection, study_id: str) -> list[Link]:
    """The study's links, but for participants' personal ones."""
    query = _LINKS.filter_by(study_id=study_id, participant_id=None).order_by(links.c.created_at)
    return [Link(*row) for row in connection.execute(query)]


def revoke(connection: Connection, study_id: str, **match: Any) -> None:
    connection.execute(links.delete().filter_by(study_id=study_id, **match))
