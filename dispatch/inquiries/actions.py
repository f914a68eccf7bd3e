"""Asking, stopping a car, and keeping the hot list."""

from collections.abc import Mapping
from datetime import timedelta

from django.conf import settings
from django.db import transaction

from addressing.lists.reading import note_read
from agency.actors import DISPATCHERS, Actor
from agency.errors import Denied, refuse
from agency.journal import Outcome, announce, journalled, now
from agency.journal.record import stamp
from agency.models import Dept, Role
from complaints.actions.editing import MAX_REMARKS, update_event
from complaints.actions.hits import add_hits, drop_hit, open_events_naming, report_hits
from complaints.form import Edit
from complaints.models import Event
from complaints.parties.actions import begin_check
from complaints.parties.rows import Check
from complaints.queries import remarks_of
from dispatch.emergencies.actions import locate_unit
from dispatch.inquiries.answers import deliver
from dispatch.inquiries.forwarding import forward
from dispatch.inquiries.local import Findings, hot_entries
from dispatch.inquiries.models import HotItem, Inquiry, Result
from dispatch.units.actions import require_command_of
from dispatch.units.assigning import TRAFFIC_STOP, open_administrative
from dispatch.units.models import Unit
from dispatch.units.queries import own_unit


def require_police(actor: Actor, *roles: str) -> None:
    actor.require(*roles)
    if actor.dept == Dept.FIRE:
        raise Denied("RECORD CHECKS ARE NOT OPEN TO FIRE STAFF")


@journalled
def inquire(
    *,
    actor: Actor,
    subject: str,
    terms: Mapping[str, str],
    findings: Findings,
    unit: Unit | None = None,
    about: tuple[Event, str] | None = None,
) -> Outcome:
    """A local hit goes out now. A local miss waits, so that one message gives both answers.

    `about` is an event and the id of the person or vehicle there that keeps the result.
    """
    require_police(actor, *DISPATCHERS, Role.OFFICER)
    area = None
    if actor.role == Role.OFFICER:
        unit = unit or own_unit(actor.serial)
    else:
        area = next((held for held in actor.areas if held.on_air), actor.areas[0])
    if unit and unit.dept == Dept.FIRE:
        raise Denied(f"{unit} IS A FIRE UNIT, AND RUNS NO RECORD CHECKS")
    on = unit and unit.open_assignment
    inquiry = Inquiry(
        subject=subject,
        terms=dict(terms),
        asked_by=actor.serial,
        area=area,
        unit=unit,
        event=about[0] if about else on.event if on else None,
        asked_at=now(),
        due_at=now() + timedelta(seconds=settings.SWITCH_TIMEOUT),
        local_hit=findings.hit,
        local_text="\n".join(findings.lines),
        result=Result.PENDING if settings.SWITCH_URL else Result.NOT_CHECKED,
    )
    inquiry.save()
    if about:
        asked = Check(
            inquiry=inquiry.pk, terms=dict(terms), at=stamp(now()), result="pending", text=""
        )
        begin_check(*about, asked)
    note_read(actor, findings.read, how="inquiry", event=inquiry.event_id or "")
    hit, lines = ("HIT! ", findings.lines) if findings.hit else ("", ())
    if not settings.SWITCH_URL:
        deliver(inquiry, "NOT CHECKED, NO SWITCH IS CONNECTED", new_hit=findings.hit)
        return Outcome(f"{hit}{inquiry}: THE ANSWER IS IN YOUR QUEUE", inquiry, lines)
    if findings.hit:
        deliver(inquiry, "ASKED, ITS ANSWER FOLLOWS", new_hit=True)
    transaction.on_commit(lambda: forward(inquiry), robust=True)
    return Outcome(f"{hit}{inquiry} SENT: THE ANSWER COMES TO YOUR QUEUE", inquiry, lines)


@journalled
def stop_car(*, actor: Actor, unit: Unit, plate: str, edit: Edit) -> Outcome:
    """The edit holds the place and the plate. A unit on an event stays on it."""
    require_command_of(actor, unit)
    place = edit.fields.get("LOC", "")
    if unit.open_assignment is None:
        if not place:
            refuse(f"A STOP NEEDS A PLACE, AS IN TS.{unit}.{plate}.PLACE")
        opened = open_administrative(actor=actor, unit=unit, code=TRAFFIC_STOP, edit=edit)
        locate_unit(actor=actor, unit=unit, edit=edit)
        return opened
    event = unit.open_assignment.event
    if place:
        locate_unit(actor=actor, unit=unit, edit=edit)
    if len(remarks_of(event.number)) < MAX_REMARKS:
        remark = f"{unit} CAR STOP, PLATE {plate}" + (f" AT {place}" if place else "")
        update_event(actor=actor, event=event, edit=Edit(remark=remark, inquired=True))
    if not actor.works(event.area):
        event.alert_to(f"CAR STOP BY {unit}")
        event.save()
    if unit.area != event.area and not actor.works(unit.area):
        announce(f"CAR STOP BY {unit} ON EVENT {event}", areas=[unit.area.name], alert=True)
    return Outcome(f"{unit} CAR STOP NOTED ON EVENT {event}", event)


@journalled
def list_as_hot(*, actor: Actor, subject: str, key: str, text: str) -> Outcome:
    require_police(actor, *DISPATCHERS)
    if HotItem.objects.filter(subject=subject, key=key).exists():
        refuse(f"{key} IS ON THE HOT LIST ALREADY: HX TAKES IT OFF")
    item = HotItem(subject=subject, key=key, text=text, entered_by=actor.serial, entered_at=now())
    item.save()
    named = open_events_naming(key)
    for event in named:
        report_hits(event, add_hits(event, hot_entries([key])))
        event.save()
    also = f", HIT ON {' '.join(map(str, named))}" if named else ""
    return Outcome(f"ADDED {item}{also}")


@journalled
def unlist(*, actor: Actor, subject: str, key: str) -> Outcome:
    require_police(actor, *DISPATCHERS)
    item = HotItem.objects.filter(subject=subject, key=key).first()
    if item is None:
        refuse(f"NO {subject.upper()} {key} IS ON THE HOT LIST")
    outcome = Outcome(f"REMOVED {item}")
    drop_hit(str(item.pk))
    item.delete()
    return outcome
