"""Results, for those who may see them. The calculations themselves are in `jobs`."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

from weighin import solver
from weighin.analysis.budget.portfolio import Portfolio
from weighin.analysis.evaluation.evaluated import Evaluation, NodeResult
from weighin.analysis.group.group_summary import Spread
from weighin.analysis.group.roster import Person
from weighin.analysis.trust.other_methods import MethodComparison
from weighin.analysis.trust.review import Suggestion
from weighin.services.access import Access, Caller, Right, confirm, enter, visit
from weighin.services.compute import jobs
from weighin.services.compute.calculator import QUICK_SECONDS, Outcome, Own
from weighin.services.compute.jobs import OwnRanking, Standing
from weighin.services.compute.reading import Source
from weighin.services.context import Context
from weighin.study import Model, RandomIndex, Study
from weighin.study.methods import check_options

T = TypeVar("T")

PATIENCE = 1.5  # how long a page waits before it says that the work goes on
_MANY_JUDGMENTS = 500
_SHORT_ROSTER = 20  # people


@dataclass(frozen=True)
class Computed(Generic[T]):
    access: Access
    model: Model
    value: T | None  # None only while `working`
    working: bool

    @property
    def ready(self) -> T:
        """The value, for a caller who asked to wait for it."""
        assert self.value is not None
        return self.value


class OwnEntry(NamedTuple):
    entry: tuple[Access, Model]
    participant: int | None  # None for a facilitator without answers
    own: Own


def standing(ctx: Context, caller: Caller, *, wait: bool = False) -> Computed[Standing]:
    found = compute(ctx, enter(ctx, caller, Right.RESULTS), Right.RESULTS, jobs.standing, wait=wait)
    if found.value and not found.access.facilitator:
        return replace(found, value=_without_people(found.value))
    return found


def personal(
    ctx: Context, caller: Caller, who: int | None = None, node: int | None = None, *, wait: bool = False
) -> Computed[Evaluation]:
    """The caller's own result, or for a facilitator anyone's. With a node, only that node is solved."""
    right = Right.TAKE_PART if who is None else Right.MANAGE
    whose = own_entry(ctx, caller, right, who)
    return compute(ctx, whose.entry, right, jobs.personal, whose.participant, node, wait=wait, own=whose.own)


def own_ranking(ctx: Context, whose: OwnEntry) -> Computed[OwnRanking]:
    """For a caller who has just entered. It starts what is not ready, and never waits."""
    access, model = whose.entry
    outcome, working = _current(ctx, access, jobs.own_ranking, (whose.participant,), 0, whose.own)
    return Computed(access, model, outcome.value if outcome else None, working)


def own_ranking_with_patience(ctx: Context, whose: OwnEntry) -> Computed[OwnRanking]:
    job, participant = jobs.own_ranking, whose.participant
    return compute(ctx, whose.entry, Right.TAKE_PART, job, participant, wait=False, own=whose.own)


def suggestions(ctx: Context, caller: Caller, *, wait: bool = False) -> Computed[tuple[Suggestion, ...]]:
    whose = own_entry(ctx, caller, Right.TAKE_PART)
    whose.entry[0].require_suggestions()
    return compute(
        ctx, whose.entry, Right.TAKE_PART, jobs.suggestions, whose.participant, wait=wait, own=whose.own
    )


def own_entry(ctx: Context, caller: Caller, right: Right, who: int | None = None) -> OwnEntry:
    """Enter for a calculation on the caller's own answers, or on those of `who`."""
    with visit(ctx, caller, right) as v:
        participant = v.access.participant if who is None else who
        seated = None if participant is None else v.ahead.seated(v.db, v.state, participant)
    since = seated.changed if seated else v.state.revision
    return OwnEntry(
        (v.access, v.model), participant, Own(since, v.state.crowded and not v.access.facilitator)
    )


def roster(
    ctx: Context, caller: Caller, only: Sequence[int], *, wait: bool = False
) -> Computed[tuple[Person, ...]]:
    """It solves every node for each person, so a long list is shared out between two workers."""
    entry = enter(ctx, caller, Right.MANAGE)
    half = len(only) // 2
    parts = [tuple(only[:half]), tuple(only[half:])] if len(only) > _SHORT_ROSTER else [tuple(only)]
    for part in parts:
        _current(ctx, entry[0], jobs.roster, (part,), 0, None)
    # Without waiting first, so that neither part's second attempt stands behind the other's.
    found = [compute(ctx, entry, Right.MANAGE, jobs.roster, part, wait=False) for part in parts]
    if wait:
        found = [compute(ctx, entry, Right.MANAGE, jobs.roster, part, wait=True) for part in parts]
    rows = tuple(row for part in found for row in part.value or ())
    return replace(found[-1], value=rows, working=any(part.working for part in found))


