"""Whose a message is, and how it reads."""

from datetime import datetime

from django.db.models import Q, QuerySet

from agency.actors import Actor
from agency.areas.queries import worked_from
from agency.journal.record import Stamp, stamp
from agency.models import Role, Settings
from dispatch.audience import Audience
from dispatch.messages.models import UNSETTLED, Message, MessageState
from dispatch.units.models import Unit
from dispatch.units.queries import unit_of

LOGGED = 30


def unread_by(actor: Actor) -> QuerySet[Message]:
    """Urgent ones first, then the oldest."""
    return _readable(actor).filter(UNSETTLED, _addressed_to(actor)).order_by("-urgent", "id")


def log_of(actor: Actor) -> list[Message]:
    """What the actor sent and was sent, newest first. An unread message is never left out."""
    if actor.role == Role.OFFICER:
        sent = Q(from_unit__in=_own(actor))
    else:
        sent = Q(from_unit=None, author=actor.serial)
    latest = _readable(actor).filter(_addressed_to(actor) | sent & Q(to_all=False))
    found = {*latest.order_by("-id")[:LOGGED], *unread_by(actor)}
    return sorted(found, key=lambda message: -message.pk)


class MessageJson(MessageState):
    read_at: Stamp | None
    lapsed: bool
    text: str


def in_full(message: Message) -> MessageJson:
    return {
        **message.envelope(),
        "read_at": stamp(message.read_at),
        "lapsed": message.lapsed,
        "text": message.text,
    }


def as_lines(messages: list[Message]) -> list[str]:
    zone = Settings.current().zone

    def clock(moment: datetime) -> str:
        return f"{moment.astimezone(zone):%H:%M}"

    lines = []
    for message in messages:
        if message.read_at:
            mark = f"READ {clock(message.read_at)}"
        elif message.lapsed:
            mark = "NEVER READ"
        else:
            mark = f"DELIVERED {clock(message.delivered_at)}" if message.delivered_at else "SENT"
        sender = "/".join(filter(None, (message.sender, message.author)))
        to = "ALL" if message.to_all else message.recipient
        lines.append(f"{clock(message.sent_at)} FROM {sender} TO {to}  {mark}")
        lines += [f"  {line}" for line in message.text.splitlines()]
    return lines


def _readable(actor: Actor) -> QuerySet[Message]:
    messages = Message.objects.all()
    return messages if Audience.of(actor).police_text else messages.filter(police_only=False)


def _addressed_to(actor: Actor) -> Q:
    if actor.role == Role.OFFICER:
        return Q(to_unit__in=_own(actor))
    return Q(to_area__in=worked_from(actor.areas))


def _own(actor: Actor) -> list[Unit]:
    return [unit] if (unit := unit_of(actor.serial)) else []
