"""What follows from the centerlines: intersections, cross streets and geo-references."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import orjson
import shapely
from django.db import connection
from shapely import MultiLineString

from addressing.imports.georeference import georeferences
from addressing.imports.storing import copy_into
from addressing.models import Crossing, Segment, Street
from addressing.rules.geometry import TOUCHING_M, metres_a_degree
from addressing.rules.names import StreetName, parse_street

MOST_HOPS = 30
#: Lines whose meetings are in memory at once.
_BATCH = 5000

Meeting = tuple[int, int, list[float], float, float]


@dataclass(slots=True)
class Piece:
    """A segment's meetings, as (fraction along, id of the other street).

    `continuations` maps an end, 0 or 1, to the street's next segment and the end that it enters.
    """

    pk: int
    street: int
    order: tuple[float, float, int]
    meetings: list[tuple[float, int]] = field(default_factory=list)
    continuations: dict[int, tuple[int, int]] = field(default_factory=dict)


def derive_network(city: str) -> None:
    Crossing.objects.filter(street__city=city).delete()
    drawn = Segment.objects.filter(street__city=city).exclude(lines=[]).order_by("digest")
    rows = drawn.values_list("pk", "street_id", "low", "high", "digest", "arterial", "lines")
    pieces, arterials, shapes = [], [], []
    for pk, street, low, high, digest, arterial, parts in rows.iterator():
        pieces.append(Piece(pk, street, (math.inf if low is None else low, high or 0, digest)))
        arterials.append(arterial)
        shapes.append(shapely.linestrings(*parts) if len(parts) == 1 else MultiLineString(parts))
    if not pieces:
        return
    labels = Street.objects.filter(city=city).values_list("pk", "label")
    names = {pk: parse_street(label) for pk, label in labels}
    degrees = np.array(shapes)
    _, south, _, north = shapely.total_bounds(degrees)
    scale = np.array(metres_a_degree((south + north) / 2))
    lines = shapely.transform(degrees, lambda points: points * scale)

    junctions: dict[tuple[int, int], list[tuple[list[float], int]]] = defaultdict(list)
    for at, other, point, fraction, other_fraction in _meetings(lines):
        piece = pieces[at]
        if piece.street == pieces[other].street:
            piece.continuations[round(fraction)] = (other, round(other_fraction))
        else:
            piece.meetings.append((round(fraction, 4), pieces[other].street))
            _note_junction(junctions[piece.street, pieces[other].street], point, at, pieces)
    corners = [(pair, point, at) for pair, found in junctions.items() for point, at in found]
    middles = shapely.line_interpolate_point(lines, 0.5, normalized=True)
    references = georeferences(
        lines,
        [names[piece.street] for piece in pieces],
        arterials,
        np.append(middles, shapely.points(np.reshape([point for _, point, _ in corners], (-1, 2)))),
        np.array([*range(len(pieces)), *(at for _, _, at in corners)]),
    )
    copy_into(
        Crossing._meta.db_table,
        ("street_id", "other_id", "segment_id", "lon", "lat", "derived_geo"),
        (
            (*pair, pieces[at].pk, round(x / scale[0], 7), round(y / scale[1], 7), geo)
            for (pair, (x, y), at), geo in zip(corners, references[len(pieces) :], strict=True)
        ),
    )
    crossings = [_cross_streets(pieces, piece, names) for piece in pieces]
    _save([piece.pk for piece in pieces], crossings, references[: len(pieces)])


def _cross_streets(
    pieces: list[Piece], piece: Piece, names: dict[int, StreetName]
) -> list[tuple[float, int]]:
    def crosses(meeting: tuple[float, int]) -> bool:
        return names[meeting[1]].undirected != names[piece.street].undirected

    found = set(filter(crosses, piece.meetings))
    for end, beyond in ((0, -1.0), (1, 2.0)):
        if further := next(filter(crosses, _meetings_beyond(pieces, piece, end, found)), None):
            found.add((beyond, further[1]))
    return sorted(found, key=lambda meeting: (meeting[0], names[meeting[1]].label))


def _meetings(lines: Any) -> Iterator[Meeting]:
    """Each pair of lines that meet, both ways round, with where and how far along each.

    Lines that cross with no shared point meet too: many files are not split at their
    junctions, and callers name a bridge by the two roads.
    """
    tree = shapely.STRtree(lines)
    for start in range(0, len(lines), _BATCH):
        first, second = tree.query(lines[start : start + _BATCH], "dwithin", TOUCHING_M)
        first += start
        yield from _meetings_of(lines, first[first != second], second[first != second])


def _meetings_of(lines: Any, first: Any, second: Any) -> Iterator[Meeting]:
    shared = shapely.intersection(lines[first], lines[second])
    apart = shapely.is_empty(shared)
    gaps = shapely.shortest_line(lines[first[apart]], lines[second[apart]])
    shared[apart] = shapely.centroid(gaps)
    # Two names for one stretch of road meet where the stretch begins and ends.
    stretches = shapely.get_type_id(shared) == shapely.GeometryType.MULTILINESTRING
    shared[stretches] = shapely.boundary(shared[stretches])
    places, pairs = shapely.get_coordinates(shared, return_index=True)
    points, first, second = shapely.points(places), first[pairs], second[pairs]
    fractions = [
        np.nan_to_num(shapely.line_locate_point(lines[side], points, normalized=True)).tolist()
        for side in (first, second)
    ]
    return zip(first.tolist(), second.tolist(), places.tolist(), *fractions, strict=True)


def _note_junction(
    found: list[tuple[list[float], int]], point: list[float], at: int, pieces: list[Piece]
) -> None:
    """Keeps the lowest-numbered segment at each place."""
    for place, (known, lowest) in enumerate(found):
        if math.dist(known, point) <= 2 * TOUCHING_M:
            if pieces[at].order < pieces[lowest].order:
                found[place] = (point, at)
            return
    found.append((point, at))


def _meetings_beyond(
    pieces: list[Piece], piece: Piece, end: int, known: set[tuple[float, int]]
) -> Iterator[tuple[float, int]]:
    """Walks on along the street from one end of a segment, past the streets that it meets."""
    start, passed = piece, {street for _, street in known}
    for _ in range(MOST_HOPS):
        if end not in piece.continuations:
            return
        following, entered = piece.continuations[end]
        piece, end = pieces[following], 1 - entered
        if piece is start:
            return
        ahead = [meeting for meeting in piece.meetings if meeting[1] not in passed]
        yield from sorted(ahead, key=lambda meeting: meeting[0], reverse=bool(entered))


def _save(ids: list[int], crossings: list[Any], references: list[str]) -> None:
    with connection.cursor() as cursor:
        cursor.execute(
            """
            UPDATE addressing_segment SET crossings = new.crossings, derived_geo = new.geo
            FROM unnest(%s::bigint[], %s::jsonb[], %s::text[]) AS new (id, crossings, geo)
            WHERE addressing_segment.id = new.id
              AND (addressing_segment.crossings, derived_geo) <> (new.crossings, new.geo)
            """,
            [ids, [orjson.dumps(found).decode() for found in crossings], references],
        )
