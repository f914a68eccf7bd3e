"""Verdicts on intersections."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from addressing import queries
from addressing.location import MAX_SUGGESTIONS, Location
from addressing.queries import CrossingRow
from addressing.rules.directory import KnownStreet
from addressing.rules.entry import Reading
from addressing.rules.geometry import centre, clusters, distance, project
from addressing.verification.index import City
from addressing.verification.spots import (
    Spot,
    ambiguous,
    choose,
    cross_streets,
    invalid,
    told_apart,
    values_of,
)

SAME_CORNER_M = 100
LOOKALIKES = 8
FIRST_INVALID = "FIRST INTERSECT STR-NAME INVALID"
SECOND_INVALID = "SECOND INTERSECT STR-NAME INVALID"

Pair = tuple[KnownStreet, KnownStreet]


def _ids(streets: Iterable[KnownStreet]) -> set[int]:
    return {own for street in streets for own in street.ids}


def corners(
    city: City, firsts: list[KnownStreet], seconds: list[KnownStreet]
) -> dict[Pair, list[Spot]]:
    """Where each pair meets, in the order given.

    Both halves of each street are read, because N MAIN & ELM and S MAIN & ELM are often one
    corner, and must then be one site.
    """
    if not (firsts and seconds):
        return {}
    names = city.names
    ids = [_ids(half for s in streets for half in names.halves(s)) for streets in (firsts, seconds)]
    families: dict[tuple[str, ...], list[tuple[Pair, CrossingRow]]] = defaultdict(list)
    for row in queries.crossings_of(*ids):
        pair = names.streets[row.street], names.streets[row.other]
        families[tuple(street.name.undirected for street in pair)].append((pair, row))
    found: dict[Pair, list[Spot]] = defaultdict(list)
    for family in families.values():
        places = clusters(
            family,
            lambda group, new: all(
                distance(r.point, new[1].point) <= SAME_CORNER_M for _, r in group
            ),
        )
        for place in places:
            keys = min(sorted(street.key for street in pair) for pair, _ in place)
            site = f"corner:{city.code}:{'&'.join(keys)}"
            for pair in {pair for pair, _ in place if pair[0] in firsts and pair[1] in seconds}:
                rows = [row for own, row in place if own == pair]
                found[pair].append(_spot(city, pair, site, rows))
    ordered = sorted(found, key=lambda p: (firsts.index(p[0]), seconds.index(p[1])))
    return {pair: told_apart(found[pair]) for pair in ordered}


def _spot(city: City, pair: Pair, site: str, rows: list[CrossingRow]) -> Spot:
    point = centre([row.point for row in rows])
    sides = [side for row in rows for side in row.sides]
    side = min(sides, key=lambda side: side.numbers.low if side.numbers else float("inf"))
    return Spot(
        kind="intersection",
        label=" & ".join(street.name.label for street in pair),
        site=site,
        point=point,
        values=side.values | city.index.zones_near(point),
        towns=values_of(sides, "town"),
        zips=values_of(sides, "zip"),
        cross_streets=cross_streets(city, side, project(side.lines, point)[1], pair[1].ids),
        streets=pair,
    )


def labels(found: dict[Pair, list[Spot]], reading: Reading | None = None) -> list[str]:
    spots = (spot for twins in found.values() for spot in twins)
    return [spot.choice(reading) if reading else spot.label for spot in spots]


def streets_meeting(city: City, streets: list[KnownStreet]) -> list[KnownStreet]:
    met = (city.names.streets.get(own) for own in queries.streets_meeting(_ids(streets)))
    return sorted({street for street in met if street}, key=lambda street: street.name.label)


def judge_corner(city: City, reading: Reading) -> Location | None:
    """None where either street is unknown, or the reading's guess was wrong."""
    firsts, seconds = city.names.match(reading.street), city.names.match(reading.cross)
    if not (firsts and seconds):
        return None
    found = corners(city, [m.street for m in firsts], [m.street for m in seconds])
    for at, matches in enumerate((firsts, seconds)):
        exact = {match.street for match in matches if match.exact}
        found = {pair: s for pair, s in found.items() if pair[at] in exact} or found
    open_firsts, open_seconds = (
        {m.street for m in ms if not m.shadowed} for ms in (firsts, seconds)
    )
    if not any(a in open_firsts and b in open_seconds for a, b in found):
        return None if reading.guessed_town else no_such_corner(city, reading)
    spots: list[Spot] = []
    for spot in (spot for twins in found.values() for spot in twins):
        if not any(_same_corner(spot, other) for other in spots):
            spots.append(spot)
    verdict = choose(spots, replace(reading, apt=""), city.names)
    meant = {
        s.site
        for (a, b), twins in found.items()
        if a in open_firsts and b in open_seconds
        for s in twins
    }
    if verdict and verdict.verified and verdict.site not in meant:
        return ambiguous(labels(found, reading), "intersection")
    return verdict


def _same_corner(a: Spot, b: Spot) -> bool:
    """The same two streets but for their directions, at the same place."""
    same_streets = a.site.partition("@")[0] == b.site.partition("@")[0]
    near = a.point and b.point and distance(a.point, b.point) <= SAME_CORNER_M
    return same_streets and bool(near) and (a.label.split(" (")[0] != b.label.split(" (")[0])


def no_such_corner(city: City, reading: Reading) -> Location:
    names = city.names
    texts = reading.street, reading.cross
    known = [[match.street for match in names.match(text)] for text in texts]
    alike = [
        list(dict.fromkeys(streets + names.like(text, LOOKALIKES)))
        for streets, text in zip(known, texts, strict=True)
    ]
    found = corners(city, *alike)
    best = sorted(found, key=lambda pair: alike[0].index(pair[0]) + alike[1].index(pair[1]))
    unknown = next((text for text, streets in zip(texts, known, strict=True) if not streets), "")
    if unknown and names.lacks_numbered(unknown):
        message = "NUMERIC STR-NAME INVALID"
    else:
        message = SECOND_INVALID if known[0] else FIRST_INVALID
    return invalid(message, labels({pair: found[pair] for pair in best}, reading), "intersection")


def corners_of(city: City, streets: list[KnownStreet]) -> list[str]:
    """A few of the streets' intersections, for a name that was typed alone."""
    return labels(corners(city, streets, streets_meeting(city, streets)[:MAX_SUGGESTIONS]))
