"""Writes a past at chosen times, which commands cannot, and asks for reports of it."""

from datetime import UTC, date, datetime, timedelta
from itertools import count
from zoneinfo import ZoneInfo

from complaints.models import Event
from dispatch.models import Assignment, Unit
from reports.building import engine
from reports.building.request import Ask
from reports.calls import mirror

ZONE = ZoneInfo("America/Los_Angeles")
#: A Monday.
DAY = "2025-06-02"
_serials = count(1)


def at(text):
    """`08:00` is on DAY. The result is in UTC, so that adding to it adds real time."""
    moment = datetime.fromisoformat(text if "-" in text else f"{DAY} {text}")
    return moment.replace(tzinfo=ZONE).astimezone(UTC)


def tour(name, on="08:00", off="16:00", *, officers=("1",), beats=(), area="N", dept="P"):
    unit = Unit(name=name, area_id=area, dept=dept, officers=[*officers], beats=[*beats])
    unit.status_at = unit.logged_on_at = at(on)
    unit.logged_off_at = off and at(off)
    return Unit.objects.bulk_create([unit])[0]


def event(opened, *sent, handling=0, **more):
    """Each unit sent is (tour, minutes from receipt to dispatch, to arrival, to clear, ending).

    The ending is a MIR code and disposition, or X, or FREED.
    """
    opened = at(opened)
    fields = {"type": "BURG", "precedence": 1, "area_id": "N", "beat": "01"}
    row = Event(number=f"25-{next(_serials):06}", state="closed", opened_at=opened)
    row.routed_at = row.closed_at = opened + timedelta(seconds=handling)
    row.closed_as, assignments = "cleared" if sent else "cancelled", []
    for unit, *minutes, code in sent:
        one = Assignment(event=row, unit=unit, unit_name=unit.name)
        one.dispatched_at, one.arrived_at, one.ended_at = (
            None if after is None else opened + timedelta(minutes=after) for after in minutes
        )
        one.ending = {"X": "backup", "FREED": "freed"}.get(code, "cleared")
        if one.ending == "cleared":
            row.mir, row.disposition = one.mir, one.disposition = code[:3], code[3:]
        row.closed_at = max(row.closed_at, one.ended_at)
        assignments.append(one)
    for name, value in (fields | more).items():
        setattr(row, name, value)
    Event.objects.bulk_create([row])
    Assignment.objects.bulk_create(assignments)
    return row


class Answer:
    def __init__(self, name, first=DAY, last=None, *, options=None, whole=True, **filters):
        mirror.refresh(whole=whole)
        days = [date.fromisoformat(str(day)) for day in (first, last or first)]
        ask = Ask.checked(name, *days, {key: [value] for key, value in filters.items()}, options)
        with engine.build(ask) as document:
            self.tables = {table.name: list(table.rows) for table in document.tables}
            self.charts = {c.title: c for table in document.tables for c in table.charts}
            self.summary, self.document = " ".join(document.summary), document

    def rows(self, table, keys):
        return [tuple(row[key] for key in keys.split()) for row in self.tables[table]]
