"""The answer to a typed location."""

from dataclasses import dataclass, fields
from typing import Any, Literal

Status = Literal["verified", "ambiguous", "invalid"]
Kind = Literal["address", "range", "block", "intersection", "place"]

NO_FLAGS = "--------"
MAX_SUGGESTIONS = 5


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
