"""Events and units as a command's answer shows them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, tzinfo

from agency.actors import Actor
from agency.models import Settings
from agency.record import Json
from complaints.models import Event
from complaints.queries import remarks_of
from dispatch.audience import Audience
from dispatch.list_text import read_lists
from dispatch.location import fix_in_words
from dispatch.models import Assignment, Person, Unit, Vehicle
from dispatch.queries import assignments_of


def event_card(actor: Actor, event: Event, *, with_lists: bool) -> Json:
    """The event in full, with its remarks and every unit that was ever on it."""
    remarks, assignments = remarks_of(event.number), assignments_of(event.number)
    zone = Settings.current_zone()
    narrative = "\n".join(
        f"{remark.at.astimezone(zone):%H:%M} {remark.position}/{remark.author} {remark.text}"
        for remark in remarks
    )
    state = Audience.of(actor).shown("event", event.live_state())
    return state | {
        "form": state["form"] | {"RE": narrative},
        "units": [assignment.unit_name for assignment in assignments if not assignment.ended_at],
        "remarks": [remark.live_state() for remark in remarks],
        "assignments": [assignment.live_state() for assignment in assignments],
        "list_elements": read_lists(actor, event) if with_lists else [],
    }


def event_rows(actor: Actor, events: Sequence[Event]) -> list[Json]:
    assigned = defaultdict(list)
    for assignment in Assignment.objects.filter(ended_at=None, event__in=events):
        assigned[assignment.event_id].append(assignment.unit_name)
    audience = Audience.of(actor)
    return [audience.shown("event", e.live_state()) | {"units": assigned[e.pk]} for e in events]


def unit_row(unit: Unit) -> Json:
    event = unit.open_assignment.event if unit.open_assignment else None
    return (unit.live_state() or {}) | {
        "event": event.number if event else None,
        "type": event.marked_type if event else "",
        "place": event.place if event else "",
    }


def unit_record(unit: Unit) -> list[str]:
    zone = Settings.current_zone()

    def marked(name: str) -> str:
        return f"{name} (NOT ON FILE)" if name in unit.unlisted else name

    people = Person.objects.in_bulk(unit.officers)
    officers = (str(people[s]).upper() if s in people else marked(s) for s in unit.officers)
    lines = [
        f"UNIT {unit}  AREA {unit.area_id}  {unit.get_status_display().upper()}"
        f" SINCE {_clock(unit.status_at, zone)}",
        f"OFFICERS {', '.join(officers)}  CAR {marked(unit.car) or 'NONE'}",
        f"LOGGED ON {unit.logged_on_at.astimezone(zone):%Y-%m-%d %H:%M:%S} BY {unit.logged_on_by}",
    ]
    if unit.beats or unit.equipment:
        beats, equipment = (" ".join(words) or "NONE" for words in (unit.beats, unit.equipment))
        lines.append(f"BEATS {beats}  EQUIPMENT {equipment}")
    if unit.trouble_at:
        lines.append(f"IN TROUBLE SINCE {_clock(unit.trouble_at, zone)}")
    if own := unit.location:
        lines.append(f"AT {own['text']} SINCE {_clock(datetime.fromisoformat(own['at']), zone)}")
    lines.append(fix_in_words(unit))
    if (vehicle := Vehicle.objects.filter(number=unit.car).first()) and vehicle.trouble:
        lines.append(f"CAR {vehicle} IS {vehicle.trouble}")
    if unit.comment:
        lines.append(f"COMMENT {unit.comment}")
    if on := unit.open_assignment:
        lines.append(f"EVENT {on.event.number} {on.event.marked_type} {on.event.place}")
        times = {"DISPATCHED": on.dispatched_at, "ENROUTE": on.enroute_at, "ARRIVED": on.arrived_at}
        lines.append("  ".join(f"{name} {_clock(at, zone)}" for name, at in times.items() if at))
    return lines


def _clock(moment: datetime, zone: tzinfo) -> str:
    return f"{moment.astimezone(zone):%H:%M:%S}"
