"""The guided questionnaire, for a participant and for a facilitator deciding alone."""

from dataclasses import astuple
from functools import partial
from typing import Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse
from pydantic import BaseModel, Field

from weighin.errors import InputError
from weighin.language import msg
from weighin.questionnaire.node_progress import Reach
from weighin.questionnaire.rating_lists import rating_list, rating_lists
from weighin.questionnaire.sequence import Question
from weighin.services import results
from weighin.services.access import Access
from weighin.services.answering import judgments, questionnaire
from weighin.services.answering.judgments import OwnAnswers
from weighin.services.research import enrolling
from weighin.study import Judgment, Pair
from weighin.study.entry.typed_numbers import parse_ratio
from weighin.study.scale import SCALE
from weighin.web import forms, queueing
from weighin.web.callers import Ctx, Id, Visitor, context_of, visitor
from weighin.web.forms import FormId, OptionalId, Seconds, Text
from weighin.web.pages.enrolment_pages import first_page
from weighin.web.pages.mirror_page import with_scene
from weighin.web.rendering import base, done, link, page
from weighin.web.views.field_choice import field_choice
from weighin.web.views.lengths import offers
from weighin.web.views.places import places
from weighin.web.views.suggestion_effect import effect
from weighin.wording.stopping import found_sentence

router = APIRouter()

# A page says whose it is, because another tab may since have put someone else's link in the cookie.
Author = OptionalId


class Wanted(BaseModel):
    """Which questions the person asked for."""

    node: Id | None = None
    more: bool = False
    further: Reach | None = Field(None, alias="reach")
    q: str = ""  # this question in place of the next
    back: bool = False  # or the one before it
    passed: Id | None = None  # a criterion that the person has just said they cannot judge

    @property
    def reach(self) -> Reach | None:
        """How far past the planned ones."""
        return "complete" if self.more else self.further


class Answer(BaseModel):
    at: Id
    a: Id
    b: Id
    strength: int | Literal["skip", "keep"]
    winner: Id | None = None
    comment: str = ""
    who: Id | None = None
    age: Seconds = 0


@router.get("/questions")
async def ask(request: Request) -> Response:
    ctx, caller, course = context_of(request), visitor(request), queueing.query(request, Wanted)
    named, back, passed = next(iter(forms.pairs(course.q)), None), course.back, course.passed

    def look_up() -> tuple[OwnAnswers, Pair | None]:
        earlier = judgments.previous(ctx, caller, named) if back else None
        pair = (earlier and earlier.pair) if back else named
        return judgments.look_up(ctx, caller), pair

    def reply(found: tuple[OwnAnswers, Pair | None]) -> tuple[Access, Response]:
        own = judgments.on_arrival(ctx, caller, found[0])
        return own.access, draw(own, found[1])

    def draw(own: OwnAnswers, pair: Pair | None) -> Response:
        if first := first_page(own.access):
            return RedirectResponse(f"{base(request)}/{first}", 303)
        if not (pair or course.node or course.reach) and (rated := questionnaire.to_rate(own)):
            return RedirectResponse(link(f"{base(request)}/rate/{rated}", passed=passed), 303)
        chosen = questionnaire.place(own, *pair) if pair else None
        return _show(request, own, course, chosen=chosen, passed=passed, withdrawn=bool(pair and not chosen))

    access, response = await queueing.redraw(ctx, caller, look_up, reply)
    return with_scene(request, access, response)


@router.post("/questions")
async def answer(request: Request) -> Response:
    ctx, caller, course = context_of(request), visitor(request), queueing.query(request, Wanted)
    given = await queueing.form(request, Answer)
    judgment = _judgment(given)
    if given.strength == "keep":
        own = await queueing.read(ctx, caller, partial(judgments.look_up, ctx, caller, given.who))
        judgment = (own.given(given.at, given.a, given.b) or judgment)._replace(comment=given.comment)
    save = partial(judgments.answer, ctx, caller, judgment, given.who, given.age)
    return await queueing.save(ctx, caller, save, lambda own: _show(request, own, course, saved=judgment))


def _judgment(given: Answer) -> Judgment:
    a, b, strength = given.a, given.b, given.strength
    if isinstance(strength, str):
        return Judgment(given.at, a, b, None, given.comment)
    if strength not in SCALE.steps:
        raise InputError(msg("Choose a strength from {least} to {most}.", least=1, most=SCALE.top))
    if strength > 1 and given.winner not in (a, b):
        raise InputError(msg("Choose one of the two first."))
    better, worse = (b, a) if given.winner == b else (a, b)
    return Judgment(given.at, better, worse, float(strength), given.comment)


@router.get("/answers")
def own_answers(request: Request, ctx: Ctx, caller: Visitor) -> Response:
    own = judgments.own_answers(ctx, caller)
    given = [(place, found) for place in places(own.model).values() if (found := own.current(place.node))]
    return page(
        request,
        "questionnaire/answers.html",
        own.access,
        given=given,
        lists=[
            one
            for one in (rating_list(own.model, own.response, node) for node in own.model.polled)
            if one.given
        ],
        passed=own.passed,
        places=places(own.model),
    )


@router.get("/review")
def review(request: Request, ctx: Ctx, caller: Visitor) -> Response:
    found = results.suggestions(ctx, caller)
    shown = {"suggestions": found.value, "working": found.working, "places": places(found.model)}
    return page(request, "questionnaire/review.html", found.access, effect=effect, **shown)


@router.post("/review")
def accept_suggestion(
    ctx: Ctx, caller: Visitor, at: FormId, a: FormId, b: FormId, value: Text, who: Author = None
) -> Response:
    judgments.save(
        ctx,
        caller,
        Judgment(at, a, b, parse_ratio(value, ctx.limits)),
        who=who,
        keep_comment=True,
        suggested=True,
    )
    return done()


def _show(
    request: Request,
    own: OwnAnswers,
    course: Wanted,
    *,
    chosen: Question | None = None,
    saved: Judgment | None = None,
    withdrawn: bool = False,
    passed: int | None = None,
) -> Response:
    nodes = places(own.model)
    step = questionnaire.step(own, node=course.node if course.node in nodes else None, reach=course.reach)
    question = chosen or step.question
    pair = question or step.led
    starting = not own.judgments
    # While the room is led to a pair, only the wall's scene says when its votes are shown.
    far = own.look.find(Pair(*astuple(question))) if own.look and question and not step.led else None
    return page(
        request,
        "questionnaire/questions.html",
        own.access,
        url=link(f"{base(request)}/questions", node=course.node, reach=course.reach),
        step=step,
        question=question,
        chosen=chosen is not None,
        earlier=own.given(pair.node, pair.left, pair.right) if pair else None,
        saved=saved,
        withdrawn=withdrawn,
        starting=starting,
        look=own.look,
        far=far,
        offers=offers(own.model) if starting and own.access.facilitator else None,
        reach=course.reach,
        onward=questionnaire.onward(own, step),
        found=found_sentence([nodes[node].path for node in step.light]) if step.stopped == "found" else "",
        moved=bool(saved and question and saved.node != question.node),
        person=own.person,
        finish=enrolling.finish(own, step),
        lists=rating_lists(own.asked, own.response),
        passed=[nodes[node] for node in own.passed if node == passed or not question],
        for_others=own.asked != own.model,
        choosing=field_choice(own),
        places=nodes,
    )
