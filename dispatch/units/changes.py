"""Telling a car what has changed in its job. Each change stays until the officer taps it."""

from collections.abc import Collection
from typing import TypedDict

from addressing.lists.search import shown_to
from agency.journal import now
from agency.journal.record import Json, Stamp, stamp
from agency.models import Dept
from complaints.fields import FORM_FIELDS, ON_CAR
from complaints.models import Event, State
from complaints.parties.rows import Party, described, has_hit, listed
from dispatch.units.models import Unit
from dispatch.units.places import NOWHERE
from dispatch.units.queries import assignments_of, units_named, units_on
from dispatch.units.whereabouts import retrace

#: The fields that a car shows, and is told of, by their labels. The caller's details can wait.
TOLD_FIELDS = {
    name: (place.label or FORM_FIELDS[name].full_name).upper()
    for name, place in ON_CAR.items()
    if FORM_FIELDS[name].group in ("place", "description") or place.hazard
}
#: The columns of an event whose change may matter to a car.
WATCHED = {
    *("loc", "location", "type", "hazard", "elements", "precedence", "hits", "channel", "area_id"),
    *(name.lower() for name in TOLD_FIELDS),
    "parties",
}
TAKEN_OFF = "taken_off"
HOT = "HIT ON THE HOT LIST"


class JobChange(TypedDict):
    id: int
    kind: str
    event: str
    at: Stamp
    text: str


def tell(unit: Unit, event: Event, kind: str, text: str) -> None:
    """A change takes the place of an unseen one of its kind. The caller saves the unit."""
    # Milliseconds, so that a tap that arrives late never covers a change that came after it.
    key = max([int(now().timestamp() * 1000), *(one["id"] + 1 for one in unit.changes)])
    change = JobChange(id=key, kind=kind, event=event.number, at=stamp(now()), text=text)
    unit.changes = [*(one for one in unit.changes if one["kind"] != kind), change]


def tell_new_call(unit: Unit, event: Event) -> None:
    """An unread CANCELLED would stand over the new call, and seem to be about it."""
    for old in [one for one in unit.changes if one["kind"] == TAKEN_OFF]:
        text = f"NEW CALL: {event} {event.marked_type}. YOU ARE OFF {old['event'][-4:]}"
        tell(unit, event, TAKEN_OFF, text)


def hit_words(entries: Collection[str]) -> str:
    """What these keys of an event's hits are hits on. A lookout is less sure than the hot list."""
    if not entries:
        return ""
    return "HIT ON A LOOKOUT" if all(key.startswith("lookout-") for key in entries) else HOT


def forget(unit: Unit, event: Event) -> None:
    """The unit is joining or leaving the event, so what it was told of it no longer holds."""
    unit.changes = [one for one in unit.changes if one["event"] != event.number]


def follow_event(event: Event, before: Json) -> None:
    """Called for every change to an event, however it was made."""
    if before.get("state") == State.CLOSED:
        # Consoles dropped its past assignments when it closed.
        for assignment in assignments_of(event.number):
            assignment.publish()
    if was_held_for := before.get("held_for"):
        _withdraw_offer(event, was_held_for)
    if event.state != State.DISPATCHED or WATCHED.isdisjoint(before):
        return
    for unit in units_on(event.number):
        for kind, text in _news(event, before, unit.dept).items():
            tell(unit, event, kind, text)
        if "loc" in before and unit.location.get("typed") == before["loc"]:
            # A stop's place is its event's too, and has just been corrected there.
            unit.location = {}
        going = unit.destination
        if "loc" in before and going.get("backing") and going["typed"] == before["loc"]:
            unit.destination = going | NOWHERE
            tell(unit, event, "backup", f"BACK UP {going['backing']} AT {event.place}")
        retrace(unit)


def _withdraw_offer(event: Event, name: str) -> None:
    for unit in units_named([name]):
        offer = ("held", event.number)
        unit.changes = [one for one in unit.changes if (one["kind"], one["event"]) != offer]
        unit.save()


def _news(event: Event, before: Json, dept: str) -> dict[str, str]:
    def was(name: str) -> Json:
        return dict(before.get(name, getattr(event, name)))

    old = Event(loc=before.get("loc", event.loc), location=was("location"))
    shown, had = shown_to(dept, event.location), shown_to(dept, old.location)
    flagged = bool(set(shown["flags"]) - set(had["flags"]) - {"-"})
    entered = dept != Dept.FIRE and bool(event.elements.items() - was("elements").items())
    form = event.form
    moved = event.place != old.place or event.site != before.get("site", event.site)
    happened = {
        "address": moved and f"NEW ADDRESS: {event.place}",
        "type": "type" in before and f"NOW {event.marked_type} {event.type_name.upper()}",
        "hazard": "hazard" in before and event.hazard and "NOW MARKED AS A HAZARD",
        **{
            name: name.lower() in before and form[name] and f"{label}: {form[name]}"
            for name, label in TOLD_FIELDS.items()
        },
        "area": "area_id" in before and f"THE CALL IS NOW WITH AREA {event.area_id}",
        "channel": "channel" in before and event.channel and f"CHANNEL: {event.channel}",
        "lists": (flagged or entered) and "NEW LIST ENTRY AT THE ADDRESS",
        "advice": shown["advice"] != had["advice"] and shown["advice"],
        "hit": hit_words(event.hits.keys() - was("hits").keys()),
        "precedence": event.precedence < before.get("precedence", 0)
        and f"MORE URGENT: PRECEDENCE {event.precedence}",
    }
    news = {kind: text for kind, text in happened.items() if text}
    return news | _party_news(before.get("parties", event.parties), event.parties, dept)


def _party_news(before: list[Party], after: list[Party], dept: str) -> dict[str, str]:
    had, has = ({one["id"]: described(one) for one in listed(each)} for each in (before, after))
    # One that comes from a duplicate may bring a hit that this car was never told of.
    hot = [one["id"] for one in listed(after) if one["id"] not in had and has_hit(one)]
    hit = {"hit": f"HIT ON {' '.join(hot)}"} if hot and dept != Dept.FIRE else {}
    return hit | {
        f"party_{key}": f"{key} {has[key]}" if key in has else f"{key} IS NO LONGER LISTED"
        for key in had | has
        if had.get(key) != has.get(key)
    }
