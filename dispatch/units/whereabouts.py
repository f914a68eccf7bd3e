"""Where a unit was last known to be: by its own word, its fix, or its event."""

from collections.abc import Callable
from datetime import datetime

from addressing.location import Location
from addressing.rules.geometry import distance
from agency.journal.record import stamp
from complaints.queries import NEAR_METRES
from dispatch.units.models import Unit
from dispatch.units.places import OwnLocation, Sighting
from dispatch.units.statuses import STATUSES, Status


def age_in_words(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} S"
    return f"{seconds // 60:.0f} MIN" if seconds < 7200 else f"{seconds // 3600:.0f} H"


SOURCE_WORDS = {"location": "AS REPORTED", "fix": "BY ITS FIX", "event": "BY ITS EVENT"}


#: Each is told when the likeliest place of a unit in trouble has changed.
followers: list[Callable[[Unit], None]] = []


def own_location(typed: str, verdict: Location, at: datetime) -> OwnLocation:
    """A place that a unit gave, verified if it can be and kept as typed if not."""
    text = f"{verdict.label} #{verdict.apt}".removesuffix(" #") if verdict.verified else typed
    lat, lon = (verdict.lat, verdict.lon) if verdict.verified else (None, None)
    return {"text": text, "at": stamp(at), "lat": lat, "lon": lon, "typed": typed}


def arrive_at_destination(unit: Unit, at: datetime) -> None:
    """The place that the unit was going to becomes its own location."""
    going = {name: unit.destination[name] for name in OwnLocation.__annotations__}
    unit.location = going | {"at": stamp(at)} if going["typed"] else {}


def last_known(unit: Unit, fix: Sighting | None = None) -> list[Sighting]:
    """One sighting for each source, likeliest first."""
    said = [one for one in (_by_own_word(unit), _by_event(unit)) if one]
    # A unit that has just cleared has neither, and is likeliest to be where it was.
    said = said or [one for one in unit.last_known if one["source"] != "fix"]
    fixes = [fix] if fix else [one for one in unit.last_known if one["source"] == "fix"]
    found = sorted([*said, *fixes], key=lambda one: (one["sure"], one["at"]), reverse=True)
    if len(found) > 1 and found[0]["source"] == "fix" and are_near(found[0], found[1]):
        # The fix only confirms the other, which may name an apartment or a side of the building.
        found[:2] = found[1], found[0]
    return found


def retrace(unit: Unit, fix: Sighting | None = None) -> None:
    """Save the unit. If it is in trouble, bring up to date where it was last known to be."""
    was = unit.last_known[:1]
    if unit.trouble_at:
        unit.last_known = last_known(unit, fix)
    unit.save()
    if [one["loc"] for one in unit.last_known[:1]] != [one["loc"] for one in was]:
        for follow in followers:
            follow(unit)


def is_at_its_event(unit: Unit) -> bool:
    """As far as anyone knows. Ask once `last_known` is stored."""
    scene = _by_event(unit)
    if scene is None or STATUSES[Status(unit.status)].away:
        return False
    best = unit.last_known[0]
    return best["source"] == "event" or best["text"] == scene["text"] or are_near(best, scene)


def are_near(one: Sighting, other: Sighting, metres: float = NEAR_METRES) -> bool:
    if one["lat"] is None or other["lat"] is None:
        return False
    return distance((one["lon"] or 0, one["lat"]), (other["lon"] or 0, other["lat"])) <= metres


def described(sightings: list[Sighting], now: datetime) -> str:
    def words(one: Sighting) -> str:
        age = max((now - datetime.fromisoformat(one["at"])).total_seconds(), 0)
        return f"{one['text']} ({SOURCE_WORDS[one['source']]}, {age_in_words(age)} AGO)"

    return "; ".join(map(words, sightings)) or "PLACE UNKNOWN"


def _by_own_word(unit: Unit) -> Sighting | None:
    if not (own := unit.location):
        return None
    text, at, lat, lon, loc = (own[name] for name in ("text", "at", "lat", "lon", "typed"))
    return Sighting(source="location", text=text, at=at, lat=lat, lon=lon, loc=loc, sure=True)


def _by_event(unit: Unit) -> Sighting | None:
    on = unit.open_assignment
    if on and (going := unit.destination).get("backing") and going["typed"]:
        text, at, lat, lon, loc = (going[name] for name in ("text", "at", "lat", "lon", "typed"))
        text = f"ON THE WAY TO {going['backing']} AT {text}"
        return Sighting(source="event", text=text, at=at, lat=lat, lon=lon, loc=loc, sure=False)
    if not (on and on.event.place) or on.event_id == unit.help_event_id:
        return None
    event, there = on.event, bool(on.arrived_at) and not STATUSES[Status(unit.status)].away
    way = "" if there else "LEAVING " if on.arrived_at else "ON THE WAY TO "
    if unit.status == Status.STAGED:
        way = "STAGED SHORT OF "
    bound = f" FOR {unit.destination['text']}" if unit.status == Status.TRANSPORTING else ""
    return Sighting(
        source="event",
        text=way + event.place + bound,
        at=stamp(on.arrived_at or on.dispatched_at) or "",
        lat=event.lat,
        lon=event.lon,
        loc=event.loc,
        sure=there,
    )
