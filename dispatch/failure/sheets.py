"""What each area's system failure record says."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from django.utils import timezone

from addressing.lists.search import shown_to
from agency import journal
from agency.actors import Actor
from agency.areas.queries import all_areas, natural_key
from agency.database.snapshots import one_instant
from agency.models import Area, Dept, Settings
from complaints.actions.blocks import blocks_of, set_blocks_aside
from complaints.actions.numbering import coming_number
from complaints.models import CRITICAL, Event, Kind, Series, State
from complaints.queries import open_events
from dispatch.failure.text import INDENT, WIDTH, Stories, place_of, wrapped
from dispatch.units.changes import hit_words
from dispatch.units.queries import units_on_duty
from dispatch.units.whereabouts import described

NUMBERS_A_LINE = 6


@dataclass(frozen=True)
class Sheet:
    area: str
    at: datetime
    title: str
    lines: list[str]

    @property
    def text(self) -> str:
        return "\n".join([self.title, *self.lines, ""])


def make_sheets(actor: Actor) -> list[Sheet]:
    """One for each radio area and chief, and for a telephone position that holds an event."""
    set_blocks_aside(actor=actor)
    with one_instant():
        room = _Room(actor.dept)
        busy = {event.area_id for event in room.events}
        return [room.sheet(area) for area in all_areas() if area.on_air or area.name in busy]


def _section(title: str, lines: list[str]) -> list[str]:
    return ["", f"== {title} ".ljust(WIDTH, "="), *(lines or [f"{INDENT}NONE"])]


class _Room:
    def __init__(self, reader_dept: str) -> None:
        self.reader_dept = reader_dept
        self.seq, self.hash = journal.head()
        self.at, self.agency = timezone.now(), Settings.current()
        self.events = sorted(
            open_events(), key=lambda e: (e.state == State.DISPATCHED, e.precedence, e.number)
        )
        self.stories = Stories([event.number for event in self.events], self.agency.zone)
        self.units = sorted(units_on_duty(), key=lambda unit: natural_key(unit.name))
        self.on = {unit: event for event in self.events for unit in self._units_on(event)}
        self.coming = {series: coming_number(series, self.at) for series in Series}

    def sheet(self, area: Area) -> Sheet:
        dept = Dept.FIRE if Dept.FIRE in (area.dept, self.reader_dept) else Dept.POLICE
        own = [event for event in self.events if event.area_id == area.name]
        shown = [e for e in self.events if e in own or (area.on_air and e.precedence == CRITICAL)]
        waiting = [event for event in own if event.needs_a_unit]
        worked = [event for event in own if not event.needs_a_unit and event.kind != Kind.ADMIN]
        lines = [
            *wrapped(f"AGENCY {self.agency.name}", first=""),
            f"JOURNAL {self.seq} {self.hash}",
            f"NEXT EVENT {self.coming[Series.EVENT]}  NEXT CASE {self.coming[Series.CASE]}"
            "  (THE SYSTEM'S OWN: DO NOT ISSUE THEM BY HAND)",
            *_section("EVENT SUMMARY", list(self._summary(shown, area))),
            *_section("UNITS", list(self._units(area))),
            *_section("QUEUED AND WAITING EVENTS", list(self._in_full(waiting, dept))),
            *_section("DISPATCHED EVENTS", list(self._in_full(worked, dept))),
        ]
        for block in blocks_of(area.name, self.at):
            boxes = [f"[ ] {number}" for number in block.numbers]
            rows = (boxes[n : n + NUMBERS_A_LINE] for n in range(0, len(boxes), NUMBERS_A_LINE))
            title = f"CASE NUMBERS TO ISSUE BY HAND IN {block.year}: {block}"
            lines += _section(title, [INDENT + "  ".join(row) for row in rows])
        title = f"SYSTEM FAILURE RECORD  AREA {area}  {self.stories.dated(self.at)}"
        return Sheet(area.name, self.at, title, [*lines, "", f"END OF RECORD FOR {area}"])

    def _units_on(self, event: Event) -> list[str]:
        return [a.unit_name for a in self.stories.assignments[event.number] if not a.ended_at]

    def _summary(self, events: list[Event], area: Area) -> Iterator[str]:
        for event in events:
            head = f"{event.number} P{event.precedence} {event.state.upper():<10} "
            head += f"{self.stories.clock(event.routed_at, self.at)} "
            words = [f"{event.marked_type:<7}", place_of(event)]
            if units := self._units_on(event):
                words.append(f" UNITS {' '.join(units)}")
            if event.area_id != area.name:
                words.append(f" IN AREA {event.area_id}")
            yield from wrapped(" ".join(words), head, " " * len(head))

    def _units(self, area: Area) -> Iterator[str]:
        for unit in (unit for unit in self.units if unit.area_id == area.name):
            head = f"{unit.name:<9} {unit.get_status_display().upper():<14} "
            words = [self.stories.clock(unit.status_at, self.at), f"{'/'.join(unit.officers):<9}"]
            if unit.trouble_at:
                words.append(f"** EMERGENCY: {described(unit.last_known[:2], self.at)} **")
            elif unit.location:
                words.append(f"(AT {unit.location['text']})")
            if event := self.on.get(unit.name):
                words += [event.number, event.marked_type, place_of(event)]
            yield from wrapped(" ".join(words), head, " " * len(head))

    def _in_full(self, events: list[Event], dept: str) -> Iterator[str]:
        for event in events:
            routed = self.stories.dated(event.routed_at)
            yield from ["", f"EVENT {event.number}  {event.state.upper()}  ROUTED {routed}"]
            yield from self.stories.form(event)
            location = shown_to(dept, event.location)
            flags = location["flags"].replace("-", "")
            about = [
                event.warning,
                hit_words(event.hits),
                flags and f"FLAGS {' '.join(flags)}",
                location["advice"],
                "" if location.get("lists_searched") else "LISTS NOT SEARCHED",
                (cross := location.get("cross_streets")) and f"NEAR {' / '.join(cross)}",
                dept == Dept.FIRE and (box := location.get("fire_box")) and f"BOX {box}",
            ]
            yield from wrapped("  ".join(filter(None, about)))
            yield from self.stories.narrative(event)
            yield from self.stories.units(event)
