"""Runs one line of the command language, once however often it is sent."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple, TypedDict, cast

import orjson
from django.db.models import QuerySet

import dispatch.consoles.handlers
import dispatch.duty.handlers
import dispatch.emergencies.handlers
import dispatch.events.handlers
import dispatch.fire.handlers
import dispatch.history.handlers
import dispatch.inquiries.handlers
import dispatch.lookouts.handlers
import dispatch.messages.handlers
import dispatch.mobile.handlers
import dispatch.moves.handlers
import dispatch.parties.handlers
import dispatch.passon.handlers
import dispatch.recommendation.handlers
import dispatch.reference.handlers
import dispatch.scheduled.handlers
import dispatch.timers.handlers
import dispatch.tows.handlers
import dispatch.units.handlers  # noqa: F401
from agency.actors import Actor
from agency.database import lock, sql
from agency.errors import CadError, Denied, Refusal, refuse
from agency.journal import now, writing
from agency.journal.record import current
from agency.models import Role
from complaints.form import Conflict, Edit
from complaints.models import HIT, Event
from dispatch.consoles.models import Receipt
from dispatch.desk import HANDLERS, Desk, Handler, Reply, Show
from dispatch.events.queries import EventJson, EventRow, event_in_full, event_rows
from dispatch.events.syntax import Route
from dispatch.language.grammar import Command, Key, split
from dispatch.units.queries import as_crew_of, unit_of
from dispatch.units.rows import UnitRow


@dataclass(frozen=True)
class Submission:
    """A line, the key that sent it, and what was on the screen."""

    command: str
    key: Key = Key.SEND
    event: str = ""
    version: int | None = None
    form: Mapping[str, str] = field(default_factory=dict)
    opened_at: datetime | None = None
    #: Made by the client. A repeat of it gets the first answer.
    id: str = ""
    #: For a call taken while cut off. Not in the fingerprint: its first try may have lacked them.
    taken_at: datetime | None = None
    handled: bool = False

    def fingerprint(self) -> str:
        said = (self.command, self.key, self.event, dict(self.form))
        return hashlib.sha256(orjson.dumps(said, option=orjson.OPT_SORT_KEYS)).hexdigest()


class Clash(TypedDict):
    yours: str
    theirs: str


class AnswerJson(TypedDict):
    ok: bool
    message: str
    event: EventJson | None
    events: list[EventRow]
    units: list[UnitRow]
    duplicates: list[str]
    show: Show
    lines: list[str]
    hit: bool
    saved: bool
    field: str
    conflicts: dict[str, Clash]


class Answer(NamedTuple):
    status: int
    body: AnswerJson


def run(actor: Actor, submission: Submission) -> Answer:
    """Returns after the commit. A refusal is an answer like any other, and has changed nothing."""
    try:
        return lock.insisting(lambda: _attempt(actor, submission))
    except (Refusal, Denied) as error:
        refusal = _refusal(error)
    if not submission.id:
        return refusal
    # A copy sent at the same moment may have gone through, so look again under the lock.
    with writing(actor):
        return _first_answer(actor, submission) or _keep(actor, submission, refusal)


def _attempt(actor: Actor, submission: Submission) -> Answer:
    actor.require(Role.COMPLAINT, Role.DISPATCHER, Role.SUPERVISOR, Role.OFFICER)
    verb, text = split(submission.command, submission.key)
    actor.require(*verb.roles)
    command = verb.parse(text, submission.key)
    handler = HANDLERS[type(command)]
    edit = Edit.of(submission.form, submission.version, submission.opened_at)
    if submission.taken_at or submission.handled:
        if submission.event or not isinstance(command, Route):
            refuse("ONLY R ON A NEW FORM CAN BE SENT LATE")
        edit = replace(edit, taken_at=submission.taken_at, handled=submission.handled)
    desk = Desk(actor, submission.event, edit)
    if handler.prepare:
        desk = handler.prepare(desk, command)
    if not handler.writes:
        return _handle(handler, desk, command)
    with writing(actor):
        if first := _first_answer(actor, submission):
            return first
        answer = _handle(handler, desk, command)
        current().message = answer.body["message"]
        return _keep(actor, submission, answer)


def _handle(handler: Handler, desk: Desk, command: Command) -> Answer:
    if desk.actor.role == Role.OFFICER:
        desk = replace(desk, actor=as_crew_of(desk.actor, unit_of(desk.actor.serial)))
    else:
        desk = replace(desk, actor=desk.actor.seated())
        if handler.seated and not desk.actor.areas:
            refuse(f"LOG ON TO AN AREA FIRST: LT.{desk.actor.serial}.AREA")
    return _answer(desk.actor, handler.run(desk, command))


def _answer(actor: Actor, reply: Reply) -> Answer:
    # An event that was just routed away leaves the screen, so nobody reads its list text.
    with_lists = reply.show != "form"
    event = event_in_full(actor, reply.event, with_lists=with_lists) if reply.event else None
    typed_hit = bool(event and reply.saved and event["hits"]) and _is_news(reply.event)
    body: AnswerJson = {
        "ok": True,
        "message": reply.message,
        "event": event,
        "events": event_rows(actor, reply.events) if reply.events else [],
        "units": cast(list[UnitRow], list(reply.units)),
        "duplicates": list(reply.duplicates),
        "show": reply.show,
        "lines": [*(event["hits"] if event and typed_hit else ()), *reply.lines],
        "hit": reply.hit or typed_hit,
        "saved": reply.saved,
        "field": "",
        "conflicts": {},
    }
    return Answer(200, body)


def _is_news(event: Event | None) -> bool:
    """Whether its hits are unread. Closing erases the alert, so a closed event's always count."""
    return bool(event and (event.alert.startswith(HIT) or not event.is_open))


def _refusal(error: CadError) -> Answer:
    body = _answer(Actor.system("nobody"), Reply(f"*{error}")).body
    body["ok"] = False
    if isinstance(error, Refusal):
        body["field"], body["lines"] = error.field, list(error.lines)
    if isinstance(error, Conflict):
        both = error.values.items()
        body["conflicts"] = {name: {"yours": y, "theirs": t} for name, (y, t) in both}
    return Answer(error.status, body)


@sql.compiled
def _receipts(user: int, key: str) -> QuerySet[Receipt]:
    return Receipt.objects.filter(user=user, key=key)


def _first_answer(actor: Actor, submission: Submission) -> Answer | None:
    if not (submission.id and actor.user):
        return None
    receipt = _receipts.first(actor.user.pk, submission.id)
    if receipt is None:
        return None
    # A commit cut short by a crash shows here before a standby has it. Writing waits for one.
    sql.update(receipt, ["status"])
    first = Answer(receipt.status, orjson.loads(receipt.answer))
    if receipt.fingerprint != submission.fingerprint():
        return _refusal(Refusal(f"THIS ID WAS USED FOR ANOTHER COMMAND: {first.body['message']}"))
    return first


def _keep(actor: Actor, submission: Submission, answer: Answer) -> Answer:
    if submission.id and actor.user:
        receipt = Receipt(
            user=actor.user,
            key=submission.id,
            fingerprint=submission.fingerprint(),
            status=answer.status,
            answer=orjson.dumps(answer.body).decode(),
            at=now(),
        )
        sql.insert(receipt)
    return answer
