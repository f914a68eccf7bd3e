"""How people write the reference files' values. The admin and the imports both read them here.

Each reader raises ValueError with the cause. No Django here.
"""

import re
from collections.abc import Callable
from typing import Any

_DAY_NAMES = ("MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY", "SUNDAY")
#: In the order of `date.weekday`.
DAYS = tuple(name[:3] for name in _DAY_NAMES)
_NOTHING = ("NONE", "N/A", "-")
_CONDITIONS = {
    "ok": ("", "OK", "GOOD", "IN ORDER", "IN SERVICE"),
    "faulty": ("FAULTY", "FAULTY BUT USABLE"),
    "out": ("OUT", "OUT OF ORDER", "OUT OF SERVICE"),
}


def words(text: str) -> list[str]:
    return _split(text, r"[\s,;|/]")


def phrases(text: str) -> list[str]:
    return _split(text, r"[,;|/\n]")


def equipment(text: str) -> list[str]:
    """Read a list of equipment, in the spelling that event types use for their needs."""
    for word in (found := words(text)):
        if not re.fullmatch("[A-Z0-9-]+", word):
            raise ValueError(f"{word[:20]!r} is not made of letters, digits and hyphens")
    return found


def day(word: str) -> str:
    """Read a weekday from two or more letters, since S and T could each mean two days."""
    for name in _DAY_NAMES:
        if len(word) > 1 and name.startswith(word):
            return name[:3]
    raise ValueError(f"{word[:20]!r} is not a day, such as MON or MON-FRI")


def days(text: str) -> list[str]:
    """Read a list of weekdays, and put them in order. A range may pass Sunday: FRI-MON."""
    found = set()
    for word in words(re.sub(r"\s*[-\u2013]\s*", "-", text.replace(".", " ").replace("&", " "))):
        first, _, last = word.partition("-")
        start, end = DAYS.index(day(first)), DAYS.index(day(last or first))
        found |= {DAYS[(start + step) % 7] for step in range((end - start) % 7 + 1)}
    return [name for name in DAYS if name in found]


def condition(text: str) -> str:
    for name, spellings in _CONDITIONS.items():
        if text.upper() in spellings:
            return name
    raise ValueError(f"{text[:20]!r} is not one of {', '.join(_CONDITIONS)}")


def _split(text: str, separator: str) -> list[str]:
    if text.strip().upper() in _NOTHING:
        return []
    parts = (" ".join(part.split()) for part in re.split(separator, text.upper()))
    return list(dict.fromkeys(filter(None, parts)))


#: By field. Any other is text, kept as written.
READERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("serial", "number", "watch", "unit", "area", "car"), str.upper),
    **dict.fromkeys(("plate", "category"), str.upper),
    **dict.fromkeys(("officers", "beats"), words),
    **dict.fromkeys(("skills", "languages"), phrases),
    **dict.fromkeys(("days", "days_off"), days),
    "equipment": equipment,
    "condition": condition,
}