def methods(ctx: Context, caller: Caller, *, wait: bool = False) -> Computed[MethodComparison]:
    return compute(ctx, enter(ctx, caller, Right.MANAGE), Right.MANAGE, jobs.methods, wait=wait)


def portfolio(ctx: Context, caller: Caller, *, wait: bool = False) -> Computed[Portfolio | None]:
    """The choice within the study's budget. For a study without costs, no worker is asked."""
    access, model = enter(ctx, caller, Right.RESULTS)
    if not (model.budget and model.budget.costs):
        return Computed(access, model, None, working=False)
    return compute(ctx, (access, model), Right.RESULTS, jobs.portfolio, wait=wait)


def equally_good(
    ctx: Context, caller: Caller, node: int, who: int | None, *, group: bool, wait: bool = False
) -> Computed[tuple[NodeResult, solver.EquallyGood | None]]:
    entry = enter(ctx, caller, Right.MANAGE)
    participant = entry[0].participant if who is None else who
    return compute(ctx, entry, Right.MANAGE, jobs.equally_good, group, participant, node, wait=wait)


def solve(
    ctx: Context,
    items: Sequence[str] | None,
    judgments: Sequence[tuple[str, str, float]],
    method: str,
    epsilon: float,
    random_index: RandomIndex,
) -> solver.Result:
    """Rank comparisons that belong to no study."""
    check_options(method, epsilon)
    comparisons = solver.Comparisons.from_triples(judgments, items, limits=ctx.limits)
    rank = partial(solver.rank, comparisons, method, epsilon, random_index=random_index)
    deadline = time.monotonic() + ctx.limits.solve_seconds
    if len(judgments) < _MANY_JUDGMENTS and ctx.limits.solve_seconds > 2 * QUICK_SECONDS:
        result = ctx.calculator.run(partial(rank, QUICK_SECONDS), quick=True)
        if result.complete:
            return result
    return ctx.calculator.run(partial(rank, max(deadline - time.monotonic(), 0.01)))


def source(ctx: Context, access: Access) -> Source:
    return Source(ctx.settings.database_url, access.state.id)


def compute(
    ctx: Context,
    entry: tuple[Access, Model],
    right: Right,
    job: Callable[..., Outcome[T]],
    *args: Any,
    wait: bool,
    own: Own | None = None,
) -> Computed[T]:
    """The job's outcome, shared with all who want it, for a caller who has entered with this right."""
    access, model = entry
    # A crowd's queue can be long, and each who waited in it would hold a thread.
    patience = 0 if own and own.in_crowd else PATIENCE
    outcome, working = _current(ctx, access, job, args, None if wait else patience, own)
    if outcome:
        access = confirm(ctx, access, right, outcome.state)
    return Computed(access, model, outcome.value if outcome else None, working)


def _current(
    ctx: Context,
    access: Access,
    job: Callable[..., Outcome[T]],
    args: tuple[Any, ...],
    patience: float | None,
    own: Own | None,
) -> tuple[Outcome[T] | None, bool]:
    bound = partial(job, source(ctx, access), *args)
    return ctx.calculator.current((job, args), access.state, bound, patience, own)


def from_whole_study(
    ctx: Context, access: Access, right: Right, writer: Callable[[Study], T], *, history: bool = False
) -> T:
    """What the writer makes of the whole study, for a caller who has entered with this right."""
    state, written = ctx.calculator.run(partial(jobs.write, source(ctx, access), writer, history))
    confirm(ctx, access, right, state)
    return written


def _without_people(whole: Standing) -> Standing:
    """Leave out all that points at single people, or at the facilitator's tags."""
    group = whole.group

    def unsigned(spread: Spread) -> Spread:
        if not spread.comments:
            return spread
        return replace(spread, comments=tuple(replace(c, participant=None) for c in spread.comments))

    nodes = {
        id_: replace(node, spreads={pair: unsigned(spread) for pair, spread in node.spreads.items()})
        for id_, node in group.nodes.items()
    }
    camps = tuple(replace(camp, members=()) for camp in group.camps)
    group = replace(
        group, nodes=nodes, to_discuss=tuple(map(unsigned, group.to_discuss)), camps=camps, habits={}
    )
    effect = whole.screening
    if effect:
        effect = replace(effect, screening=replace(effect.screening, over={}))
    return replace(
        whole, group=group, tags={}, names={}, finished={}, careless={}, if_supported=None, screening=effect
    )
