"""Finding events: by number, by queue, by summary and by place."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime, timedelta
from typing import Any

from django.db.models import Q, QuerySet
from django.db.models.functions import Right
from django.utils import timezone

from addressing.rules.geometry import METRES_PER_DEGREE, distance
from agency.areas.queries import all_areas, worked_from
from agency.codes.zeros import listed_as
from agency.database.sql import compiled
from agency.errors import refuse
from agency.models import Area, AreaKind, Dept, Settings
from complaints.models import CRITICAL, OPEN, Event, Kind, Remark, State

NEAR_METRES = 150
#: How long a closed event can still be named by its last four digits.
RECENT = timedelta(days=7)


def open_events() -> QuerySet[Event]:
    return Event.objects.filter(OPEN)


@compiled
def _numbered(number: str) -> QuerySet[Event]:
    return Event.objects.filter(pk=number).select_related("area")


@compiled
def _open_and_ending(digits: str) -> QuerySet[Event]:
    events = open_events().alias(short=Right("number", 4)).filter(short=digits)
    return events.select_related("area").order_by("number")


@compiled
def _closed_and_ending(digits: str, since: datetime) -> QuerySet[Event]:
    events = Event.objects.alias(short=Right("number", 4)).filter(short=digits)
    return events.filter(closed_at__gte=since).select_related("area").order_by("-routed_at")


def event_numbered(number: str) -> Event:
    """By its whole number. Four digits name the open event, else the latest of the past week."""
    if "-" in number:
        return _numbered.first(number) or refuse(f"NO EVENT {number}")
    found = _open_and_ending(number)
    if len(found) > 1:
        refuse(f"{number} COULD BE {' OR '.join(e.number for e in found)}: GIVE THE WHOLE NUMBER")
    if not (found := found or _closed_and_ending(number, timezone.now() - RECENT)):
        refuse(f"NO OPEN EVENT {number}, AND NONE IN THE PAST {RECENT.days} DAYS")
    return found[0]


def recent_namesake(event: Event) -> Event | None:
    """The other event that this one's last four digits name today, if there is one."""
    digits = str(event)
    found = _open_and_ending(digits) or _closed_and_ending(digits, timezone.now() - RECENT)
    return found[0] if found and event not in found else None


@compiled
def events_of_case(number: str) -> QuerySet[Event]:
    return Event.objects.filter(case_number=number).only("number").order_by("number")


@compiled
def remarks_of(number: str) -> QuerySet[Remark]:
    return Remark.objects.filter(event=number)


def same_call(event: Event) -> Iterator[Event]:
    """The event, its twin, and each that either was closed into."""
    ahead, seen = [event], set()
    while ahead:
        if (one := ahead.pop()).number not in seen:
            seen.add(one.number)
            yield one
            ahead += filter(None, (one.twin, one.duplicate_of))


def _queue(areas: list[str]) -> QuerySet[Event]:
    return open_events().filter(area__any=areas, state=State.QUEUED.value).select_related("area")


@compiled
def _most_urgent(areas: list[str]) -> QuerySet[Event]:
    return _queue(areas).order_by("precedence", "routed_at", "number")[:1]


@compiled
def _first_come(areas: list[str]) -> QuerySet[Event]:
    return _queue(areas).order_by("queued_at", "number")[:1]


def next_in_queue(areas: Iterable[Area]) -> Event | None:
    head = _first_come if Settings.current().queue_in_arrival_order else _most_urgent
    return head.first(worked_from(areas))


def event_summary(areas: Iterable[Area]) -> list[Event]:
    """What these positions show: calls that need a unit first, each group by urgency and age."""
    areas = list(areas)
    shown = Q(area__in=worked_from(areas))
    if any(area.on_air for area in areas):
        shown |= Q(precedence=CRITICAL)
    events = open_events().filter(shown)
    return sorted(events, key=lambda e: (e.state == State.DISPATCHED, e.precedence, e.number))


def home_area(beat: str, dept: str, location: Mapping[str, Any] | None = None) -> Area | None:
    """The radio area that a call belongs to: by beat, or for fire by box and then district."""
    place = location or {}
    radio = [area for area in all_areas() if area.kind == AreaKind.RADIO]
    fire = [area for area in radio if area.dept == Dept.FIRE]
    if fire and (dept == Dept.FIRE or place.get("city")):
        box, district = place.get("fire_box", ""), place.get("fire_district", "")
        return _listing(box, fire) or _listing(district, fire)
    return _listing(beat, [area for area in radio if area.serves(dept)] or radio)


def last_resort(dept: str) -> Area | None:
    """For a call that nobody can be asked about: its own side, a staffed area, the chief first."""

    def rank(area: Area) -> tuple[bool, ...]:
        own_side = (area.dept == Dept.FIRE) == (dept == Dept.FIRE)
        return area.on_air, own_side, area.staffed, area.kind == AreaKind.CHIEF

    return max(all_areas(), key=rank, default=None)


def _listing(beat: str, areas: list[Area]) -> Area | None:
    if len(areas) == 1:
        return areas[0]
    exact = (area for area in areas if beat in area.beats)
    loose = (area for area in areas if listed_as(beat, area.beats))
    return (next(exact, None) or next(loose, None)) if beat else None


@compiled
def _open_near(site: str, south: float, north: float) -> QuerySet[Event]:
    near = Q(site=site) | Q(lat__gte=south, lat__lte=north)
    return open_events().filter(near).only("number", "kind", "site", "lat", "lon", "twin")


def possible_duplicates(location: Mapping[str, Any], loc: str, other_than: str | None) -> list[str]:
    """Open events at the same address or within 150 m; if unverified, with the same typed text."""
    if location.get("status") != "verified":
        near = list(open_events().filter(site="", loc__iexact=loc)) if loc else []
    else:
        site, lat, lon = location["site"], location["lat"], location["lon"]
        reach = NEAR_METRES / METRES_PER_DEGREE
        band = (lat - reach, lat + reach) if lat is not None else (1.0, -1.0)
        near = [
            event
            for event in _open_near(site, *band)
            if event.site == site
            or distance((lon, lat), (event.lon or 0, event.lat or 0)) <= NEAR_METRES
        ]
    others = (e for e in near if not other_than or other_than not in (e.number, e.twin_id))
    return sorted(event.number for event in others if event.kind != Kind.ADMIN)


def earlier_events(site: str, other_than: str | None) -> QuerySet[Event]:
    """Other events at the same address, newest first."""
    events = (
        Event.objects.filter(site__in={site, site.partition("@")[0]})
        if site
        else Event.objects.none()
    )
    return other_calls(events, other_than).order_by("-routed_at")


def other_calls(events: QuerySet[Event], other_than: str | None) -> QuerySet[Event]:
    this_call = Q(pk=other_than or "") | Q(twin=other_than or "")
    return events.exclude(this_call).exclude(kind=Kind.ADMIN)
