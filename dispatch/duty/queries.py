"""A unit's record."""

from datetime import datetime, tzinfo

from agency.models import Settings
from dispatch.avl.queries import fix_in_words
from dispatch.reference.models import Person, Vehicle
from dispatch.units.models import Unit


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
    if unit.destination.get("text"):
        lines.append(f"BOUND FOR {unit.destination['text']}")
    if unit.channel:
        lines.append(f"CHANNEL {unit.channel}")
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
