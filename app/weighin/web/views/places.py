"""The hierarchy as rows, and how each node speaks of what it compares."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from weighin.language import Text, msg, msg_in
from weighin.language.phrases import trail
from weighin.study import Item, Judgment, Mode, Model, Node
from weighin.wording import statement
from weighin.wording.questions import facts_of, informing_criteria, question_at, usual_question_at

MODES: dict[Mode, str] = {
    "compare": "People compare",
    "polled": "People rate",
    "more": "More is better",
    "less": "Less is better",
    "line": "Line, worst to best",
    "bands": "Bands",
    "graded": "Poor to Excellent",
    "rated": "Own levels, compared",
    "fixed": "Fixed weights",
}


@dataclass(frozen=True)
class Place:
    node: Node
    parents: tuple[Node, ...]  # from the goal down
    items: tuple[Item, ...]
    compared: tuple[Item, ...]
    informing: tuple[Node, ...] = ()  # the criteria whose facts are on this node's cards

    @property
    def depth(self) -> int:
        return len(self.parents)

    @property
    def path(self) -> Text:
        return trail(node.name for node in (*self.parents[1:], self.node))

    @property
    def mode(self) -> str:
        return MODES[self.node.mode]

    @property
    def of_criteria(self) -> bool:
        return bool(self.node.children) and self.node.mode == "compare"

    @property
    def question(self) -> Text:
        return question_at(self.node, is_goal=not self.parents)

    @property
    def usual_question(self) -> Text:
        return usual_question_at(self.node, is_goal=not self.parents)

    @property
    def switches(self) -> dict[Mode, str]:
        """The modes that the workspace offers. Those that need values are chosen in the table."""
        offered = ("compare", "fixed") if self.node.children else ("compare", "polled")
        return {mode: label for mode, label in MODES.items() if mode in (*offered, self.node.mode)}

    def facts(self, item: int) -> list[Text]:
        """What the item's card says of it."""
        return facts_of(item, self.node, self.informing)

    def name(self, item: int) -> str:
        return next((member.name for member in self.compared if member.id == item), "")

    def say(self, a: int, b: int, ratio: float) -> str:
        return statement(
            self.name(a), self.name(b), ratio, criteria=self.of_criteria, worded=bool(self.node.question)
        )

    def sentence(self, a: int, b: int, ratio: float) -> Text:
        """What `say` gives, with its full stop."""
        return msg_in("an answer as a sentence", "{answer}.", answer=self.say(a, b, ratio))

    def said(self, judgment: Judgment) -> Text:
        if judgment.ratio is None:
            return msg("Skipped.")
        return self.sentence(judgment.a, judgment.b, judgment.ratio)


def places(model: Model) -> dict[int, Place]:
    """By node id, parents first."""
    return {place.node.id: place for place in _from(model, model.goal, (), informing_criteria(model))}


def _from(
    model: Model, node: Node, parents: tuple[Node, ...], informing: Mapping[int, tuple[Node, ...]]
) -> Iterator[Place]:
    # Not a function within `places`: one that calls itself is a cycle, left to the collector by every answer.
    yield Place(node, parents, model.items(node), model.compared(node), informing[node.id])
    for child in node.children:
        yield from _from(model, child, (*parents, node), informing)
