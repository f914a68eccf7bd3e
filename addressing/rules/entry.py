"""Reads a mask line or free text.

Text alone cannot say whether `100 SPACE CENTER` has an apartment or `LEWIS AND CLARK` is a
corner, so every reading is returned, the plainest first, and the geofile decides.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest

from addressing.rules.apartments import apartment
from addressing.rules.endings import endings
from addressing.rules.reading import Reading
from addressing.rules.words import (
    DIRECTIONS,
    ROAD_TYPES,
    clean,
    is_street_ending,
    leading_zeros,
    words_of,
)

__all__ = ["MAX_LENGTH", "Entry", "Reading", "mask_line", "read_entry"]

MAX_LENGTH = 200

_JOINER = re.compile(r"\s*(?:&|@|/|\bAND\b|\bAT\b)\s*")
_NUMBERED_CORNER = re.compile(rf"[0-9]+(?: ([A-Z]+))??{_JOINER.pattern}")
_CORNER_OF = re.compile(r"^(?:THE )?(?:CORNER|INTERSECTION) OF ")
_MASK_NUMBER = re.compile(r"[ -]*(?:[0-9]+[ -]*(?:BL|XX|[A-Z]|\u00bd)?)?[ -]*")
_MASK_LABEL = re.compile(r"(APT|DPT|RD|CITY)(?![A-Z]{3})[ -]*(.*)")
_THOUSANDS = re.compile(r"^([0-9]{1,3}),([0-9]{3})(?=[ /-])")
_BOXES = ("APT", "DPT", "RD", "CITY")
_WORDY_APARTMENT = re.compile(r"(?!REAR|BSMT)(?<![A-Z])[A-Z]{3}")
_HALF = re.compile(r"(?<![0-9/])1/2(?![0-9])")
_HUNDREDS = re.compile(r"([0-9]+)[ -]*(?:BL|XX)\b[ -]*(?:(?:BLOCK|BLK) )?(?:OF )?(.*)")
_BLOCK = re.compile(r"(?:THE )?([0-9]+|UNIT)[ -]*(?:BLOCK|BLK)\b ?(?:OF )?(.*)")
_NUMBER = re.compile(r"([0-9]+)(?:-?([A-Z])\b)?(?:[ -]+(1/2)(?![0-9])-?([A-Z]\b)?(?<! ))?(.*)")


@dataclass(frozen=True)
class Entry:
    readings: tuple[Reading, ...]
    dept: str = ""
    city: str = ""
    rd: str = ""
    firm: str = ""


def read_entry(text: str) -> Entry:
    typed, text = text, _THOUSANDS.sub(r"\1\2", clean(text))
    fields = _fields(text)
    labelled = any(_MASK_LABEL.fullmatch(field.strip()) for field in fields[3:])
    numbered = _MASK_NUMBER.fullmatch(fields[0].replace("1/2", "\u00bd"))
    if not (labelled or (fields[1:] and numbered)):
        return Entry(tuple(_free_text(text)))
    entry = _mask([field.strip(" -") for field in fields])
    if entry.firm and len(as_typed := _fields(typed)) == len(fields):
        printable = "".join(c if c.isprintable() else " " for c in as_typed[2])
        entry = replace(entry, firm=" ".join(printable.upper().split()).strip(" -"))
    if len(fields) == 2 and "-" not in fields[0]:  # 9/MAIN may be a corner of NINTH
        corners = (reading for reading in _free_text(text) if reading.cross)
        return replace(entry, readings=(*entry.readings, *corners))
    return entry


def _fields(text: str) -> list[str]:
    return [field.replace("\u00bd", "1/2") for field in _HALF.sub("\u00bd", text).split("/")]


def mask_line(*, number: str, street: str, cross: str, apt: str) -> str:
    """The line that the mask's separate boxes stand for."""
    boxes = (number, street, cross, f"APT {apt}")
    return "/".join(re.sub(r"(?<!\b1)/|/(?!2)", " ", box) for box in boxes)


