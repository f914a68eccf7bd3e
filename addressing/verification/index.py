"""The names and polygons that each process keeps in memory for as long as the geofile stands."""

import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache
from uuid import UUID

from addressing.models import Alias, Place, Street, Zone
from addressing.rules.directory import Directory, KnownPlace, KnownStreet
from addressing.rules.geometry import Outline, Point, moved
from addressing.rules.names import parse_street
from addressing.verification.coverage import Coverage
from agency.codes.zeros import listed_as
from agency.database.sql import execute
from agency.models import Settings

#: A street on the city's edge is drawn on the edge of its polygons, or a hair outside.
EDGE_M = 3
REMEMBERED_STREETS = 2000


class Index:
    def __init__(self, token: UUID | None) -> None:
        self.token = token
        #: Where each street has addresses. It reads nothing until it is asked.
        self.coverage = lru_cache(maxsize=REMEMBERED_STREETS)(Coverage)
        streets, places = defaultdict(list), defaultdict(list)
        for street in Street.objects.order_by("label"):
            name = parse_street(street.label)
            streets[street.city].append(
                KnownStreet(
                    street.key,
                    name,
                    (street.pk,),
                    street.has_addresses,
                    street.has_segments,
                    street.zero_line,
                )
            )
        for p in Place.objects.order_by("name", "street", "number", "digest"):
            places[p.city].append(
                KnownPlace(p.name, p.number, p.street, p.cross, p.apt, p.lon, p.lat, p.zeros)
            )
        aliases = list(Alias.objects.order_by("alias").values_list("alias", "street"))
        self.cities = {
            city: Directory(streets[city], aliases, places[city])
            for city in {"", *streets, *places}
        }
        # Smallest last, so that an enclave wins over the polygon drawn around it.
        zones = Zone.objects.order_by("-area", "digest")
        self._zones = [(Outline(zone.rings), zone.zones) for zone in zones]

    def zones_at(self, point: Point) -> dict[str, str]:
        found: dict[str, str] = {}
        for outline, values in self._zones:
            if outline.holds(point):
                found |= values
        return found

    def zones_near(self, point: Point) -> dict[str, str]:
        corners = [moved(point, x, y) for x in (EDGE_M, -EDGE_M) for y in (EDGE_M, -EDGE_M)]
        return next(filter(None, map(self.zones_at, [point, *corners])), {})


@dataclass(frozen=True)
class City:
    """One city's part of the geofile, and the agency's beats and rule for house numbers."""

    code: str
    index: Index
    names: Directory
    digits: range
    beats: tuple[str, ...]

    def beat(self, filed: str) -> str:
        """With any leading zero that the areas give it and a spreadsheet took away."""
        return filed and (listed_as(filed, self.beats) or filed)

    def allows(self, number: int, *, block: bool = False) -> bool:
        return len(str(number + 99 if block else number)) in self.digits


_index: Index | None = None
_loading = threading.Lock()
_own: ContextVar[Index | None] = ContextVar("own_index", default=None)


@contextmanager
def own_index() -> Iterator[None]:
    """Verify against changes that are not yet committed, and leave dispatch its own index."""
    token = _own.set(Index(None))
    try:
        yield
    finally:
        _own.reset(token)


def keep_current() -> None:
    """Read a changed geofile now, so that no lookup has to, least of all under the write lock."""
    current_city("")


def current_city(code: str) -> City | None:
    """Costs one query, unless the geofile has changed."""
    global _index
    [(token, digits, beats)] = execute(
        """
        SELECT (SELECT token FROM addressing_revision),
               (SELECT ARRAY[min_number_digits, max_number_digits] FROM agency_settings),
               ARRAY(SELECT unnest(beats) FROM agency_area)
        """
    )
    if (index := _own.get()) is None:
        with _loading:
            if _index is None or _index.token != token:
                _index = Index(token)
            index = _index
    fewest, most = digits or (Settings().min_number_digits, Settings().max_number_digits)
    names = index.cities.get(code)
    return City(code, index, names, range(fewest, most + 1), tuple(beats)) if names else None
