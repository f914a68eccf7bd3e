"""What happened to an event's own row, in plain words."""

from collections.abc import Iterable, Iterator
from copy import copy
from functools import cache
from typing import Any

from agency.journal.record import Json
from complaints.form import CALLER_FIELDS, FIELDS, PLAIN_FIELDS
from complaints.models import HIT, ClosedAs, Event, Kind, State
from dispatch.history.steps import Line, Secret, moment, signed

#: A change to any other column, such as the version or the alert, is no part of the story. The
#: alarm level is told by the remark that comes with it.
TOLD = frozenset(
    (
        *(name.lower() for name in FIELDS),
        *("location", "hazard", "dept", "precedence", "channel", "area_id", "queued_at", "state"),
        *("held_for", "overdue", "checked_at", "twin_id", "unnotified", "late", "hits"),
        *("case_number", "closed_as", "closed_at"),
    )
)
_OPENINGS: dict[str, str] = {Kind.ON_VIEW: "ON VIEW", Kind.ADMIN: "OPENED"}
_ENDINGS: dict[str, str] = {
    ClosedAs.CLEARED: "CLOSED",
    ClosedAs.CANCELLED: "CLOSED AS CANCELED",
    ClosedAs.DUPLICATE: "CLOSED AS A DUPLICATE",
    ClosedAs.INFORMATION: "CLOSED AS INFORMATION ONLY",
    ClosedAs.HANDLED: "CLOSED AS HANDLED BY HAND",
}


def event_of(values: Json) -> Event:
    """An unsaved event, as the journal says that it stood."""
    # A long timeline needs hundreds, and the model's own constructor would be a third of its time.
    event = copy(_blank())
    vars(event).update(values)
    return event


@cache
def _blank() -> Event:
    return Event()


def place_of(event: Event) -> str:
    unverified = event.loc and event.location.get("status") != "verified"
    premise = f" ({event.premise})" if event.premise else ""
    return event.place + premise + (" (NOT VERIFIED)" if unverified else "")


def from_to(name: str, old: object, new: object) -> str:
    return f"{name} {'(BLANK)' if old == '' else old} → {'(BLANK)' if new == '' else new}"


def opening(event: Event) -> Iterator[Line]:
    """The call as it was first taken."""
    form, who = event.form, signed(event.origin, event.taken_by)

    def filled(names: Iterable[str]) -> list[str]:
        return [f"{name} {form[name]}" for name in names if form[name]]

    what = f"{_OPENINGS.get(event.kind, 'RECEIVED')}: {_type_of(event)}"
    what += f" AT {place_of(event)}" if event.loc else ""
    details = filled(name for name in PLAIN_FIELDS if name not in ("LOC", *CALLER_FIELDS))
    received = moment(event.opened_at)
    yield Line("received", "; ".join([what, *details]), at=received, who=who)
    if caller := filled(CALLER_FIELDS):
        yield Line("caller", f"CALLER: {'; '.join(caller)}", Secret.CALLER, at=received, who=who)
    if event.state == State.QUEUED:
        routed = f"ROUTED TO {event.area_id} AT PRECEDENCE {event.precedence}"
        yield Line("route", routed, at=moment(event.routed_at))


def changes(was: Event, now: Event) -> Iterator[Line]:
    before, after = _facts(was), _facts(now)
    if before["LOC"] == after["LOC"]:
        before["LOC"], after["LOC"] = was.loc, now.loc
    if was.twin_id != now.twin_id:
        del after["DPT"]
    for name, new in after.items():
        if new != before[name]:
            secret = Secret.CALLER if name in CALLER_FIELDS else None
            yield Line("change", from_to(name, before[name], new), secret)
    if was.closed_at and not now.closed_at:
        yield Line("state", "REOPENED")
    if was.area_id != now.area_id:
        how = "PASSED WITH ITS UNITS" if now.state == State.DISPATCHED else "ROUTED"
        yield Line("route", from_to(how, was.area_id, now.area_id))
    elif was.queued_at != now.queued_at:
        yield Line("route", f"ROUTED TO {now.area_id}{' AGAIN' if was.queued_at else ''}")
    if now.overdue and not was.overdue:
        yield Line("check", "OVERDUE: NO UNIT HAS BEEN SENT")
    if was.checked_at != now.checked_at and not was.closed_at:
        yield Line("check", "CHECKED: STILL WAITING FOR A UNIT")


def consequences(was: Event, now: Event, *, by_timer: bool) -> Iterator[Line]:
    """What follows from an action, and so is told after its remarks and its units."""
    if was.twin_id != now.twin_id:
        how = "COMBINED" if now.twin_id else "NO LONGER COMBINED"
        yield Line("route", f"{how} WITH EVENT {now.twin_id or was.twin_id}")
    if now.unnotified and not was.unnotified:
        yield Line("route", now.warning)
    if (was.state, now.state) == (State.DISPATCHED, State.WAITING):
        yield Line("state", "WAITING FOR A UNIT AGAIN")
    elif (was.state, now.state) == (State.QUEUED, State.WAITING):
        collapsed = f"LEFT THE QUEUE UNSEEN: AREA {now.area_id} COLLAPSED"
        yield Line("state", collapsed if by_timer else "CALLED UP")
    if now.held_for != was.held_for:
        if now.held_for and was.held_for:
            yield Line("hold", from_to("HELD FOR", was.held_for, now.held_for))
        elif now.held_for:
            yield Line("hold", f"HELD FOR {now.held_for}")
        elif now.needs_a_unit:
            yield Line("hold", f"NO LONGER HELD FOR {was.held_for}")
    if now.late and not was.late:
        yield Line("state", "ENTERED LATE, WITH ITS TRUE TIMES")
    closed_at = moment(now.closed_at) if now.closed_at else None
    closing = closed_at and (was.closed_at, was.closed_as) != (now.closed_at, now.closed_as)
    if now.case_number != was.case_number:
        yield Line("case", f"CASE {now.case_number}", at=closed_at if closing else None)
    if closing:
        yield Line("state", _ending(now), at=closed_at)


def hits(was: Event, now: Event) -> Iterator[Line]:
    yield from (hit(text) for entry, text in now.hits.items() if entry not in was.hits)
    for entry in sorted(was.hits.keys() - now.hits.keys()):
        yield Line("inquiry", f"NO LONGER A HIT: {was.hits[entry]}", Secret.POLICE)


def hit(text: str) -> Line:
    return Line("hit", f"{HIT}: {text}", Secret.POLICE, HIT)


def _facts(event: Event) -> dict[str, Any]:
    spelled = {"LOC": place_of(event), "TYPE": _type_of(event)}
    return event.form | spelled | {"PRECEDENCE": event.precedence, "CHANNEL": event.channel}


def _type_of(event: Event) -> str:
    name = event.type_name.upper()
    return event.marked_type + (f" ({name})" if name != event.type else "")


def _ending(event: Event) -> str:
    words = _ENDINGS[event.closed_as]
    if event.closed_as == ClosedAs.CLEARED:
        return f"{words} AS {event.mir}{event.disposition}" if event.mir else words
    return f"{words} OF EVENT {event.duplicate_of_id}" if event.duplicate_of_id else words
