"""From typed text to a verdict."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, islice

from addressing.location import MAX_SUGGESTIONS, Location
from addressing.rules.compound import COMPOUND, plain_numbers
from addressing.rules.entry import MAX_LENGTH, Reading, read_entry
from addressing.rules.words import clean, words_of
from addressing.verification import corners, numbers, places
from addressing.verification.index import City, current_city
from addressing.verification.spots import ambiguous, invalid
from agency.models import Dept

_COMPOUND_ADDRESS = re.compile(rf"(?P<number>{COMPOUND.pattern})[ ,/-]+(?P<rest>\w.*)")


def locate(text: str, *, dept: str = "P", city: str = "") -> Location:
    """A DPT or CITY box in a mask line wins over the arguments. Any text gets a verdict."""
    dept, city = clean(dept) or Dept.POLICE.value, clean(city).strip(" -")
    if len(text.strip()) > MAX_LENGTH:
        return replace(invalid(f"LOCATION IS OVER {MAX_LENGTH} CHARACTERS"), dept=dept)
    entry = read_entry(text)
    code = entry.city or city
    if (entry.dept or dept) not in Dept.values:
        return invalid("DPT MUST BE P, F OR C")
    dept = entry.dept or dept
    if not (searched := current_city(code)):
        return replace(invalid(f"CITY CODE {code} INVALID"), dept=dept)
    if code and dept == Dept.POLICE:
        return replace(invalid("A CITY CODE NEEDS DPT F OR C"), dept=dept)
    verdict = places.judge_place_at(searched, clean(text)) or _judge(searched, entry.readings, text)
    if verdict.status == "invalid":
        verdict = _compound_number(searched, text) or verdict
    if not verdict.verified:
        verdict = replace(verdict, rd=entry.rd[:20])
    elif code:
        verdict = replace(verdict, beat="")  # another city's beat would route to one of ours
    else:
        verdict = replace(verdict, beat=searched.beat(verdict.beat))
    return replace(verdict, dept=dept, city=code, place=entry.firm or verdict.place)


def meanings(text: str) -> list[Location]:
    """The verdict, or that of each choice where it is ambiguous."""
    verdict = locate(text)
    return list(map(locate, verdict.suggestions)) if verdict.status == "ambiguous" else [verdict]


def _compound_number(city: City, text: str) -> Location | None:
    """Names the number as the fault where what follows it is a street."""
    if not (found := _COMPOUND_ADDRESS.fullmatch(" ".join(text.upper().split()))):
        return None
    between = "/" if "/" in found["rest"] else " "
    plain = [f"{number}{between}{found['rest']}" for number in plain_numbers(found)]
    tries = [(read_entry(line).readings, line) for line in plain]
    if not any(r.number is not None and city.names.match(r.street) for r in tries[0][0]):
        return None
    verdicts = (_judge(city, *entry) for entry in tries)
    offered = (choice for v in verdicts if v.status != "invalid" for choice in _choices(v))
    return invalid(f"HOUSE NUMBER {found['number']} IS NOT ONE WHOLE NUMBER", offered)


def _first(verdicts: Iterable[Location | None]) -> Location | None:
    return next(filter(None, verdicts), None)


def _judge(city: City, readings: tuple[Reading, ...], text: str) -> Location:
    """The text is tried as an address, a corner and a place. If two fit, neither is chosen."""
    numbered = [(r, r.number) for r in readings if r.number is not None]
    crossed = [reading for reading in readings if reading.cross]
    bare = [reading for reading in readings if reading.number is None and not reading.cross]
    tried = (
        _first(numbers.judge_number(city, *reading) for reading in numbered),
        _first(corners.judge_corner(city, reading) for reading in crossed),
        _first(places.judge_place(city, reading) for reading in bare),
    )
    verdicts = [verdict for verdict in tried if verdict]
    fitting = [verdict for verdict in verdicts if verdict.status != "invalid"]
    if not fitting:
        return verdicts[0] if verdicts else _unknown(city, numbered, crossed, bare)
    for verdict in fitting:
        if verdict.verified and verdict.label == clean(text):
            return verdict
    if len(fitting) == 1 or all(v.verified and v.site == fitting[0].site for v in fitting):
        return fitting[0]
    return ambiguous(chain(*map(_choices, fitting)), fitting[0].kind)


def _choices(verdict: Location) -> tuple[str, ...]:
    return (verdict.label,) if verdict.verified else verdict.suggestions


def _plainest(readings: list[Reading]) -> Reading:
    """The reading with everything removed that is surely no part of a name."""
    sure = [r for r in readings if not (r.guessed_apt or r.guessed_town)] or readings
    return min(sure, key=lambda reading: len(reading.street) + len(reading.cross))


def _unknown(
    city: City, numbered: list[tuple[Reading, int]], crossed: list[Reading], bare: list[Reading]
) -> Location:
    name = _plainest(bare).street if bare else ""
    if named := [reading for reading, _ in numbered if words_of(reading.street)]:
        reading = _plainest(named)
        guesses = [other.street for other in named if other.guessed_town or other.guessed_apt]
        verdict = numbers.unknown_street(city, reading, reading.number or 0, guesses[:4])
    elif crossed:
        known = [reading for reading in crossed if city.names.match(reading.street)]
        verdict = corners.no_such_corner(city, _plainest(known or crossed))
    elif not words_of(name):
        return invalid("STREET NAME INVALID")
    elif not numbered and (streets := city.names.meant_by(name)):
        verdict = invalid("HOUSE NUMBER OR CROSS STREET NEEDED", corners.corners_of(city, streets))
    else:
        numeric = not numbered and city.names.lacks_numbered(name)
        verdict = invalid("NUMERIC STR-NAME INVALID" if numeric else "STREET NAME INVALID")
    if verdict.suggestions and (numbered or crossed):
        return verdict
    alike = places.choices(city, city.names.places_like(name, MAX_SUGGESTIONS)) if name else ()
    suggestions = chain(islice(alike, MAX_SUGGESTIONS), verdict.suggestions)
    return invalid(verdict.message, suggestions, verdict.kind)
