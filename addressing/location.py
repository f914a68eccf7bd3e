"""The answer to a typed location."""

from dataclasses import dataclass, fields
from typing import Annotated, Any, Literal, NotRequired, TypedDict

Status = Literal["verified", "ambiguous", "invalid"]
Kind = Literal["address", "range", "block", "intersection", "place"]

NO_FLAGS = "--------"
MAX_SUGGESTIONS = 5


class LocationJson(TypedDict):
    """A verdict on a location, as the API gives it."""

    status: Status
    kind: Kind
    label: Annotated[str, "Can be typed back in. It has no apartment."]
    apt: str
    rd: Annotated[str, "Reporting district"]
    segment: str
    beat: str
    fire_box: str
    fire_district: str
    geo: Annotated[str, "Blocks and bearings from the nearest arterials"]
    lat: float | None
    lon: float | None
    flags: Annotated[str, "In the order WMGECSNH, with - for no hit"]
    lists_searched: bool
    advice: Annotated[str, "STAGE FOR POLICE, for fire staff"]
    message: Annotated[str, "The error or warning for line 1"]
    suggestions: list[str]
    cross_streets: list[str]
    place: Annotated[str, "The name, where a place or a firm was typed"]
    use: str
    town: str
    dept: str
    city: Annotated[str, "A joint-powers city's code"]
    site: Annotated[str, "The same for every way of typing one building, block or intersection"]
    #: An event stored by the first release lacks it.
    twins: NotRequired[Annotated[list[str], "Sites of the same address elsewhere"]]


@dataclass(frozen=True)
class Location:
    """A verdict, and what the geofile knows of the place where it is `verified`.

    `site` names the building, block or intersection, however it was typed and whichever
    apartment was given. Where the geofile holds one address in two places, what tells them
    apart follows an `@`; the part before it does not change when a twin comes or goes. `twins`
    has the sites of that address that a town, ZIP code or leading zero shows to be other places.
    """

    status: Status = "invalid"
    kind: Kind = "address"
    label: str = ""
    apt: str = ""
    rd: str = ""
    segment: str = ""
    beat: str = ""
    fire_box: str = ""
    fire_district: str = ""
    geo: str = ""
    lat: float | None = None
    lon: float | None = None
    flags: str = NO_FLAGS
    lists_searched: bool = False
    message: str = ""
    suggestions: tuple[str, ...] = ()
    cross_streets: tuple[str, ...] = ()
    place: str = ""
    use: str = ""
    town: str = ""
    dept: str = "P"
    city: str = ""
    site: str = ""
    twins: tuple[str, ...] = ()

    @property
    def verified(self) -> bool:
        return self.status == "verified"

    def as_json(self) -> dict[str, Any]:
        members = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: list(v) if isinstance(v, tuple) else v for name, v in members.items()}
