"""What happened to a unit, in plain words. An event's timeline and a unit's history share them."""

from collections.abc import Iterator, Mapping
from typing import Any

from agency.journal.record import Json
from dispatch.history.event_words import from_to
from dispatch.history.steps import Line, moment
from dispatch.units.models import Assignment, Ending
from dispatch.units.statuses import Status
from dispatch.units.whereabouts import SOURCE_WORDS

Edits = Mapping[str, list[Any]]

#: Their commands leave a note, which has the place and the odometer too.
_NOTED = (Status.TRANSPORTING, Status.AT_DESTINATION)


def status_words(status: str) -> str:
    return Status(status).label.upper()


def joining(added: Json, row: Assignment, *, downtime: bool = False) -> Iterator[Line]:
    """An assignment from a paper card comes with all of its times."""
    times = {name: moment(at) for name, at in added.items() if name.endswith("_at") and at}
    if times.get("arrived_at") != times["dispatched_at"]:
        yield Line("unit", f"{row.unit_name} DISPATCHED", at=times["dispatched_at"])
    there = Status.OUT if downtime else Status.AT_SCENE
    for name, status in (("enroute_at", Status.ENROUTE), ("arrived_at", there)):
        if name in times:
            yield Line("unit", f"{row.unit_name} {status_words(status)}", at=times[name])
    if "ended_at" in times:
        yield leaving(row)


def leaving(row: Assignment) -> Line:
    how = "CLEARED AS BACKUP" if row.ending == Ending.BACKUP else row.ending.upper()
    code = f" {row.mir}{row.disposition}" if row.mir else ""
    return Line("unit", f"{row.unit_name} {how}{code}", at=row.ended_at)


def progress(name: str, edits: Edits, *, with_status: bool, transport: bool) -> Iterator[Line]:
    """`transport` says that the same action left the note of a transport."""
    status = _new(edits, "status") if with_status else None
    place = "" if transport else (_new(edits, "location") or {}).get("text")
    if status and status not in _NOTED:
        yield Line("unit", f"{name} {status_words(status)}" + (f": {place}" if place else ""))
    elif place:
        yield Line("unit", f"{name} IS AT {place}")
    if "channel" in edits:
        yield Line("unit", from_to(f"{name} CHANNEL", *edits["channel"]))
    if _new(edits, "overdue"):
        yield Line("check", f"{name} IS OVERDUE")
    if _new(edits, "checked_at"):
        yield Line("check", f"{name} CHECKED")


def emergency(name: str, edits: Edits) -> Iterator[Line]:
    old, new = (places[0] if places else None for places in edits.get("last_known") or [None, None])
    where = f"LAST KNOWN: {new['text']} ({SOURCE_WORDS[new['source']]})" if new else ""
    if "trouble_at" in edits and not _new(edits, "trouble_at"):
        yield Line("emergency", f"EMERGENCY OF {name} IS OVER")
    elif _new(edits, "emergency_at"):
        yield Line("emergency", f"EMERGENCY: {name}" + (f", {where}" if where else ""))
    elif "emergency_at" in edits:
        yield Line("emergency", f"EMERGENCY OF {name} ACKNOWLEDGED")
    elif new and new["source"] == "fix" and new["text"] != (old and old["text"]):
        yield Line("emergency", f"{name} {where}")


def _new(edits: Edits, column: str) -> Any:
    return edits[column][1] if column in edits else None
