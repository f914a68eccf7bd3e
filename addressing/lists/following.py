"""Keeps list elements true to the geofile as it changes under them.

An element whose address no longer verifies is stranded. It keeps its site, so open events keep its
flag, and it flags again as soon as the address is back.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import Any, NamedTuple

from django.db import connection, transaction
from django.utils import timezone

from addressing.changes import enter, stage
from addressing.lists.actions import place, tell_sweepers
from addressing.lists.models import Element
from addressing.lists.search import (
    SAME_PLACE_METRES,
    SAME_POINT_METRES,
    building_of,
    is_searched,
    live_elements,
    may_see,
    metres_apart,
)
from addressing.location import Location
from addressing.rules.entry import read_entry
from addressing.verification import locate, meanings
from addressing.verification.index import current_city, own_index
from agency.actors import Actor
from agency.database.claims import claim
from agency.errors import Refusal
from agency.journal.record import Json
from agency.models import Settings

ACTION = "follow_geofile"
MOST_NAMED = 50
#: Two places with one address lie farther apart than this, unless their towns differ.
TWINS_METRES = 100

# The numbers that are plainly on file, in one place. Only the others need a whole verification.
_PLAINLY_ON_FILE = """
SELECT street, wanted.number FROM unnest(%s::bigint[], %s::int[], %s::bool[])
    AS wanted (street, number, by_address), LATERAL (
    SELECT count(*) AS sides, max(side.town) AS town,
        max((lines #>> '{0,0,0}')::float) AS lon, max((lines #>> '{0,0,1}')::float) AS lat
    FROM addressing_segment, LATERAL (
        VALUES (left_from, left_to, "left" ->> 'town'), (right_from, right_to, "right" ->> 'town')
    ) AS side (first, last, town)
    WHERE street_id = street AND low <= wanted.number
        AND wanted.number BETWEEN SYMMETRIC first AND last
        AND wanted.number %% 2 IN (first %% 2, last %% 2)
) AS holding
WHERE CASE WHEN by_address THEN holding.sides <= 1 AND (
    SELECT count(DISTINCT (town, zip)) = 1
        AND coalesce(max(lat) - min(lat) + max(lon) - min(lon), 0) < 0.001
        AND coalesce(
            abs(max(lat) - holding.lat) + abs(max(lon) - holding.lon) < 0.005,
            max(town) IN ('', holding.town),
            true
        )
    FROM addressing_address WHERE street_id = street AND number = wanted.number
) ELSE holding.sides = 1 END
"""


class Placed(NamedTuple):
    id: int
    address: str
    site: str
    lat: float | None
    lon: float | None
    stranded: bool
    review_on: date


@dataclass
class Effects:
    changes: list[Json] = field(default_factory=list)
    #: Those that flagged until now.
    stranded: list[Element] = field(default_factory=list)


class WouldStrand(Refusal):
    """A change by hand that waits until its maker has seen whose flags it stops."""

    def __init__(self, elements: list[Element]) -> None:
        super().__init__(f"This would stop the flags of {counted(len(elements))}.")
        self.elements = elements


def counted(count: int) -> str:
    return f"{count:,} list {'entry' if count == 1 else 'entries'}"


def named(elements: list[Element], actor: Actor) -> list[str]:
    """By list, number and address. Whoever keeps the geofile may not read an entry's text."""
    names = [
        f"{e.list.title if may_see(actor.dept, e.list.flag) else 'Police'} entry {e.pk}"
        f" at {e.place}"
        for e in elements[:MOST_NAMED]
    ]
    return names + [f"{len(elements) - MOST_NAMED:,} more"] * (len(elements) > MOST_NAMED)


def follow_geofile() -> Effects:
    """Call it in the transaction that changed the geofile, before the write lock."""
    live = live_elements(timezone.now()).exclude(site="")
    placed = [Placed(*row) for row in live.values_list(*Placed._fields)]
    if not placed:
        return Effects()
    today = timezone.localdate(timezone=Settings.current().zone)
    with own_index():
        sure, verdicts = _plainly_on_file(placed), cache(meanings)
        news = {
            one.id: (one, values)
            for one in placed
            if (values := _news(one, None if one.id in sure else verdicts(one.address), today))
        }
    effects = Effects()
    if not news:
        return effects
    claim(Element)
    changed = []
    for element in live.filter(pk__in=news).order_by("address", "id"):
        was, values = news[element.pk]
        if (element.address, element.site) == (was.address, was.site):
            effects.changes.append(element.changed_to(values))
            changed.append(element)
            if values.get("stranded"):
                effects.stranded.append(element)
    Element.store(changed)
    return effects


def link_waiting_warrants() -> None:
    """Link up the warrants whose addresses have since come into the geofile."""
    waiting = live_elements(timezone.now()).filter(kind="warrant", building="", elsewhere=False)
    found = {
        key: (text, location)
        for key, text in waiting.exclude(address="").values_list("pk", "address")
        if _on_a_known_street(text) and is_searched(vars(location := locate(text)))
    }
    if not found:
        return
    actor = Actor.system("geofile")
    with transaction.atomic():
        claim(Element)
        linked = [w for w in waiting.filter(pk__in=found) if w.address == found[w.pk][0]]
        for warrant in linked:
            place(warrant, *found[warrant.pk])
        changes = [warrant.changed_to({"changed_at": timezone.now()}) for warrant in linked]
        Element.store(linked)
        enter(actor, "link_warrants", stage(actor, "link_warrants", changes))
    tell_sweepers()


def _on_a_known_street(text: str) -> bool:
    """Most unlinked warrants are out of town, and a failed verification is slow."""
    city = current_city("")
    readings = read_entry(text).readings
    return city is not None and any(city.names.match(reading.street) for reading in readings)


def _plainly_on_file(placed: list[Placed]) -> set[int]:
    if not (city := current_city("")):
        return set()
    streets = {street.name.label: street for street in city.names.streets.values()}
    asked: dict[tuple[int, int, bool], list[int]] = {}
    for one in placed:
        number, _, label = one.address.partition(" ")
        street = streets.get(label)
        if (
            street
            and len(street.ids) == 1
            and not street.zero_line
            and one.site == f"address::{street.key}:{number}"
            and number.isdecimal()
            and number == str(int(number))
            and city.allows(int(number))
        ):
            asked.setdefault((street.ids[0], int(number), street.has_addresses), []).append(one.id)
    if not asked:
        return set()
    with connection.cursor() as cursor:
        cursor.execute(_PLAINLY_ON_FILE, [list(column) for column in zip(*asked, strict=True)])
        found = set(cursor.fetchall())
    return {key for wanted, keys in asked.items() if wanted[:2] in found for key in keys}


def _news(one: Placed, verdicts: list[Location] | None, today: date) -> dict[str, Any]:
    """The columns that have to change. There are no verdicts where the address is plainly sound."""
    values: dict[str, Any] = {"stranded": False}
    if verdicts is not None:
        fitting = list(_fitting(one, verdicts))
        apart = {verdict.site: metres_apart(one, vars(verdict)) for verdict in fitting}
        values["stranded"] = not fitting
        if _undecided(one, fitting):
            values["review_on"] = min(one.review_on, today)
        # With no position to choose by, it goes on flagging each of two like addresses.
        placed = len(fitting) == 1 or None not in apart.values()
        if fitting and placed and not _meant_for_either(one, fitting):
            best = min(fitting, key=lambda v: (v.site != one.site, apart[v.site] or 0))
            if (best.label, best.site) != (one.address, one.site):
                values |= {"address": best.label, "site": best.site}
                values |= {"lat": best.lat, "lon": best.lon}
    return {name: value for name, value in values.items() if getattr(one, name) != value}


def places_to_choose_from(element: Element) -> list[str]:
    """The like addresses that it flags, if there are several. A clerk must say which was meant."""
    if element.ended or not element.site:
        return []
    one = Placed(*(getattr(element, name) for name in Placed._fields))
    fitting = list(_fitting(one, meanings(one.address)))
    return [verdict.label for verdict in fitting] if _undecided(one, fitting) else []


def _undecided(one: Placed, fitting: list[Location]) -> bool:
    return "@" not in one.site and len(fitting) > 1


def _meant_for_either(one: Placed, fitting: list[Location]) -> bool:
    """It may have been entered while near twins, or 0140 and 140, passed for one place."""
    with_zero = f"{one.site}@0{one.address.partition(' ')[0]}"
    twins = (twin for verdict in fitting for twin in verdict.twins)
    return "@" not in one.site and (len(fitting) > 1 or any(t.startswith(with_zero) for t in twins))


def _fitting(one: Placed, verdicts: list[Location]) -> Iterator[Location]:
    """The verdicts that are still the element's own place, and not a namesake of it."""
    # Only an address point can have hidden another town's range when the element was entered.
    at_a_point = any(
        v.kind == "address" and (metres_apart(one, vars(v)) or 0) <= SAME_PLACE_METRES
        for v in verdicts
    )
    for verdict in verdicts:
        if not verdict.verified or building_of(verdict.site) != building_of(one.site):
            continue
        apart, mark = metres_apart(one, vars(verdict)), one.site.partition("@")[2]
        if not mark:
            reach = SAME_PLACE_METRES
        elif "@" not in verdict.site and locate(one.address).verified:
            reach = TWINS_METRES
        else:
            reach = SAME_POINT_METRES
        once_hidden = not mark and verdict.kind == "range" and at_a_point
        if verdict.site == one.site or apart is None or apart <= reach or once_hidden:
            yield verdict