def _mask(fields: list[str]) -> Entry:
    number, street, cross = (*fields, "", "")[:3]
    given = fields[3:]
    boxes: dict[str, str] = {}
    if number and (label := _MASK_LABEL.fullmatch(cross)) and label[1] in ("APT", "DPT"):
        boxes[label[1]], cross = label[2], ""
    if number and is_street_ending(cross):  # 4150/YARROW ST/NE names no firm.
        street, cross = f"{street}, {cross}", ""
    spare = []
    for position, field in zip_longest(_BOXES, given, fillvalue=""):
        label = _MASK_LABEL.fullmatch(field)
        name, value = (label[1], label[2]) if label else (position, field)
        if name and not boxes.get(name):
            boxes[name] = value
        elif value != boxes.get(name):
            spare += words_of(value)
    if number:
        found = [r for r in _free_text(f"{number} {street}") if r.number is not None]
    elif cross:
        found = [_corner(r, street, r.street) for r in endings(cross) if _spares_apartment(r)]
    else:
        found = list(_free_text(street))
    apt = apartment(boxes.get("APT", ""))
    found = [r if r.cross or r.apt == apt else replace(r, apt=r.apt + apt) for r in found]
    if spare:
        found = [replace(r, which=" ".join([*r.which.split(), *spare])) for r in found]
    return Entry(
        tuple(found) or (Reading(f"{number} {street}".strip()),),
        dept=boxes.get("DPT", ""),
        city=boxes.get("CITY", ""),
        rd=boxes.get("RD", ""),
        firm=cross if number and words_of(cross) else "",
    )


def _free_text(text: str) -> Iterator[Reading]:
    text = re.sub(r"^([0-9]+) ?,", r"\1 ", text.strip(" -,"))
    ended = list(endings(text))
    for ending in ended:
        yield from _numbered(ending)
    for ending in filter(_spares_apartment, ended):
        corner = _CORNER_OF.sub("", ending.street)
        # The stroke in 38 1/2 ST joins nothing.
        for joiner in _JOINER.finditer(_HALF.sub("1-2", corner)):
            first, second = corner[: joiner.start()], corner[joiner.end() :]
            if words_of(first) and words_of(second):
                yield _corner(ending, first, second)
    yield from ended


def _spares_apartment(ending: Reading) -> bool:
    """A corner or a block has no apartments, and passes over only what surely is one."""
    return not (ending.guessed_apt or _WORDY_APARTMENT.search(ending.apt))


def _corner(ending: Reading, first: str, second: str) -> Reading:
    return replace(ending, street=first, cross=second, apt="")


def _numbered(ending: Reading) -> Iterator[Reading]:
    text = ending.street
    corner = _NUMBERED_CORNER.match(text)
    if corner and (not corner[1] or corner[1] in ROAD_TYPES):
        return
    found = _NUMBER.fullmatch(text)
    rest = found[5].strip(" -") if found else ""
    # 9TH is no house number, and 12-14 is not one house.
    if found and not re.match(r"[0-9]|-[0-9]|(?:ST|ND|RD|TH|BL|XX|CO)\b", found[5]):
        house = replace(ending, number=int(found[1]), street=rest, zeros=leading_zeros(found[1]))
        letter, half = found[2] or "", (found[3] or "") + (found[4] or "")
        if letter in DIRECTIONS and not half:
            loose = (*house.loose, letter)
            yield replace(house, apt=letter + ending.apt, guessed_apt=True, loose=loose)
            yield replace(house, street=f"{letter} {rest}")
        else:
            yield replace(house, apt=half + letter + ending.apt)
        if re.match(r"[A-Z] ", rest) and rest[0] not in DIRECTIONS:
            yield replace(house, street=rest[2:], apt=half + rest[0] + ending.apt, guessed_apt=True)
    if not _spares_apartment(ending):
        return
    if block := _HUNDREDS.fullmatch(text):
        whole = re.match(r"[0-9]+00 BL", text)
        number = int(block[1]) * (1 if whole else 100)
    elif block := _BLOCK.fullmatch(text):
        number = 0 if block[1] == "UNIT" else int(block[1]) // 100 * 100
    else:
        return
    zeros = leading_zeros(block[1])
    yield replace(ending, number=number, block=True, street=block[2], apt="", zeros=zeros)
