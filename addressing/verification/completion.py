"""Type-ahead. Everything offered verifies as it stands, except a bare `street`."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

from addressing import queries
from addressing.rules.entry import MAX_LENGTH, Reading, read_entry
from addressing.rules.typos import Starts
from addressing.rules.words import clean
from addressing.verification import corners, places
from addressing.verification.index import City, current_city
from addressing.verification.numbers import spots_on
from addressing.verification.spots import Spot
from addressing.verification.survey import Survey

MAX_COMPLETIONS = 8
#: How many streets with the typed start are searched for the house number.
MAX_STREETS = 400
_JOINERS = ("&", "@", "/", " AND", " AT")


@dataclass(frozen=True)
class Completion:
    text: str
    kind: str
    hint: str = ""


def complete(text: str, *, city: str = "") -> list[Completion]:
    typed = clean(text[:MAX_LENGTH])
    searched = current_city(clean(city).strip(" -")) if typed else None
    if not searched:
        return []
    readings = [r for r in read_entry(typed).readings if not (r.guessed_apt or r.guessed_town)]
    # Completing `12 MAIN #4` would drop the apartment.
    if any(reading.apt not in ("", "1/2") for reading in readings):
        return []
    crossed = [(reading.street, reading.cross) for reading in readings if reading.cross]
    crossed += [(typed.removesuffix(joiner), "") for joiner in _JOINERS if typed.endswith(joiner)]
    found = chain(
        *(_addresses(searched, r, r.number) for r in readings[:2] if r.number is not None),
        *(_corners(searched, first, second) for first, second in crossed[:3]),
        _names(searched, typed),
    )
    unique: dict[str, Completion] = {}
    for completion in found:
        unique.setdefault(completion.text, completion)
        if len(unique) == MAX_COMPLETIONS:
            break
    return list(unique.values())


def _of(spot: Spot, reading: Reading) -> Completion:
    """A half address keeps its half."""
    label = spot.choice(reading)
    text = label.replace(" ", f" {reading.apt} ", 1) if reading.apt else label
    return Completion(text, spot.kind, " / ".join(spot.towns[:1] or spot.cross_streets))


def _addresses(city: City, reading: Reading, number: int) -> Iterator[Completion]:
    streets = city.names.streets_starting(reading.street, MAX_STREETS)
    if not streets or not city.allows(number, block=reading.block):
        return
    if not reading.block:
        held = queries.streets_with_number((own for s in streets for own in s.ids), number)
        streets = [street for street in streets if held.intersection(street.ids)]
    survey = Survey(city, streets[: 2 * MAX_COMPLETIONS], number)
    for street in survey.streets:
        yield from (_of(s, reading) for s in spots_on(survey, street, block=reading.block))


def _corners(city: City, first: str, second: str) -> Iterator[Completion]:
    if not (firsts := city.names.meant_by(first)):
        return
    meeting = corners.streets_meeting(city, firsts)
    if second:
        own = Starts((street.name.label.replace("-", " ").split(), street) for street in meeting)
        started = own.find(second.replace("-", " ").split(), MAX_COMPLETIONS)
        aliased = set(meeting).intersection(city.names.streets_starting(second, MAX_STREETS))
        meeting = list(dict.fromkeys(started + [s for s in meeting if s in aliased]))
    for spots in corners.corners(city, firsts, meeting[:MAX_COMPLETIONS]).values():
        yield from (Completion(spot.label, spot.kind, " ".join(spot.towns[:1])) for spot in spots)


def _names(city: City, typed: str) -> Iterator[Completion]:
    streets = (
        [] if typed.endswith(_JOINERS[:3]) else city.names.streets_starting(typed, MAX_COMPLETIONS)
    )
    room = max(MAX_COMPLETIONS - len(streets), MAX_COMPLETIONS // 2)
    named = (
        Completion(choice, "place", place.where if choice == place.name else "")
        for place in {p.name: p for p in city.names.places_starting(typed, room)}.values()
        for choice in places.choices(city, [place])
    )
    yield from islice(named, room)
    yield from (Completion(street.name.label, "street") for street in streets)
