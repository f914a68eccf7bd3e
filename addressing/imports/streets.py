"""Centerlines, with the number ranges and zone values of each side."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import chain
from typing import NamedTuple

import shapely

from addressing.actions import changing_geofile
from addressing.imports import columns, strays, traffic
from addressing.imports.network import derive_network
from addressing.imports.run import Job, Kind, PassedOver, register
from addressing.imports.storing import (
    StreetNames,
    analyze,
    facts_of,
    merge,
    note_zeros,
    settle_streets,
)
from addressing.models import Crossing, Segment, Street
from addressing.rules.geometry import along, project
from addressing.rules.names import StreetName
from addressing.rules.ranges import Range
from agency.tables import GEOMETRY, Field, Row

SAME_LINE_M = 5
SAME_BLOCK_M = 100

_SIDES = ("left", "right")
_ARTERIAL = re.compile(r"S1[12]00|PRIMARY|SECONDARY|.*(ARTERIAL|HIGHWAY|FREEWAY|MAJOR).*")
# Census feature classes: roads begin with S.
_CENSUS_ROAD = re.compile(r"S[0-9]{4}")
_NOT_A_ROAD = re.compile(r"[A-RT-Z][0-9]{4}")


def _sided(name: str, spellings: str) -> Iterator[Field]:
    """`*` in a spelling stands for the side, as a letter or a word."""
    for side in _SIDES:
        tiers = (f"{t.replace('*', side[0])} {t.replace('*', side)}" for t in spellings.split("|"))
        yield Field(f"{side}_{name}", False, "|".join(tiers))


def _range_end(end: str, short: str, extreme: str) -> Iterator[Field]:
    usual = f"*_{end} {end}_* *{end}Add *{end}HN *_{end[0]}_Add {end}Addr_* *_Add_{end}"
    rarer = f"{end}Add_* {short}Add* Add_{end}_* Addr_{end}_* *_{end[0]}_Addr *_{end}_Address"
    return _sided(end.lower(), f"{usual} *_{end}_Addr | {rarer} | *_{extreme} {extreme}_*")


FIELDS = (
    columns.STREET,
    *_range_end("From", "Fr", "Low"),
    *_range_end("To", "To", "High"),
    *_sided("prefix", "AdNumPre_*"),
    *_sided("parity", "Parity_* *_Parity"),
    Field("town", False, "City"),
    Field("zip", False, "Zip_Code"),
    *_sided("town", "Town_* City_* *_City | PostComm_* | IncMuni_*"),
    *_sided("zip", "Zip_* *_Zip | PostCode_* Zip_Code_*"),
    columns.CITY_CODE,
    *columns.ZONE_FIELDS,
    *(field for zone in columns.DISTRICTS for field in _sided(zone.name, f"{zone.name}_*")),
    Field("road_class", False, "MTFCC Road_MTFCC"),
    *traffic.FIELDS,
    columns.SHAPE,
)


class SegmentRow(NamedTuple):
    city: str
    name: StreetName
    ranges: tuple[Range | None, ...]
    lettered: int
    sides: tuple[dict[str, str], ...]
    arterial: bool
    lines: list[list[list[float]]]
    one_way: str
    speed: int | None
    not_understood: tuple[str, ...]
    zeros: int = 0
    row_number: int = 0

    def __repr__(self) -> str:
        return facts_of(self, zeros=self.zeros == 1 and not self.lines)


def read(row: Row) -> SegmentRow:
    road_class, shape = row.code("road_class"), row.shape(GEOMETRY)
    is_line = shape is None or isinstance(shape, shapely.LineString | shapely.MultiLineString)
    if not row.has("street") or not is_line or _NOT_A_ROAD.fullmatch(road_class):
        raise PassedOver("not named roads")
    if shape is None and row.code("street") in ("TOTAL", "TOTALS", "GRAND TOTAL"):
        raise PassedOver("not named roads")
    lettered = [side for side in _SIDES if _lettered(row, side, road_class)]
    parts = [shape] if isinstance(shape, shapely.LineString) else shapely.get_parts(shape)
    one_way, speed, not_understood = traffic.traffic_of(row)
    ranges = tuple(None if side in lettered else _range(row, side) for side in _SIDES)
    return SegmentRow(
        city=columns.city_of(row),
        name=columns.street_of(row),
        ranges=ranges,
        lettered=len(lettered),
        sides=tuple(_side(row, side) for side in _SIDES),
        arterial=bool(_ARTERIAL.fullmatch(road_class)),
        lines=[line for part in parts if (line := shapely.get_coordinates(part).round(7).tolist())],
        one_way=one_way,
        speed=speed,
        not_understood=not_understood,
        zeros=_zeros(row, ranges),
        row_number=row.number,
    )


def _zeros(row: Row, ranges: tuple[Range | None, ...]) -> int:
    """How many leading zeros the segment's highest house number has."""
    ends = [
        (number, columns.zeros_of(row, f"{side}_{end}"))
        for side, numbers in zip(_SIDES, ranges, strict=True)
        for end, number in zip(("from", "to"), numbers or (), strict=False)
    ]
    return max(ends, default=(0, 0))[1]


def _lettered(row: Row, side: str, road_class: str) -> bool:
    """Whether it has a NENA prefix or a Census range such as H1 to H99, which cannot be held."""
    ends = (row.code(f"{side}_{end}") for end in ("from", "to"))
    return row.has(f"{side}_prefix") or bool(
        _CENSUS_ROAD.fullmatch(road_class) and any(re.search("[A-Z]|[0-9]-", end) for end in ends)
    )


