"""Verdicts on named places. A place at an address or a corner takes that label and site."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from addressing.location import Location
from addressing.rules.directory import KnownPlace
from addressing.rules.entry import Reading, read_entry
from addressing.rules.geometry import distance
from addressing.rules.words import name_key
from addressing.verification.corners import corners
from addressing.verification.index import City
from addressing.verification.spots import (
    SAME_PLACE_M,
    Spot,
    ambiguous,
    choose,
    invalid,
    narrowed,
    told_apart,
)
from addressing.verification.survey import Survey, address_site

#: How far a park's or an airport's own point may be from its address.
WIDEST_GROUNDS_M = 2000


class Branch(NamedTuple):
    """`choice` is a text that means this branch alone."""

    place: KnownPlace
    spot: Spot
    choice: str


def _on_streets(city: City, place: KnownPlace) -> list[Spot]:
    streets = city.names.meant_by(place.street)
    if place.number is None:
        found = corners(city, streets, city.names.meant_by(place.cross))
        return list({spot.site: spot for spots in found.values() for spot in spots}.values())
    survey = Survey(city, streets, place.number)
    on_file = [
        spot
        for street in streets
        for spot in survey.addresses(street, place.number)
        if spot.has_zeros_of(place.zeros)
    ]
    if (on_file and city.allows(place.number)) or len(streets) != 1:
        return on_file
    # The place's own row vouches for an address that the address file lacks.
    ranged = [s for s in survey.in_range(streets[0], place.number) if s.has_zeros_of(place.zeros)]
    site = address_site(city, streets[0], place.number)
    spots = on_file or ranged or [Spot("place", "", site, None, {})]
    label = f"{place.name}, {place.where}"
    return [
        replace(spot, label=label + spot.label.partition(streets[0].name.label)[2])
        for spot in spots
    ]


def _spots(city: City, place: KnownPlace) -> list[Spot]:
    spots = _on_streets(city, place) if place.street else []
    if place.lon is None or place.lat is None:
        return spots
    point = place.lon, place.lat
    zones = city.index.zones_at(point)
    near = [s for s in spots if s.point and distance(s.point, point) <= SAME_PLACE_M]
    if not near and all(s.point and distance(s.point, point) > WIDEST_GROUNDS_M for s in spots):
        # Either the point is wrong or the address is another town's, so both are offered.
        spots.append(Spot("place", "", f"place:{city.code}:{name_key(place.name)}", None, {}))
    return [
        s if s.point else replace(s, point=point, values=zones | s.values) for s in near or spots
    ]


def _branches(city: City, places: list[KnownPlace]) -> list[Branch]:
    found = [(place, _spots(city, place)) for place in places]
    branches = [
        Branch(place, spot, f"{place.name}, {place.where}" if len(spots) == 1 else spot.label)
        for place, spots in found
        for spot in spots
        if spot.label
    ]
    loose = [(place, spot) for place, spots in found for spot in spots if not spot.label]
    spots = told_apart([replace(spot, label=place.name) for place, spot in loose])
    if branches and len(spots) == 1:
        spots = [replace(spots[0], label=f"{spots[0].label} (NO ADDRESS)", which="NO ADDRESS")]
    branches += [Branch(place, s, s.label) for (place, _), s in zip(loose, spots, strict=True)]
    return list({branch.spot.site: branch for branch in reversed(branches)}.values())[::-1]


def choices(city: City, places: list[KnownPlace]) -> Iterator[str]:
    """For each place's name, the texts that verify: the name itself if it has one branch."""
    for name in dict.fromkeys(place.name for place in places):
        branches = _branches(city, city.names.places_named(name))
        named = city.names.match(name) or any(
            r.number or r.cross for r in read_entry(name).readings
        )
        if len(branches) == 1 and not (named and branches[0].place.where):
            yield name
        else:
            yield from (branch.choice for branch in branches)


def _typed_at(city: City, place: KnownPlace, text: str) -> Iterator[Reading]:
    """The readings of the text that name the place's own address or corner."""
    if name_key(text) == name_key(place.where):
        yield Reading(place.street)
    streets, crosses = (set(city.names.meant_by(name)) for name in (place.street, place.cross))
    for reading in read_entry(text).readings:
        if (
            (reading.number, reading.block) == (place.number, False)
            and streets.intersection(city.names.meant_by(reading.street))
            and (place.number is not None or crosses & set(city.names.meant_by(reading.cross)))
            and (not any(street.zero_line for street in streets) or reading.zeros == place.zeros)
        ):
            yield reading


def judge_place_at(city: City, text: str) -> Location | None:
    """`NAME, 123 MAIN ST`: one branch of a name."""
    name, _, where = text.partition(",")
    named = city.names.places_named(name) if where.strip() else []
    typed: dict[Reading, list[KnownPlace]] = defaultdict(list)
    for place in (place for place in named if place.where):
        for reading in _typed_at(city, place, where):
            typed[reading].append(place)
    for reading, places in typed.items():
        addressed = [b for b in _branches(city, places) if not b.spot.site.startswith("place:")]
        if verdict := _verdict(city, addressed or _branches(city, places), reading):
            return verdict
    return None


def judge_place(city: City, reading: Reading) -> Location | None:
    """None where no place has the name, or the reading's guess was wrong."""
    places = city.names.places_named(reading.street)
    return _verdict(city, _branches(city, places), reading) if places else None


def _verdict(city: City, branches: list[Branch], reading: Reading) -> Location | None:
    if not branches:
        return invalid("THE STREET OF THAT PLACE IS NOT ON FILE", kind="place")
    spots = [branch.spot for branch in branches]
    verdict = choose(spots, reading, city.names)
    if verdict is None:
        return None
    if not verdict.verified:
        left = narrowed(spots, reading) or spots
        offered = (
            replace(b.spot, label=b.choice).choice(reading) for b in branches if b.spot in left
        )
        return ambiguous(offered, "place", verdict.message)
    place, spot, _ = next(branch for branch in branches if branch.spot.site == verdict.site)
    if place.apt:
        spot = replace(spot, apartments={place.apt: {}} | spot.apartments)
    apt = "" if spot.kind == "intersection" else reading.apt or place.apt
    return replace(spot.location(apt), kind="place", place=place.name)
