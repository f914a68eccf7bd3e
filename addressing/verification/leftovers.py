"""Typed words that the geofile has not accounted for, and that may point to another place."""

from collections.abc import Iterable

from addressing.rules.directory import Directory, KnownStreet
from addressing.rules.entry import Reading
from addressing.rules.towns import may_be_town
from addressing.rules.words import DIRECTIONS, direction_of, words_of


def unexplained(
    reading: Reading, streets: Iterable[KnownStreet], names: Directory, *, has_town: bool
) -> str:
    """The words that are not known to be harmless at a place on these streets, if any."""
    loose = list(reading.loose)
    if reading.town and not has_town:
        town = words_of(reading.town)
        if not may_be_town(reading.town) or _lengthens_the_name(reading, town, names):
            return reading.town
        loose += filter(None, (direction_of(town[:2]) or direction_of(town[:1]),))
    typed = words_of(f"{reading.street} {reading.cross}") if loose else []
    for street in streets:
        for direction in loose:
            if _may_turn(street, direction, typed, names):
                return direction
    return ""


def _lengthens_the_name(reading: Reading, town: list[str], names: Directory) -> bool:
    """`12 CASA, BLANCA` where there is a CASA BLANCA as well as a CASA."""
    last = reading.cross or reading.street
    own = {match.street for match in names.match(last)}
    longer = {f"{last} {' '.join(words)}" for words in (town[:1], town)}
    return any(
        names.places_named(name) or any(match.street not in own for match in names.match(name))
        for name in longer
    )


def _may_turn(street: KnownStreet, direction: str, typed: list[str], names: Directory) -> bool:
    """Whether the direction, had it been typed with the street, would have ruled it out."""
    own = {street.name.pre, street.name.post} - {""}
    if direction in own or own.intersection(map(DIRECTIONS.get, typed)):
        return False
    if any(len(letters) == len(direction) for letters in own):
        return True
    return any(direction in (half.name.pre, half.name.post) for half in names.halves(street))
