"""The geofile's search, and the worklist of unverified locations."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Count, Exists, F, Func, Max, OuterRef, Q, QuerySet, TextField, Value
from django.db.models.functions import Trim, Upper
from django.utils import timezone

from addressing.lists.models import Element
from addressing.lists.search import live_elements
from addressing.location import Location
from addressing.models import Alias, Dismissal, Place, Street
from addressing.rules.entry import read_entry
from addressing.verification import verify
from addressing.verification.index import current_city
from complaints.models import Event, Kind

MOST_FOUND = 50
MOST_LISTED = 200
MOST_CHECKED = 1000


def search(text: str) -> dict[str, Any]:
    """Rows whose names hold the text, and the streets that it may mean as a location."""
    home, meant = current_city(""), set()
    names = {name for r in read_entry(text).readings for name in (r.street, r.cross) if name}
    for directory in home.index.cities.values() if home else ():
        for name in names:
            meant |= {pk for match in directory.match(name) for pk in match.street.ids}
    if home and not meant:
        meant = {street.ids[0] for name in names for street in home.names.like(name, 3)}
    streets = Street.objects.filter(Q(pk__in=meant) | Q(label__icontains=text))
    aliases = Alias.objects.filter(Q(alias__icontains=text) | Q(street__icontains=text))
    return {
        "streets": streets.order_by("city", "label")[:MOST_FOUND],
        "places": Place.objects.filter(name__icontains=text).order_by("name")[:MOST_FOUND],
        "aliases": aliases.order_by("alias")[:MOST_FOUND],
    }


@dataclass(frozen=True)
class Unverified:
    """Holds nothing of an event but the location as it was typed."""

    text: str
    city: str
    events: int
    last: datetime
    verdict: Location
    number: int | None
    street: str


def worklist() -> list[Unverified]:
    """Of the texts typed most lately, those that still do not verify, the commonest first."""
    spaced = Func(
        F("loc"),
        Value(r"\s+"),
        Value(" "),
        Value("g"),
        function="regexp_replace",
        output_field=TextField(),
    )
    dismissed = Dismissal.objects.filter(
        city=OuterRef("city"), text=OuterRef("text"), at__gte=OuterRef("routed_at")
    )
    groups = (
        Event.objects.filter(site="", kind__in=(Kind.CALL, Kind.ON_VIEW))
        .annotate(text=Upper(Trim(spaced)))
        .exclude(text="")
        .values("text", "city")
        .annotate(
            events=Count("*"),
            last=Max("routed_at"),
            since=Count("pk", filter=~Q(Exists(dismissed))),
        )
        .filter(since__gt=0)
        .order_by("-last")
    )
    found = []
    for group in groups[:MOST_CHECKED]:
        text, city = group["text"], group["city"]
        verdict = verify(text, dept="F" if city else "P", city=city)
        if verdict.verified:
            continue
        readings = read_entry(text).readings
        numbered = [r for r in readings if r.number is not None and not r.block]
        sure = [r for r in numbered if not (r.guessed_apt or r.guessed_town)]
        best = min(sure, key=lambda reading: len(reading.street), default=None)
        number, street = (best.number, best.street) if best else (None, "")
        found.append(
            Unverified(text, city, group["events"], group["last"], verdict, number, street)
        )
        if len(found) == MOST_LISTED:
            break
    return sorted(found, key=lambda entry: -entry.events)


def entries_on(street: Street) -> QuerySet[Element]:
    here = f"address:{street.city}:{street.key}:"
    return live_elements(timezone.now()).filter(building__startswith=here).order_by("address", "id")
