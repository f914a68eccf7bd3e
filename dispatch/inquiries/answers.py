"""Getting each answer, or the lack of one, to those who need it."""

from datetime import datetime
from typing import cast

from django.db.models import QuerySet

from agency.actors import Actor
from agency.alerts.actions import raise_alert
from agency.database.sql import compiled
from agency.journal import Outcome, journalled, now
from agency.models import Area, Dept
from complaints.models import Event
from complaints.parties.actions import record_check
from complaints.parties.rows import Found
from dispatch.inquiries.models import Inquiry, Result
from dispatch.inquiries.switch import Verdict
from dispatch.messages.actions import post
from dispatch.messages.models import MessageKind
from dispatch.units.models import Unit
from dispatch.units.queries import units_on

#: The first words of an answer. NO HIT stands alone only where the state has said so too.
HEADLINES = {
    Result.NOT_CHECKED: "STATE NOT CHECKED",
    Result.NO_ANSWER: "NO ANSWER FROM THE STATE",
    Result.NO_HIT: "NO HIT",
    Result.HIT: "HIT",
}


@compiled
def unanswered_by(moment: datetime) -> QuerySet[Inquiry]:
    return Inquiry.objects.filter(result=Result.PENDING, due_at__lte=moment)


@journalled
def record_verdict(*, actor: Actor, key: int, verdict: Verdict) -> Outcome:
    """Record the answer to an inquiry. It is delivered once, however late it comes."""
    inquiry = Inquiry.objects.get(pk=key)
    if inquiry.result in (Result.PENDING, Result.NO_ANSWER):
        late = " (LATE ANSWER)" if inquiry.result == Result.NO_ANSWER else ""
        inquiry.result = Result.HIT if verdict.hit else Result.NO_HIT
        inquiry.save()
        text = "".join(f"\n  {line}" for line in verdict.text.splitlines())
        deliver(inquiry, f"{HEADLINES[inquiry.result]}{late}{text}", new_hit=verdict.hit)
    return Outcome(f"{inquiry} ANSWERED")


@journalled
def record_failure(*, actor: Actor, key: int, cause: str) -> Outcome:
    inquiry = Inquiry.objects.get(pk=key)
    if inquiry.result == Result.PENDING:
        _fail(inquiry, cause)
    return Outcome(f"{inquiry}: NO ANSWER")


@journalled
def record_silence(*, actor: Actor) -> Outcome:
    """Whatever the cause: a mute switch, or a process that died with the question in hand."""
    overdue = unanswered_by(now())
    for inquiry in overdue:
        _fail(inquiry, f"NOTHING CAME IN {(inquiry.due_at - inquiry.asked_at).total_seconds():g} S")
    return Outcome(f"NO ANSWER TO {', '.join(map(str, overdue))}")


def deliver(inquiry: Inquiry, state: str, *, new_hit: bool) -> None:
    """Each message tells the whole story so far, so a miss never hides an earlier hit."""
    hit = inquiry.local_hit or inquiry.result == Result.HIT
    headline = "HIT" if hit else HEADLINES[Result(inquiry.result)]
    about = inquiry.question + (f" FOR {inquiry.unit}" if inquiry.unit else "")
    text = f"{headline}: {about}\n{inquiry.local_text}\nSTATE: {state}"
    recipients: list[Area | Unit] = [inquiry.asker]
    result = "hit" if hit else cast(Found, str(inquiry.result))
    listing = record_check(inquiry.event, inquiry.pk, result, text) if inquiry.event else []
    if new_hit:
        asker = f"{inquiry.asker}/{inquiry.asked_by}"
        source = "STATE" if inquiry.result == Result.HIT else "LOCAL"
        raise_alert(f"{source} HIT: {about}, ASKED BY {asker}", police_only=True)
        if inquiry.unit:
            recipients += [inquiry.unit, inquiry.unit.area]
        recipients += [to for event in listing for to in _police_on(event)]
    for to in dict.fromkeys(recipients):
        post(
            to=to,
            text=text,
            sender="INQUIRY",
            kind=MessageKind.ANSWER,
            police_only=True,
            urgent=new_hit,
        )


def _police_on(event: Event) -> list[Area | Unit]:
    """Those who may be about to meet a person or a vehicle that the event lists."""
    units = [unit for unit in units_on(event.number) if unit.dept != Dept.FIRE]
    own = [event.area] if event.is_open and event.area.on_air and not event.is_fire else []
    return [*own, *units, *(unit.area for unit in units)]


def _fail(inquiry: Inquiry, cause: str) -> None:
    inquiry.result = Result.NO_ANSWER
    inquiry.save()
    deliver(inquiry, f"NO ANSWER, {cause}. NOT CHECKED: ASK AGAIN", new_hit=False)
