"""Apartments, however they are introduced: `#12`, `APT 12`, `BLDG 20 APT D`."""

import re

from addressing.rules.words import (
    DIRECTIONS,
    TYPES,
    clean,
    direction_of,
    is_street_ending,
    words_of,
)

_NAMES = "APT|APARTMENT|UNIT|STE|SUITE|BLDG|BLD|BUILDING|RM|ROOM|SPC|SPACE|LOT|TRLR|TRAILER"
_SILENT = re.compile(rf"#|(?<![A-Z])(?:{_NAMES}|NO)(?![A-Z])")
_NTH_FLOOR = re.compile(r"\b([0-9]{1,3})(?:ST|ND|RD|TH) (?:FLOOR|FLR)\b(?! [0-9])")
MARKER = re.compile(
    rf"#|{_NTH_FLOOR.pattern}|\b(?:{_NAMES}|FLOOR|FLR)(?![A-Z])|\bFL(?= ?[0-9]{{1,3}}\b)"
    r"|\b(?:REAR|BSMT|BASEMENT|UPSTAIRS|DOWNSTAIRS)$"
)
_FLOOR = re.compile(r"\b(?:FLOOR|FLR)(?![A-Z])")
_PADDING = re.compile(r"(?<![0-9])-|-(?![0-9])|[^\w/-]")
_INTRODUCER = re.compile(rf"#|{_NAMES}|FLOOR|FLR|FL|NO")
_PIECE = re.compile(r"[#&@]|[^\W_]+")
_PARTS_OF_A_HOUSE = re.compile(
    "REAR|FRONT|BACK|SIDE|LEFT|RIGHT|UPPER|LOWER|TOP|BSMT|BASEMENT|UPSTAIRS|DOWNSTAIRS"
)


def apartment(text: str) -> str:
    """The apartment as it is stored and shown. A hyphen stays only between digits."""
    if not text:
        return ""
    text = _FLOOR.sub("FL", _NTH_FLOOR.sub(r"FL\1", clean(text)))
    return _PADDING.sub("", _SILENT.sub(" ", text)).strip("/")


def split_apartment(text: str) -> tuple[str, str]:
    """The apartment that the text starts with, if any, and the words that follow it."""
    if not MARKER.match(text):
        return "", text
    introduced = False
    for piece in _PIECE.finditer(text):
        word = piece[0]
        if word in ("&", "AND") and re.fullmatch(" ?[0-9]+[A-Z]?", text[piece.end() :]):
            continue
        if not (_INTRODUCER.fullmatch(word) or _may_name_apartment(word, introduced=introduced)):
            return text[: piece.start()].strip(), text[piece.start() :]
        introduced = bool(_INTRODUCER.fullmatch(word))
    return text, ""


def _may_name_apartment(word: str, *, introduced: bool) -> bool:
    if not word.isalpha():
        return not re.search("[&@]|[0-9][A-Z]{5}", word)
    if word in DIRECTIONS or _PARTS_OF_A_HOUSE.fullmatch(word):
        return True
    return not (is_street_ending(word) or word in TYPES) and (introduced or len(word) <= 2)


def loose_directions(text: str) -> tuple[str, ...]:
    """The directions that may be the street's: in `APT 4 E` and `APT NE`, but not in `APT E`."""
    words = words_of(text.replace("#", " APT ").replace("-", ""))
    found = [
        word
        for before, word in zip(["", *words], words, strict=False)
        if word in DIRECTIONS
        and word != "NO"
        and not (len(word) == 1 and _INTRODUCER.fullmatch(before))
    ]
    both = direction_of(found)
    return (both,) if both else tuple(DIRECTIONS[word] for word in found)