def _range(row: Row, side: str) -> Range | None:
    fields = (f"{side}_from", f"{side}_to")
    for field in fields:
        columns.refuse_compound(row, field)
    ends = [row.integer(field) for field in fields]
    if all(end in (None, 0, -1) for end in ends):
        return None
    numbers = []
    for field, end in zip(fields, ends, strict=True):
        if end is None or end < 0:
            problem = "is empty" if end is None else f"is {end}"
            raise row.bad(field, f"{problem}, so the range has only one end")
        numbers.append(end)
    found = Range(*numbers)
    if row.code(f"{side}_parity") not in ("B", "BOTH") or found.mixed or found.low == found.high:
        return found
    # A range holds both when its ends differ in parity: 101 to 199 becomes 100 to 199.
    widened = Range(found.low - found.low % 2, found.high | 1)
    return widened if found.first < found.last else Range(widened.last, widened.first)


def _side(row: Row, side: str) -> dict[str, str]:
    values = columns.zone_values(row)
    for zone in columns.DISTRICTS:
        if own := row.code(f"{side}_{zone.name}", columns.MAX_CODE):
            values[zone.name] = own
    values["town"] = columns.plain_name(row.text(f"{side}_town") or row.text("town"))
    values["zip"] = columns.zip_of(row, f"{side}_zip") or columns.zip_of(row, "zip")
    return {name: value for name, value in values.items() if value}


def store(job: Job[SegmentRow]) -> None:
    with changing_geofile():
        # In two steps, so that the file's rows have left memory before the network is worked out.
        cities = _store_segments(job)
        analyze(Street, Segment)
        for city in cities:
            derive_network(city)
        analyze(Crossing)
        settle_streets(job)


def _store_segments(job: Job[SegmentRow]) -> list[str]:
    """Returns the cities that the file names."""
    on_file = set() if job.replace else strays.squares_on_file(strays.SEGMENTS)
    rows = strays.without_strays(
        job, GEOMETRY, on_file, lambda row: (row.row_number, row.lines[0][0] if row.lines else None)
    )
    if not any(any(row.ranges) for _, row in rows):
        job.report.warnings.append(
            "No segment has house numbers. If the file has ranges, --map left_from, left_to, "
            "right_from and right_to."
        )
    if lettered := sum(row.lettered for _, row in rows):
        job.report.warnings.append(f"Left out {lettered} ranges with letters or hyphens in them.")
    if unknown := Counter(value for _, row in rows for value in row.not_understood):
        examples = ", ".join(value for value, _ in unknown.most_common(5))
        job.report.warnings.append(
            f"Left out {unknown.total()} directions or speeds that are not understood: "
            f"{examples}. Translate them with --value."
        )
    names = StreetNames(centerlines=True)
    for _, row in rows:
        names.add(row.city, row.name)
    ids = names.save()
    new = [_segment(digest, ids[row.city, row.name.key], row) for digest, row in rows]
    by_street, by_start = defaultdict(list), defaultdict(list)
    for segment in new:
        by_street[segment.street_id].append(segment)
        by_start[segment.street_id, segment.low].append(segment)

    def superseded(old: Segment) -> bool:
        """The likeliest come first: a long street has hundreds of segments."""
        others = chain(by_start[old.street_id, old.low], by_street[old.street_id])
        return any(_same_stretch(old, other) for other in others)

    merge(job, Segment.objects.filter(street__city__in=names.cities), new, superseded)
    note_zeros(Segment, new)
    return names.cities


def _segment(digest: int, street: int, row: SegmentRow) -> Segment:
    (left_from, left_to), (right_from, right_to) = (ends or (None, None) for ends in row.ranges)
    numbers = [number for ends in row.ranges for number in ends or ()]
    return Segment(
        digest=digest,
        street_id=street,
        left_from=left_from,
        left_to=left_to,
        right_from=right_from,
        right_to=right_to,
        low=min(numbers, default=None),
        high=max(numbers, default=None),
        left=row.sides[0],
        right=row.sides[1],
        lines=row.lines,
        arterial=row.arterial,
        one_way=row.one_way,
        speed=row.speed,
        zeros=row.zeros,
    )


def _same_stretch(old: Segment, new: Segment) -> bool:
    """Whether two segments of one street are versions of each other: redrawn, split or joined."""
    overlap = max(old.low or 0, new.low or 0) < min(old.high or 0, new.high or 0)
    same_numbers = overlap or (old.low is not None and (old.low, old.high) == (new.low, new.high))
    pairs = [(old.left.get(name), new.left.get(name)) for name in ("town", "zip")]
    elsewhere = any(a and b and a != b for a, b in pairs)
    if not (old.lines and new.lines):
        other_kind = old.zeros != new.zeros and old.street.zero_line
        return (same_numbers or old.low == new.low) and not (elsewhere or other_kind)
    middles = along(old.lines, 0.5), along(new.lines, 0.5)
    apart = min(project(new.lines, middles[0])[0], project(old.lines, middles[1])[0])
    if apart < SAME_LINE_M:
        return True
    return same_numbers and apart < SAME_BLOCK_M and old.zeros == new.zeros and not elsewhere


def _suits(fields: Collection[str], shape: str) -> bool:
    return shape == "line" or (not shape and any(f"{side}_from" in fields for side in _SIDES))


register(Kind("streets", FIELDS, read, store, suits=_suits))
