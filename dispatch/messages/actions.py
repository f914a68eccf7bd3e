"""Messages between positions and units, with their delivery and read marks."""

from collections.abc import Collection
from typing import Any

from agency.actors import Actor
from agency.areas.queries import all_areas
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from agency.models import Area, Role
from dispatch.messages.models import Message, MessageKind
from dispatch.messages.queries import unread_by
from dispatch.units.actions import require_command_of
from dispatch.units.models import Unit
from dispatch.units.queries import own_unit, units_named, units_on_duty

EVERYONE, EVERY_UNIT, EVERY_POSITION = "ALL", "UNITS", "ROOM"
CANNED = {MessageKind.CONTACT: "REQUEST RADIO CONTACT", MessageKind.ACKNOWLEDGE: "ACKNOWLEDGED"}
#: So that a stuck key in one car cannot bury a dispatcher's queue.
MOST_UNREAD_FROM_ONE = 50


def post(*, to: Area | Unit, text: str, sender: str, **fields: Any) -> Message:
    """Put a message in a queue, inside a journalled action. `fields` are the row's own."""
    message = Message(text=text, sender=sender, recipient=to.name, sent_at=now(), **fields)
    if isinstance(to, Unit):
        message.to_unit, message.lapsed = to, bool(to.logged_off_at)
    else:
        message.to_area = to
    message.save()
    return message


@journalled
def send_message(*, actor: Actor, to: str, text: str) -> Outcome:
    """With no recipient, an officer's message goes to the unit's dispatcher."""
    unit = own_unit(actor.serial) if actor.role == Role.OFFICER else None
    sender = unit.name if unit else actor.position
    recipients, to_all = _recipients(actor, unit, to)
    if not to_all:
        _refuse_a_flood(sender, recipients[0])
    for one in recipients:
        post(to=one, text=text, sender=sender, author=actor.serial, from_unit=unit, to_all=to_all)
    if to_all:
        return Outcome(f"SENT TO {to}: {len(recipients)} IN ALL")
    return Outcome(f"SENT TO {_with_cover(recipients[0])}")


@journalled
def send_canned(*, actor: Actor, unit: Unit, kind: MessageKind) -> Outcome:
    """From a car to its dispatcher. A repeat of one that is still unread adds nothing."""
    require_command_of(actor, unit)
    if not unit.area.messages.filter(from_unit=unit, kind=kind, read_at=None).exists():
        post(
            to=unit.area,
            text=CANNED[kind],
            sender=unit.name,
            author=actor.serial,
            from_unit=unit,
            kind=kind,
        )
    return Outcome(f"{CANNED[kind]}: SENT TO {_with_cover(unit.area)}")


@journalled
def mark_delivered(*, actor: Actor, keys: Collection[int]) -> Outcome:
    """These have reached a screen of their recipient's. Other people's are passed over."""
    arrived = list(unread_by(actor).filter(pk__in=keys, delivered_at=None))
    for message in arrived:
        message.delivered_at = now()
        message.save()
    return Outcome(f"DELIVERED {len(arrived)}")


@journalled
def mark_read(*, actor: Actor, message: Message) -> Outcome:
    message.delivered_at = message.delivered_at or now()
    message.read_at, message.read_by = now(), actor.serial
    message.save()
    return Outcome(f"MESSAGE FROM {message.sender}")


def _recipients(actor: Actor, unit: Unit | None, to: str) -> tuple[list[Area | Unit], bool]:
    if not to:
        return [unit.area if unit else refuse("NAME A UNIT OR AN AREA, OR ALL")], False
    areas = all_areas()
    if named := [area for area in areas if area.name == to] or units_named([to]):
        return [*named], False
    if to not in (EVERYONE, EVERY_UNIT, EVERY_POSITION):
        refuse(f"{to} IS NO AREA, AND NO UNIT THAT IS LOGGED ON")
    everyone: list[Area | Unit] = []
    if to != EVERY_UNIT:
        # One copy a person, however many areas they hold.
        others = (area for area in areas if area.operator_id and area not in actor.areas)
        everyone += {area.operator_id: area for area in others}.values()
    if to != EVERY_POSITION:
        everyone += [other for other in units_on_duty() if other != unit]
    return everyone or refuse("NOBODY ELSE IS LOGGED ON"), True


def _refuse_a_flood(sender: str, to: Area | Unit) -> None:
    if to.messages.filter(sender=sender, read_at=None).count() >= MOST_UNREAD_FROM_ONE:
        refuse(f"{to} HAS {MOST_UNREAD_FROM_ONE} OF YOUR MESSAGES UNREAD: USE THE RADIO")


def _with_cover(to: Area | Unit) -> str:
    if isinstance(to, Unit) or to.staffed:
        return to.name
    shown = f"SHOWN AT {' '.join(to.covered_by)}" if to.covered_by else "NOBODY IS LOGGED ON"
    return f"{to}: NO OPERATOR, {shown}"
