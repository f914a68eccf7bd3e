"""An event as lines of plain text, for the failure records and the log."""

import textwrap
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import datetime, tzinfo

from complaints.form import PLAIN_FIELDS
from complaints.models import Event, Remark
from dispatch.history.event_words import place_of as place_of
from dispatch.history.timeline import TimelineEntry
from dispatch.units.models import Assignment

WIDTH = 96
INDENT = " " * 4


def wrapped(text: str, first: str = INDENT, rest: str = INDENT * 2) -> list[str]:
    """Typed text never starts a line or carries a control code, so it cannot pose as a heading."""
    plain = "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", text))
    return textwrap.wrap(
        plain, WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
    )


class Stories:
    """The remarks and units of some events, read at once, and the words for them."""

    def __init__(self, numbers: Collection[str], zone: tzinfo) -> None:
        self.zone = zone
        self.remarks: dict[str, list[Remark]] = defaultdict(list)
        self.assignments: dict[str, list[Assignment]] = defaultdict(list)
        for remark in Remark.objects.filter(event__in=numbers):
            self.remarks[remark.event_id].append(remark)
        for one in Assignment.objects.filter(event__in=numbers).select_related("unit"):
            self.assignments[one.event_id].append(one)

    def dated(self, at: datetime) -> str:
        return f"{at.astimezone(self.zone):%Y-%m-%d %H:%M:%S %Z}"

    def clock(self, at: datetime, beside: datetime) -> str:
        """With its date or its zone, where they differ from those of the time it stands beside."""
        local, other = at.astimezone(self.zone), beside.astimezone(self.zone)
        day = f"{local:%m-%d} " if local.date() != other.date() else ""
        zone = f" {local:%Z}" if local.utcoffset() != other.utcoffset() else ""
        return f"{day}{local:%H:%M:%S}{zone}"

    def form(self, event: Event) -> Iterator[str]:
        marks = {"HAZARD": event.hazard, "LATE ENTRY": event.late}
        what = [event.marked_type, event.type_name.upper(), *(m for m, on in marks.items() if on)]
        yield from wrapped("  ".join(what))
        yield from wrapped(f"AT {place_of(event)}" if event.loc else "")
        facts = {
            "PREC": str(event.precedence),
            "AREA": event.area_id,
            "BEAT": event.beat,
            "DPT": event.dept,
            "CITY": event.city,
            "COMBINED WITH": event.twin_id,
            "ALARM": event.alarm_level > 1 and event.alarm_level,
            "CASE": event.case_number,
            "TAKEN BY": f"{event.origin} {event.taken_by}".strip(),
        }
        yield from wrapped("  ".join(f"{name} {fact}" for name, fact in facts.items() if fact))
        for name in PLAIN_FIELDS:
            if (text := event.form[name]) and (name, text) != ("LOC", event.place):
                yield from wrapped(f"{name:<4} {text}")
        for party in event.listed_parties():
            yield from wrapped(f"{party['id']:<4} {party['text']}")

    def narrative(self, event: Event, until: datetime | None = None) -> Iterator[str]:
        for remark in self.remarks[event.number]:
            if until is None or remark.at <= until:
                signed = "/".join(filter(None, (remark.position, remark.author)))
                when = self.clock(remark.at, event.routed_at)
                yield from wrapped(f"RE   {when} {signed} {remark.text}")

    def timeline(self, event: Event, entries: Iterable[TimelineEntry]) -> Iterator[str]:
        for entry in entries:
            when = self.clock(datetime.fromisoformat(entry["at"]), event.routed_at)
            mark = "RE" if entry["kind"] == "remark" else "--"
            yield from wrapped(f"{mark}   {when} {entry['who']} {entry['text']}")

    def units(self, event: Event) -> Iterator[str]:
        for one in self.assignments[event.number]:
            times = {
                "DISPATCHED": one.dispatched_at,
                "ENROUTE": one.enroute_at,
                "ARRIVED": one.arrived_at,
                one.ending.upper(): one.ended_at,
            }
            told = (f"{n} {self.clock(at, event.routed_at)}" for n, at in times.items() if at)
            code = one.mir + one.disposition if one.mir else ""
            yield from wrapped("  ".join([f"UNIT {one.unit_name}", *told, code]))
