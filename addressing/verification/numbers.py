"""Verdicts on addresses and hundred blocks."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

from addressing.location import MAX_SUGGESTIONS, Kind, Location
from addressing.rules.directory import KnownStreet
from addressing.rules.entry import Reading
from addressing.verification.index import City
from addressing.verification.spots import Spot, ambiguous, choose, invalid
from addressing.verification.survey import Survey

LOOKALIKES = 12


def _kind(reading: Reading) -> Kind:
    return "block" if reading.block else "address"


def spots_on(survey: Survey, street: KnownStreet, *, block: bool) -> list[Spot]:
    return (survey.blocks if block else survey.addresses)(street, survey.number)


def _wrong_digits(city: City, reading: Reading) -> Location:
    digits = " TO ".join(dict.fromkeys(map(str, (city.digits[0], city.digits[-1]))))
    return invalid(f"HOUSE NUMBER MUST HAVE {digits} DIGITS", kind=_kind(reading))


def judge_number(city: City, reading: Reading, number: int) -> Location | None:
    """None where the street is unknown, or the reading's guess was wrong."""
    if not (matches := city.names.match(reading.street)):
        return None
    guessed = reading.guessed_apt or reading.guessed_town
    if not city.allows(number, block=reading.block):
        return None if guessed else _wrong_digits(city, reading)
    survey = Survey(city, (match.street for match in matches), number)
    held = {
        match: spots
        for match in matches
        if (spots := _as_typed(spots_on(survey, match.street, block=reading.block), reading))
    }
    if all(match.shadowed for match in held):
        named = [match.street for match in matches if not match.shadowed] or survey.streets
        return None if guessed else _no_such_number(city, reading, number, named)
    every = list(chain(*held.values()))
    exact = [spot for match, spots in held.items() if match.exact for spot in spots]
    verdict = choose(exact or every, reading, city.names)
    offered_only = {spot.site for match, spots in held.items() if match.shadowed for spot in spots}
    if verdict and verdict.site in offered_only:
        return ambiguous((spot.choice(reading) for spot in every), verdict.kind)
    if verdict and verdict.verified and exact:
        # BROADWAY has no other name, so it must verify. BROADWAY TER and N BROADWAY are offered.
        own = {match.street.name.undirected for match in held if match.exact}
        others = [
            spot.choice(reading)
            for match, spots in held.items()
            if not match.exact and (not match.shadowed or match.street.name.undirected in own)
            for spot in spots
        ]
        return replace(verdict, suggestions=tuple(others[:MAX_SUGGESTIONS]))
    return verdict


def _as_typed(spots: list[Spot], reading: Reading) -> list[Spot]:
    return [spot for spot in spots if spot.has_zeros_of(reading.zeros)]


def _labels(reading: Reading, spots: Iterable[list[Spot]]) -> Iterator[str]:
    return (spot.choice(reading) for twins in spots for spot in twins)


def _no_such_number(
    city: City, reading: Reading, number: int, named: list[KnownStreet]
) -> Location:
    alike = [s for s in city.names.like(reading.street, LOOKALIKES) if s not in named]
    survey = Survey(city, named + alike, number)
    hundred = number // 100 * 100
    blocks = list(_labels(reading, (survey.blocks(street, hundred) for street in named)))
    beside = [h for h in (hundred - 100, hundred + 100) if h >= 0 and city.allows(h, block=True)]
    bases = {street.name.base for street in named}

    def elsewhere(streets: Iterable[KnownStreet]) -> Iterator[str]:
        return _labels(
            reading, (spots_on(survey, street, block=reading.block) for street in streets)
        )

    suggestions = chain(
        elsewhere(street for street in named if street.zero_line),
        islice(elsewhere(street for street in alike if street.name.base in bases), 2),
        blocks if city.allows(hundred, block=True) else (),
        _labels(
            reading, (survey.addresses(s, n) for s in named if blocks for n in survey.neighbours(s))
        ),
        _labels(reading, (survey.blocks(s, h) for s in named if not blocks for h in beside)),
        elsewhere(street for street in alike if street.name.base not in bases),
    )
    names = {street.name.without_type for street in named}
    name = names.pop() if len(names) == 1 else named[0].name.core
    if blocks:
        zero = "0" if reading.zeros == 1 and named[0].zero_line else ""
        message = f"ADDR. {zero}{number} DOESNT EXIST ON {name}"
    else:
        message = f"100 BLOCK OF {hundred} - INVALID"
    return invalid(message, islice(suggestions, MAX_SUGGESTIONS), _kind(reading))


def unknown_street(city: City, reading: Reading, number: int, guesses: list[str]) -> Location:
    """`guesses` are what is left of the name when a last word is taken for something else."""
    numeric = city.names.lacks_numbered(reading.street)
    message = "NUMERIC STR-NAME INVALID" if numeric else "STREET NAME INVALID"
    if not city.allows(number, block=reading.block):
        return invalid(message, kind=_kind(reading))
    alike = city.names.like(reading.street, LOOKALIKES)
    alike += [street for guess in guesses for street in city.names.like(guess, 2)]
    survey = Survey(city, alike, number)
    holders = _labels(
        reading, (spots_on(survey, street, block=reading.block) for street in survey.streets)
    )
    found = list(islice(holders, MAX_SUGGESTIONS))
    hundred = number // 100 * 100
    if not found and city.allows(hundred, block=True):
        found += _labels(reading, (survey.blocks(street, hundred) for street in survey.streets[:3]))
    return invalid(message, found, _kind(reading))
