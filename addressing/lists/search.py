"""Which elements a location flags, and what of that each department may be shown."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from addressing.lists.kinds import FLAGS, KINDS, POLICE_ONLY, STAGE_FOR_POLICE, ListKind
from addressing.lists.models import Element, ListRule
from addressing.location import Location
from addressing.rules.geometry import distance
from agency.database.sql import compiled
from agency.models import Dept

#: Within this lie a building's apartments, and twins that once passed for one place.
SAME_PLACE_METRES = 500
#: Within this, two marks of one address are an old and a new name for the same place.
SAME_POINT_METRES = 25

Verdict = Mapping[str, Any]


def building_of(site: str) -> str:
    return site.partition("@")[0]


def live_elements(now: datetime) -> QuerySet[Element]:
    return Element.objects.filter(Q(expires_at=None) | Q(expires_at__gt=now), ended="")


@compiled
def _live_at(building: str, now: datetime) -> QuerySet[Element]:
    return live_elements(now).filter(building=building).order_by("id")


@compiled
def _rules() -> QuerySet[ListRule]:
    return ListRule.objects.all()


def lists() -> dict[str, ListKind]:
    """The lists, with the agency's own choices laid over the defaults."""
    return KINDS | {
        rule.kind: replace(KINDS[rule.kind], kept_by=rule.kept_by, searched_for=rule.searched_for)
        for rule in _rules()
    }


def is_searched(location: Verdict) -> bool:
    """Only an address in the home city is: a block or a corner says nothing of any one house."""
    return str(location.get("site")).startswith("address:") and not location["city"]


def elements_at(location: Verdict) -> list[Element]:
    """What applies to a call there, in the order of the flags."""
    if not location.get("site") or location["city"]:
        return []
    found = _live_at(building_of(location["site"]), timezone.now())
    if not found:
        return []
    table = lists()
    # An apartment that is not on file may be a slip for any of the others.
    apt = "" if location["message"] else location["apt"]
    applying = [
        element
        for element in found
        if location["dept"] in table[element.kind].searched_for
        and (not apt or element.apt in ("", apt))
        and _same_place(element, location)
    ]
    return sorted(applying, key=lambda element: list(KINDS).index(element.kind))


def flags_of(elements: list[Element]) -> str:
    hits = {element.list.flag for element in elements}
    return "".join(flag if flag in hits else "-" for flag in FLAGS)


def with_flags(location: Location) -> Location:
    verdict = vars(location)
    if not is_searched(verdict):
        return location
    return replace(location, flags=flags_of(elements_at(verdict)), lists_searched=True)


def may_see(dept: str, flag: str) -> bool:
    return dept != Dept.FIRE or flag not in POLICE_ONLY


def shown_to(dept: str, location: Verdict) -> dict[str, Any]:
    """A location object without the flags that this department's staff never get."""
    flags = location.get("flags", "")
    staging = "C" in flags and not may_see(dept, "C")
    shown = "".join(flag if may_see(dept, flag) else "-" for flag in flags)
    return {**location, "flags": shown, "advice": STAGE_FOR_POLICE if staging else ""}


def metres_apart(element: Any, location: Verdict) -> float | None:
    if element.lat is None or location["lat"] is None:
        return None
    return distance((element.lon, element.lat), (location["lon"], location["lat"]))


def _same_place(element: Element, location: Verdict) -> bool:
    """One address in two places is told apart by a mark that a later import may change or add."""
    if element.site == location["site"]:
        return True
    marked = "@" in element.site
    if marked and (element.stranded or element.site in location.get("twins", ())):
        return False  # its own place has gone or is elsewhere, and this is the other one
    apart = metres_apart(element, location)
    if apart is None or "@" not in location["site"]:
        return True
    if not (marked or element.stranded) and location["kind"] == "range":
        return True  # another town's points may have hidden it when the element was entered
    by_point = marked and not (element.apt or location["apt"])
    return apart <= (SAME_POINT_METRES if by_point else SAME_PLACE_METRES)
