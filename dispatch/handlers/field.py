from dataclasses import dataclass

from agency.actions.alerts import acknowledge_alert
from agency.errors import refuse
from agency.models import Role
from dispatch import mail
from dispatch.actions import changes, emergencies, messages, timers
from dispatch.handlers.desk import Desk, Reply, at_place, handles
from dispatch.language.field import (
    AcknowledgeAlert,
    AcknowledgeEmergency,
    Canned,
    Check,
    Emergency,
    EmergencyOver,
    LocateUnit,
    MessageLog,
    ReadMessage,
    SeenChanges,
    SendMessage,
)
from dispatch.models import Fix, Message, MessageKind, Unit
from dispatch.queries import unit_of, units_named
from dispatch.whereabouts import Sighting, by_fix


def read_out(desk: Desk, message: Message) -> Reply:
    outcome = messages.mark_read(actor=desk.actor, message=message)
    return Reply.of(outcome, show="lines", lines=mail.as_lines([message]))


@handles(SendMessage)
def _send_message(desk: Desk, command: SendMessage) -> Reply:
    return Reply.of(messages.send_message(actor=desk.actor, to=command.to, text=command.text))


@handles(ReadMessage)
def _read_message(desk: Desk, command: ReadMessage) -> Reply:
    unread = mail.unread_by(desk.actor)
    if command.key is not None:
        wanted = unread.filter(pk=command.key).first()
        return read_out(desk, wanted or refuse(f"YOU HAVE NO UNREAD MESSAGE {command.key}"))
    return read_out(desk, first) if (first := unread.first()) else Reply("NO MESSAGES")


@handles(MessageLog)
def _message_log(desk: Desk, command: MessageLog) -> Reply:
    """The log shows the text, so the operator's own are now read. A hit waits for its own RM."""
    log, unread = mail.log_of(desk.actor), set(mail.unread_by(desk.actor))
    for message in log:
        if message in unread and not message.is_hit:
            messages.mark_read(actor=desk.actor, message=message)
    return Reply(f"MESSAGES: {len(log)}", show="lines" if log else "", lines=mail.as_lines(log))


@handles(Canned)
def _canned(desk: Desk, command: Canned) -> Reply:
    unit, kind = desk.unit(command.unit), MessageKind(command.kind)
    return Reply.of(messages.send_canned(actor=desk.actor, unit=unit, kind=kind))


@dataclass(frozen=True)
class WithFix(Desk):
    """A desk, and the unit's fix as it was named before the write lock was taken."""

    fix: Sighting | None


def _pressed_by(desk: Desk, command: Emergency) -> Unit | None:
    if not command.unit and desk.actor.role != Role.OFFICER:
        refuse("UNIT MISSING: USE EM.UNIT")
    return desk.unit(command.unit) if command.unit else unit_of(desk.actor.serial)


def _name_fix(desk: Desk, command: Emergency) -> Desk:
    unit = _pressed_by(desk, command)
    fix = unit and Fix.objects.filter(unit=unit).first()
    return WithFix(desk.actor, desk.number, desk.edit, by_fix(fix) if fix else None)


@handles(Emergency, seated=False, prepare=_name_fix)
def _emergency(desk: Desk, command: Emergency) -> Reply:
    assert isinstance(desk, WithFix)
    if unit := _pressed_by(desk, command):
        return Reply.of(emergencies.declare_emergency(actor=desk.actor, unit=unit, fix=desk.fix))
    return Reply.of(emergencies.declare_emergency_in_no_unit(actor=desk.actor))


@handles(EmergencyOver)
def _emergency_over(desk: Desk, command: EmergencyOver) -> Reply:
    return Reply.of(emergencies.end_emergency(actor=desk.actor, unit=desk.unit(command.unit)))


@handles(LocateUnit, prepare=lambda desk, command: at_place(desk, command.place))
def _locate_unit(desk: Desk, command: LocateUnit) -> Reply:
    unit = desk.unit(command.unit)
    return Reply.of(emergencies.locate_unit(actor=desk.actor, unit=unit, edit=desk.edit))


@handles(SeenChanges)
def _seen_changes(desk: Desk, command: SeenChanges) -> Reply:
    unit = desk.unit(command.unit)
    return Reply.of(changes.mark_changes_seen(actor=desk.actor, unit=unit, latest=command.latest))


@handles(AcknowledgeEmergency)
def _acknowledge_emergency(desk: Desk, command: AcknowledgeEmergency) -> Reply:
    unit = desk.unit(command.unit)
    return Reply.of(emergencies.acknowledge_emergency(actor=desk.actor, unit=unit))


@handles(Check)
def _check(desk: Desk, command: Check) -> Reply:
    if command.number and not units_named([command.name]):
        return Reply.of(timers.check_event(actor=desk.actor, event=desk.event(command.number)))
    return Reply.of(timers.check_unit(actor=desk.actor, unit=desk.unit(command.name)))


@handles(AcknowledgeAlert, seated=False)
def _acknowledge_alert(desk: Desk, command: AcknowledgeAlert) -> Reply:
    return Reply.of(acknowledge_alert(actor=desk.actor, key=command.key))
