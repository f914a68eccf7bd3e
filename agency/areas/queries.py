"""Finding areas, and who stands in for an empty one."""

import re
from collections.abc import Iterable, Mapping

from django.db.models import QuerySet

from agency.areas.models import Area, AreaKind
from agency.codes.zeros import listed_as
from agency.database.sql import compiled
from agency.errors import refuse


@compiled
def all_areas() -> QuerySet[Area]:
    return Area.objects.all()


@compiled
def _areas_named(name: str) -> QuerySet[Area]:
    return Area.objects.filter(name=name)


def area_named(name: str) -> Area:
    return _areas_named.first(name) or refuse(f"NO AREA {name}")


def listed_beat(beat: str) -> str:
    """A typed beat as the areas spell it, so that 7 and 07 are one beat in the reports."""
    return listed_as(beat, [name for area in all_areas() for name in area.beats]) or beat


def worked_from(areas: Iterable[Area]) -> list[str]:
    """The names of these areas, and of those that they stand in for."""
    names = {area.name for area in areas}
    return [area.name for area in all_areas() if names.intersection(area.shown_at)]


def cover_for(area: Area, areas: Mapping[str, Area]) -> list[str]:
    """Who acts for an area with no operator: its alternate, else the chief, else every radio.

    The area's own department comes first, but a call is never left with nobody while any
    dispatcher is on.
    """
    if area.staffed:
        return []
    tried = {area.name}
    alternate = areas.get(area.alternate_id or "")
    while alternate and alternate.name not in tried:
        if alternate.staffed:
            return [alternate.name]
        tried.add(alternate.name)
        alternate = areas.get(alternate.alternate_id or "")
    staffed = [other for other in areas.values() if other.staffed]
    akin = [other for other in staffed if not area.dept or other.serves(area.dept)]
    for candidates in (akin, staffed):
        for kind in (AreaKind.CHIEF, AreaKind.RADIO):
            if names := [other.name for other in candidates if other.kind == kind]:
                return names
    return []


def natural_key(name: str) -> list[tuple[int, int, str]]:
    """Sorts 2B3 before 2B10, and 9A1 before 10A1."""
    parts = re.findall(r"[0-9]+|[^0-9]+", name)
    return [(0, int(part), part) if part.isdecimal() else (1, 0, part) for part in parts]
