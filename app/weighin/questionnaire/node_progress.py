"""One person's questions at one node: how many are left, which comes next, and on which sides."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from random import Random
from typing import Literal

import numpy as np

from weighin.questionnaire.pair_choice import adjacency, choose_pair, ends
from weighin.solver.arrays import Bools, Floats, Ints
from weighin.solver.links import count_groups, laplacian
from weighin.study import Judgment, Model, Node

Positions = tuple[int, int]

# How far the questions at a node go. `linked` replaces skipped questions until the items are linked.
Reach = Literal["linked", "quick", "balanced", "complete"]

_MOST_KEPT = 8_192  # sets of pairs. One answer leaves a person's sets at all other nodes as they were


def planned_pairs(n: int, reach: Reach) -> int:
    pairs = n * (n - 1) // 2
    if reach == "complete":
        return pairs
    return min(pairs, 2 * n) if reach == "balanced" else max(n - 1, 0)


class NodeProgress:
    """One person's questions at one node. Pairs are positions, the lower first."""

    def __init__(
        self,
        model: Model,
        node: Node,
        given: Sequence[Judgment],
        reach: Reach,
        share: Sequence[Positions] | None = None,
    ) -> None:
        self.node, self.reach = node.id, reach
        self.ids = [item.id for item in model.compared(node)]
        self.n = len(self.ids)
        self.answered: list[Positions] = []
        self.skipped: list[Positions] = []
        position = {item: k for k, item in enumerate(self.ids)}
        for judgment in given:
            a, b = position.get(judgment.a), position.get(judgment.b)
            if a is not None and b is not None:
                (self.skipped if judgment.ratio is None else self.answered).append(
                    (a, b) if a < b else (b, a)
                )
        self.unasked = planned_pairs(self.n, "complete") - len(self.answered) - len(self.skipped)
        self.share = share
        if share:
            asked = {*self.answered, *self.skipped}
            self.share = [pair for pair in share if pair not in asked]

    @cached_property
    def groups(self) -> int:
        if len(self.answered) < 2:
            return self.n - len(self.answered)
        if len(self.answered) == planned_pairs(self.n, "complete"):
            return 1
        return _groups(self.n, frozenset(self.answered))

    @cached_property
    def remaining(self) -> int:
        """A skip uses up a question, so that the count never grows."""
        if self.share is not None:
            return len(self.share)
        if self.reach == "linked":
            return self.linkable
        wanted = max(planned_pairs(self.n, self.reach) - len(self.answered), self.groups - 1)
        return max(wanted - len(self.skipped), 0)

    @property
    def linkable(self) -> int:
        """How many more answers would link the items, as far as the skips allow."""
        return self.groups - self._fewest_groups

    @cached_property
    def _fewest_groups(self) -> int:
        """How many groups would be left with every pair answered that was not skipped."""
        if len(self.skipped) < self.n - 1:
            return 1
        return count_groups(self.n, *ends(~adjacency(self.n, self.skipped)))

    @cached_property
    def precision(self) -> float:
        if self.groups > 1:
            return 0.0
        if len(self.answered) == planned_pairs(self.n, "complete"):
            return 1.0
        return _precision(self.n, frozenset(self.answered))

    @property
    def planned_precision(self) -> float:
        if not self.remaining:
            return self.precision
        return max(self.precision, _typical_precision(self.n, len(self.answered) + self.remaining))

    def choose(self, seed: int) -> Positions:
        """Among the pairs that tell about the most, the one that best evens out the sides."""
        place = _places(self.n, self.node, seed)
        answered, skipped = (
            frozenset((min(place[a], place[b]), max(place[a], place[b])) for a, b in pairs)
            for pairs in (self.answered, self.skipped)
        )
        pair = _choice(self.n, answered, skipped, star=self.reach == "quick")
        return place.index(pair[0]), place.index(pair[1])


@lru_cache(maxsize=_MOST_KEPT)
def _choice(
    n: int, answered: frozenset[Positions], skipped: frozenset[Positions], *, star: bool
) -> Positions:
    """By places in the person's own shuffle, in which everyone who skips nothing takes the same course."""
    links, skips, lean = adjacency(n, answered), adjacency(n, skipped), _leaning(n)
    surplus = ((links | skips) * lean).sum(axis=1)
    pair = choose_pair(links, skips, lean * (surplus - surplus[:, None]), star=star)
    assert pair is not None
    return pair


@lru_cache(maxsize=_MOST_KEPT)
def _groups(n: int, pairs: frozenset[Positions]) -> int:
    return count_groups(n, *np.transpose(list(pairs)))


@lru_cache(maxsize=_MOST_KEPT)
def _precision(n: int, pairs: frozenset[Positions]) -> float:
    """The variances of the log weights sum to the trace of the Laplacian's pseudo-inverse."""
    a, b = np.transpose(list(pairs))
    trace = np.linalg.inv(laplacian(n, a, b) + 1 / n).trace() - 1
    return math.sqrt((n - 1) / n / trace)


@lru_cache(maxsize=1024)
def _typical_precision(n: int, answers: int) -> float:
    """That of a well-chosen set of so many pairs, without choosing them.

    Such a set is about as precise as a star, which grows into the complete set, or as a random regular
    graph, whichever is better.
    """
    if answers < n - 1:
        return 0.0
    degree = 2 * answers / n
    star = 1 / n + (n - 2) / (1 + 2 * (answers - n + 1) / max(n - 2, 1))
    regular = (n - 1) ** 2 / n * (degree - 1) / (degree * (degree - 2)) if degree > 2 else math.inf
    return math.sqrt((n - 1) / n / min(star, regular))


def left_first(n: int, node: int, pair: Positions, seed: int, *, in_order: bool) -> Positions:
    """The pair as this person sees it. `in_order` balances questions that run along the items' own order."""
    a, b = pair
    place = _either_way(n, node, seed) if in_order else _places(n, node, seed)
    return (a, b) if _leaning(n)[place[a], place[b]] > 0 else (b, a)


def are_left(
    n: int, node: int, seeds: Sequence[int], who: Ints, a: Ints, b: Ints, *, in_order: bool
) -> Bools:
    """`left_first` for many pairs at once: whether the person with `seeds[who]` sees `a` on the left."""
    shuffle = _either_way if in_order else _places
    place = np.array([shuffle(n, node, seed) for seed in seeds], dtype=np.intp).reshape(-1, n)
    on_left: Bools = _leaning(n)[place[who, a], place[who, b]] > 0
    return on_left


def _either_way(n: int, node: int, seed: int) -> Sequence[int]:
    """The items' own order for half of the people, and its reverse for the rest."""
    return sorted(range(n), reverse=bool(_places(2, node, seed)[0]))


@lru_cache(maxsize=2 * _MOST_KEPT)
def _places(n: int, node: int, seed: int) -> Sequence[int]:
    """The person's own shuffle of a node's items, so that people start from different ones."""
    draw = Random(f"{seed} {node}").random
    return tuple(sorted(range(n), key=lambda _: draw()))


@lru_cache(maxsize=64)
def _leaning(n: int) -> Floats:
    """1 where the row's item goes left, −1 where right: in a ring, each is left of the half after it."""
    ahead = np.arange(n) - np.arange(n)[:, None]
    lean: Floats = np.sign(ahead) * np.where(2 * np.abs(ahead) <= n, 1.0, -1.0)
    return lean
