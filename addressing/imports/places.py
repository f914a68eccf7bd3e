"""Named places: at an address, at an intersection or at a point."""

from dataclasses import replace
from typing import Any

from addressing.actions import changing_geofile
from addressing.imports import columns, strays
from addressing.imports.run import Job, Kind, register
from addressing.imports.storing import merge
from addressing.models import Place
from addressing.rules.words import clean, name_key, words_of
from agency.tables import Field, Row

MAX_NAME = 100
# These mean something else when the name is typed back in.
_UNTYPEABLE = str.maketrans(",/()", "    ")

FIELDS = (
    Field("name", True, "Place Place_Name Landmark LandmkName Common_Name"),
    replace(columns.NUMBER, required=False),
    replace(columns.STREET, required=False),
    Field("cross", False, "Cross_Street"),
    columns.PREFIX,
    columns.APT,
    *columns.POSITION,
    columns.CITY_CODE,
)


class PlaceRow(dict[str, Any]):
    """The row's number is no member, because it must not change the digest."""

    row_number = 0


def read(row: Row) -> PlaceRow:
    name = " ".join(clean(row.text("name", MAX_NAME)).translate(_UNTYPEABLE).split()).strip("- ")
    if not words_of(name):
        raise row.bad("name", "is empty")
    place = PlaceRow(city=columns.city_of(row), key=name_key(name), name=name)
    place.row_number = row.number
    if row.has("number"):
        place["number"], place["apt"] = columns.number_of(row)
        place["street"] = columns.street_of(row).label
        if columns.zeros_of(row) == 1:
            place["zeros"] = 1
    elif row.has("cross"):
        place["street"] = columns.street_of(row).label
        place["cross"] = columns.street_of(row, "cross").label
    if position := columns.position_of(row):
        place["lon"], place["lat"] = position
    elif "street" not in place:
        raise row.bad("number", "is empty, and there is no cross street or lat and lon either")
    return place


def _located(place: PlaceRow) -> tuple[int, tuple[float, float] | None]:
    return place.row_number, (place["lon"], place["lat"]) if "lon" in place else None


def store(job: Job[PlaceRow]) -> None:
    settled = strays.squares_on_file(strays.SEGMENTS, strays.ZONES, strays.ADDRESSES)
    rows = strays.without_strays(job, "lat", settled, _located)
    new = [Place(digest=digest, **place) for digest, place in rows]
    names = {(place.city, place.key) for place in new}
    with changing_geofile():
        on_file = Place.objects.filter(city__in={city for city, _ in names})
        merge(job, on_file, new, lambda old: (old.city, old.key) in names)


register(Kind("places", FIELDS, read, store))
