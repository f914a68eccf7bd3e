"""What may follow a street: an apartment, a town, a state, a ZIP code and words in parentheses.

Every word ends up in some part of a reading, where verification can check it. Only a state and
the country are left out, and only where they cannot be a part of the street's name.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from addressing.rules.apartments import MARKER, apartment, loose_directions, split_apartment
from addressing.rules.reading import Reading
from addressing.rules.towns import may_be_town
from addressing.rules.words import (
    DIRECTIONS,
    QUADRANTS,
    ROAD_TYPES,
    STATES,
    TYPES,
    is_street_ending,
    words_of,
)

_WHICH = re.compile(r"\(([^()]*)\)")
_STATE_AFTER_BRACKET = re.compile(r"\)(?= ?(?:CT|NE|WY|CO)\b)")
_ZIP = re.compile(r"(?:^| )([0-9]{5})(?:-[0-9]{4})?$")
_BARE_APARTMENT = re.compile(r"[A-Z]|[A-Z]?-?[0-9]+-?[A-Z]?")
# States that some write for a lane and an alley.
_UNOFFICIAL_TYPES = ("LA", "AL")


def endings(text: str) -> Iterator[Reading]:
    """The text with and without each thing that may follow a street, the plainest first."""
    text = _STATE_AFTER_BRACKET.sub("),", text)
    head, *parts = (" ".join(part.split()) for part in _WHICH.sub(" ", text).split(","))
    brackets = [inside.strip() for inside in _WHICH.findall(text)]
    apartments = [inside for inside in brackets if not split_apartment(inside)[1]]
    which = " ".join(words_of(" ".join(inside for inside in brackets if inside not in apartments)))
    found, suffix = Reading(head, which=which), ""
    for at, part in enumerate(part for part in (*parts, *apartments) if words_of(part)):
        found, words = _after_comma(found, part, first=not at)
        if is_street_ending(words) and not found.town:
            suffix = f"{suffix} {words}".strip()
        else:
            found = _with_town(found, words)
    plain = [r for located in _without_town(found) for r in _without_apartment(located)]
    if not suffix:
        yield from plain
        return
    if not (which and suffix in STATES):  # The parentheses may hold the town.
        joined = (r for r in plain if r.town == found.town)
        yield from (replace(r, street=f"{r.street} {suffix}") for r in joined)
    if suffix in STATES:  # 12 MAIN ST OMAHA, NE
        yield from (_in_state(r, suffix) for r in plain if r.guessed_town)
    # WEST is a town in Texas.
    town = f"{suffix} {found.town}".strip()
    yield from (replace(r, town=town, guessed_town=True) for r in plain if r.town == found.town)


def _after_comma(found: Reading, part: str, *, first: bool) -> tuple[Reading, str]:
    """Takes any ZIP code and apartment, and returns the words that are left."""
    if part in ("US", "USA", "UNITED STATES"):
        return found, ""
    if zip_code := _ZIP.search(part):
        # Two different codes are kept, so that they match no place.
        codes = zip_code[1] if found.zip in ("", zip_code[1]) else f"{found.zip} {zip_code[1]}"
        found, part = replace(found, zip=codes), part[: zip_code.start()]
    if _BARE_APARTMENT.fullmatch(part) and not (first and part in DIRECTIONS):
        flat, part = part, ""
    else:
        flat, part = split_apartment(part)
    loose = found.loose + loose_directions(flat)
    return replace(found, apt=found.apt + apartment(flat), loose=loose), part


def _with_town(found: Reading, words: str) -> Reading:
    if words in STATES and (found.town or len(words) == 2):
        return _in_state(found, words)
    if re.search(r" [A-Z]{2}$", words) and words[-2:] in STATES:
        found, words = _in_state(found, words[-2:]), words[:-3]
    return replace(found, town=f"{found.town} {words}".strip())


def _in_state(found: Reading, state: str) -> Reading:
    return replace(found, loose=(*found.loose, state)) if state in QUADRANTS else found


def _without_town(found: Reading) -> Iterator[Reading]:
    yield found
    if found.town:
        return
    if not found.zip and (zip_code := _ZIP.search(found.street)) and zip_code.start():
        found = replace(found, street=found.street[: zip_code.start()], zip=zip_code[1])
        yield found
    words = found.street.split()
    splits = [(words, "")]
    for size in (1, 2):
        if len(words) > size + 1 and (state := " ".join(words[-size:])) in STATES:
            splits.append((words[:-size], state))
            if found.zip and _is_surely_state(state, words[-size - 1]):
                yield replace(found, street=" ".join(words[:-size]))
    for kept, state in splits:
        for at in range(len(kept) - 1, max(len(kept) - 5, 0), -1):
            street, town = " ".join(kept[:at]), " ".join(kept[at:])
            between = kept[at] in DIRECTIONS or kept[at] in ROAD_TYPES or MARKER.match(kept[at])
            last = kept[at - 2] if kept[at - 1] in QUADRANTS else kept[at - 1]
            postal = state and not is_street_ending(state) and last in ROAD_TYPES and not between
            guessed = not (postal and may_be_town(town))
            yield replace(_in_state(found, state), street=street, town=town, guessed_town=guessed)


def _is_surely_state(state: str, before: str) -> bool:
    """CT and NE never are, straight after a street. LA and VIRGINIA are, once its name is whole."""
    doubtful = len(state) > 2 or state in _UNOFFICIAL_TYPES
    whole = before in ROAD_TYPES or before in QUADRANTS
    return not is_street_ending(state) and (whole or not doubtful)


def _without_apartment(found: Reading) -> Iterator[Reading]:
    yield found
    for marker in MARKER.finditer(found.street):
        street, flat = found.street[: marker.start()].strip(), found.street[marker.start() :]
        if street and (apt := apartment(flat)):
            # APT 4 ELY is an apartment and a town, and TRAILER PARK RD is no apartment at all.
            wordy = split_apartment(flat)[1] or re.search(r"[A-Z][0-9]{5}|[0-9]{6}", apt)
            loose = found.loose + loose_directions(flat)
            yield replace(
                found, street=street, apt=apt + found.apt, guessed_apt=bool(wordy), loose=loose
            )
    street, _, last = found.street.rpartition(" ")
    if street and last not in DIRECTIONS and last not in TYPES:
        yield replace(found, street=street, apt=apartment(last) + found.apt, guessed_apt=True)
