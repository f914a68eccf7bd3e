"""A place on the ground that a text may mean, and how like places are told apart."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from addressing.location import MAX_SUGGESTIONS, Kind, Location
from addressing.queries import Side
from addressing.rules.directory import Directory, KnownStreet
from addressing.rules.entry import Reading
from addressing.rules.geometry import Point, offset
from addressing.rules.towns import town_key
from addressing.rules.words import name_key
from addressing.verification.index import City
from addressing.verification.leftovers import unexplained
from addressing.verification.lots import SAME_PLACE_M as SAME_PLACE_M

_ZONES = ("rd", "segment", "beat", "fire_box", "fire_district", "geo")


@dataclass(frozen=True)
class Spot:
    """`apartments` maps each one on file to what its own row says; `""` is the building.

    `doors` has the points of those that have their own. `zeros` counts the zeros before the
    number, and is None on a street where they are only padding.
    """

    kind: Kind
    label: str
    site: str
    point: Point | None
    values: dict[str, str]
    towns: tuple[str, ...] = ()
    zips: tuple[str, ...] = ()
    cross_streets: tuple[str, ...] = ()
    apartments: dict[str, dict[str, str]] = field(default_factory=dict)
    which: str = ""
    doors: dict[str, Point] = field(default_factory=dict)
    zones_at: Callable[[Point], dict[str, str]] | None = None
    streets: tuple[KnownStreet, ...] = ()
    zeros: int | None = None
    twins: tuple[str, ...] = ()

    def location(self, apt: str = "") -> Location:
        point = self.doors.get(apt, self.point)
        values = self.values | self._zones_changing_at(point) | self.apartments.get(apt, {})
        zones = {name: values.get(name, "") for name in _ZONES}
        lon, lat = (round(degrees, 6) for degrees in point) if point else (None, None)
        return replace(
            Location("verified", self.kind, self.label, apt, lat=lat, lon=lon, site=self.site),
            message=f"APT {apt} NOT ON FILE" if apt and apt not in self.apartments else "",
            cross_streets=self.cross_streets,
            twins=self.twins,
            use=values.get("use", ""),
            town=self.towns[0] if self.towns else "",
            **zones,  # type: ignore[arg-type]
        )

    def _zones_changing_at(self, door: Point | None) -> dict[str, str]:
        """A large complex may reach into another district."""
        if not (door and self.point and self.zones_at) or door == self.point:
            return {}
        return dict(self.zones_at(door).items() - self.zones_at(self.point).items())

    def has_zeros_of(self, zeros: int) -> bool:
        """Two zeros or more are padding, which leaves both kinds of number open."""
        return self.zeros in (None, zeros) or zeros > 1

    def choice(self, reading: Reading) -> str:
        """The label, with the town and ZIP code where they are not the typed ones."""
        parts: list[str] = []
        if reading.town and town_key(reading.town) not in map(town_key, self.towns):
            parts += self.towns[:1]
        if reading.zip and reading.zip not in self.zips:
            parts += [code for code in self.zips[:1] if len(code) == 5 and code.isdigit()]
        shown = self.label.split(", ")[1:]
        return ", ".join([self.label, *(part for part in parts if part not in shown)])


def values_of(sides: Iterable[Side], name: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(side.values[name] for side in sides if name in side.values))


def cross_streets(
    city: City, side: Side, fraction: float, without: Iterable[int] = ()
) -> tuple[str, ...]:
    """The nearest on either hand, the one toward the low numbers first."""
    skipped = set(without)
    found = [(at, street) for at, street in side.crossings if street not in skipped]
    nearest = [s for at, s in found if at <= fraction][-1:] + [
        s for at, s in found if at > fraction
    ][:1]
    if side.numbers and side.numbers.first > side.numbers.last:
        nearest.reverse()
    streets = (city.names.streets.get(street) for street in nearest)
    return tuple(dict.fromkeys(street.name.label for street in streets if street))


def told_apart(twins: list[Spot]) -> list[Spot]:
    """Spots that share a label get one each, by town, ZIP, cross street or compass."""
    if len(twins) < 2:
        return twins
    for names in ([spot.towns for spot in twins], [spot.zips for spot in twins]):
        every = [town_key(name) for own in names for name in own]
        if all(names) and len(set(every)) == len(every):
            return [
                replace(spot, label=f"{spot.label}, {own[0]}", site=f"{spot.site}@{own[0]}")
                for spot, own in zip(twins, names, strict=True)
            ]
    marks = [_own_cross_street(spot, twins) for spot in twins]
    # An intersection's cross streets depend on which street was named first; its site must not.
    if not all(marks) or twins[0].kind == "intersection":
        marks = _compass(twins)
    shown = int(len({spot.towns[:1] for spot in twins}) > 1)
    return [
        replace(
            spot,
            label=", ".join([f"{spot.label} ({mark})", *spot.towns[:shown]]),
            site=f"{spot.site}@{mark}",
            which=mark,
        )
        for spot, mark in zip(twins, marks, strict=True)
    ]


def with_twins(spots: list[Spot]) -> list[Spot]:
    """A mark in parentheses may pass to another twin at the next import, so it proves nothing."""
    if len(spots) < 2:
        return spots

    def others(spot: Spot) -> Iterable[str]:
        return (s.site for s in spots if s.zeros != spot.zeros or not (s is spot or s.which))

    return [replace(spot, twins=tuple(others(spot))) for spot in spots]


def _own_cross_street(spot: Spot, twins: list[Spot]) -> str:
    shared = {street for twin in twins if twin is not spot for street in twin.cross_streets}
    return next((f"NEAR {street}" for street in spot.cross_streets if street not in shared), "")


def _compass(twins: list[Spot]) -> list[str]:
    points = [spot.point for spot in twins if spot.point]
    if len(points) < len(twins):
        return [f"NO {n}" for n in range(1, len(twins) + 1)]
    offsets = [offset(min(points), point) for point in points]
    spans = [max(metres) - min(metres) for metres in zip(*offsets, strict=True)]
    axis = int(spans[1] > spans[0])
    low, high = (("WEST", "EAST"), ("SOUTH", "NORTH"))[axis]
    between = ["MIDDLE"] if len(twins) == 3 else [f"{n} FROM {low}" for n in range(2, len(twins))]
    order = sorted(range(len(twins)), key=lambda at: offsets[at][axis])
    return [[low, *between, high][order.index(at)] for at in range(len(twins))]


def invalid(message: str, suggestions: Iterable[str] = (), kind: Kind = "address") -> Location:
    best = tuple(dict.fromkeys(suggestions))[:MAX_SUGGESTIONS]
    return Location("invalid", kind, message=message, suggestions=best)


def ambiguous(choices: Iterable[str], kind: Kind, message: str = "") -> Location:
    labels = list(dict.fromkeys(choices))
    message = message or f"{len(labels)} LOCATIONS MATCH - CHOOSE ONE"
    return replace(invalid(message, labels, kind), status="ambiguous")


def narrowed(spots: list[Spot], reading: Reading) -> list[Spot]:
    """Those that the typed town, ZIP and bracket allow. What the geofile lacks is passed over.

    A spot with no town is not chosen merely because the others are in other towns: the typed one
    may be a slip for one of those.
    """
    town, which = town_key(reading.town), name_key(reading.which)
    allowed = [
        spot
        for spot in spots
        if (not (town and spot.towns) or town in map(town_key, spot.towns))
        and (not (reading.zip and spot.zips) or reading.zip in spot.zips)
    ]
    marked = [spot for spot in allowed if which and which in _marks(spot)]
    named = [spot for spot in marked or allowed if town and spot.towns]
    coded = [spot for spot in named or marked or allowed if reading.zip and spot.zips]
    return coded or named or marked or (allowed if len(allowed) == len(spots) else [])


def _marks(spot: Spot) -> set[str]:
    """What may stand in parentheses after it. The mark that tells it from a twin stands alone."""
    near = () if spot.which else (f"NEAR {street}" for street in spot.cross_streets)
    return set(map(name_key, (spot.which, *spot.towns, *spot.zips, *near)))


def _with_the_door(spots: list[Spot], apt: str) -> list[Spot]:
    """The parts of one wide complex are told apart by the apartment that was typed."""
    having = [spot for spot in spots if apt in spot.apartments]
    one_complex = (
        len({(spot.site.partition("@")[0], spot.zeros, spot.towns, spot.zips) for spot in spots})
        == 1
        and all(spot.apartments for spot in spots)
        and sum("" in spot.apartments for spot in spots) < 2
    )
    return having if one_complex and len(having) == 1 and apt in having[0].doors else spots


def choose(spots: list[Spot], reading: Reading, names: Directory | None = None) -> Location | None:
    """The verdict among the spots that fit. None where the reading's guess was wrong."""
    left = narrowed(spots, reading)
    if reading.guessed_apt and not any(reading.apt in spot.apartments for spot in left or spots):
        return None
    if reading.guessed_town and not any(spot.towns for spot in left):
        return None
    if not left:
        town = reading.town and not narrowed(spots, replace(reading, zip=""))
        message = f"{'TOWN' if town else 'ZIP'} DOES NOT MATCH - CHECK AND CHOOSE"
        return ambiguous((spot.choice(reading) for spot in spots), spots[0].kind, message)
    if len(left) > 1 and reading.apt:
        left = _with_the_door(left, reading.apt)
    if len(left) > 1:
        return ambiguous((spot.label for spot in left), left[0].kind)
    [spot] = left
    if reading.which and name_key(reading.which) not in _marks(spot):
        words = reading.which
    else:
        words = unexplained(reading, spot.streets, names or Directory(), has_town=bool(spot.towns))
    if words:
        return ambiguous([spot.label], spot.kind, f"{words} NOT UNDERSTOOD - CHECK AND CHOOSE")
    return spot.location(reading.apt if spot.kind in ("address", "range") else "")
