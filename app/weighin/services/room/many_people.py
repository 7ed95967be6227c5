"""Finding participants by a filter, and tagging or excluding many at once."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from weighin.errors import ConflictError, InputError, LimitError, NotFoundError
from weighin.questionnaire.dealing.pair_sums import Sums
from weighin.services import results
from weighin.services.access import Caller, Right, visit
from weighin.services.context import Context
from weighin.services.room import participants
from weighin.services.room.participants import MOST_TAGS
from weighin.store.rows import stored_dealing, stored_people
from weighin.store.rows.tallies import Tally
from weighin.study import Participant
from weighin.study.validation import clean_name, name_key


@dataclass(frozen=True)
class Filter:
    """People must meet all that is given."""

    find: str = ""  # part of a name or a tag
    careless: bool = False
    over_limit: bool = False  # with a consistency ratio above the study's `max_cr`


def matching(ctx: Context, caller: Caller, wanted: Filter) -> list[Participant]:
    """Only those who count in the group can be careless or over the limit."""
    text = wanted.find.strip().casefold()
    everyone = participants.everyone(ctx, caller)
    found = [one for one in everyone if any(text in name.casefold() for name in (one.name, *one.tags))]
    if not (wanted.careless or wanted.over_limit):
        return found
    standing = results.standing(ctx, caller, wait=True).ready
    if wanted.careless:
        found = [person for person in found if person.id in standing.careless]
    if wanted.over_limit:
        over = standing.screening.screening.over if standing.screening else {}
        found = [person for person in found if person.id in over]
    return found


def revise(
    ctx: Context,
    caller: Caller,
    ids: Collection[int],
    *,
    add_tags: Sequence[str] = (),
    remove_tags: Sequence[str] = (),
    excluded: bool | None = None,
) -> list[Participant]:
    """Change all of these people, or none. Returns them as they now are."""
    with (
        _tally_of_movers(ctx, caller, ids, excluded) as tally,
        visit(ctx, caller, Right.MANAGE, write=True) as v,
    ):
        if v.state.options.anonymous and (add_tags or remove_tags):
            raise ConflictError("In an anonymous study, participants cannot be named or tagged.")
        if not (add_tags or remove_tags) and excluded is None:
            raise InputError("Say what to change: tags to add or remove, or whether to exclude.")
        everyone = {person.id: person for person in stored_people.load(v.db, v.state)}
        if gone := [id_ for id_ in ids if id_ not in everyone]:
            raise NotFoundError(f"Participant {gone[0]} is not in the study. Nobody was changed.")

        # Each tag is spelt as people already have it, so that "finance" joins "Finance".
        known = {name_key(tag): tag for person in everyone.values() for tag in person.tags}
        cleaned = [clean_name(tag, "A tag", ctx.limits) for tag in add_tags]
        added = [known.setdefault(name_key(tag), tag) for tag in cleaned]
        removed = {name_key(clean_name(tag, "A tag", ctx.limits)) for tag in remove_tags}

        revised = [_revised(everyone[id_], added, removed, excluded) for id_ in dict.fromkeys(ids)]
        if added:
            _check_counts(revised, v.state.protocol.tags)
        moving: Sums = {}
        if excluded is not None and v.state.options.dealt:
            # There is no tally if dealing began only just now.
            moving = (tally or Tally(v.db, v.state, ids, excluded=not excluded)).now(v.db, v.state)
        stored_people.update_many(v.db, v.state.id, [one for one in revised if one != everyone[one.id]])
        less, more = (moving, {}) if excluded else ({}, moving)
        stored_dealing.move_sums(v.db, v.state.id, less=less, more=more)
        participants.ask_anew(v, [one for one in revised if one.tags != everyone[one.id].tags])
        listed = {person.id: person for person in participants.as_listed(v)}
        return [listed[person.id] for person in revised]


@contextmanager
def _tally_of_movers(
    ctx: Context, caller: Caller, ids: Collection[int], excluded: bool | None
) -> Iterator[Tally | None]:
    """The answers that would leave dealing's sums, or enter them."""
    with ctx.db.second_connection, visit(ctx, caller, Right.MANAGE) as v:
        needed = excluded is not None and v.state.options.dealt
        if needed:
            yield Tally(v.db, v.state, ids, excluded=not excluded)
    if not needed:
        yield None


def _revised(
    person: Participant, added: Sequence[str], removed: Collection[str], excluded: bool | None
) -> Participant:
    kept = [tag for tag in person.tags if name_key(tag) not in removed]
    tags = tuple(dict.fromkeys([*kept, *added]))
    return replace(person, tags=tags, excluded=person.excluded if excluded is None else excluded)


def _check_counts(people: Sequence[Participant], uncounted: Collection[str]) -> None:
    """The tags that come from a link or a background answer are not the facilitator's, and do not count."""
    for person in people:
        if (count := len(set(person.tags).difference(uncounted))) > MOST_TAGS:
            raise LimitError(
                f"“{person.name}” would have {count:,} tags; the limit is {MOST_TAGS} for one person."
            )
