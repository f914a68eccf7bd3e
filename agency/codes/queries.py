"""Finding codes."""

import re

from django.db.models import Q, QuerySet

from agency.codes.models import Disposition, EventType, MirCode
from agency.database.sql import compiled
from agency.errors import refuse

BACKUP = "X"
#: The starter types in which somebody may be hurt, and the MIR groups of an agency's own.
CASUALTY_TYPES = ("ACC I", "DOWN", "EXPLO", "HARBR", "INJ", "SICK", "SUIC")
CASUALTY_GROUPS = ("330", "380", "420")


@compiled
def types_coded(code: str) -> QuerySet[EventType]:
    return EventType.objects.filter(code=code)


def type_meant(text: str) -> EventType | None:
    """By its code, with or without its space, or by its whole name. Never by a guess."""
    if (found := types_coded.first(text)) and not found.retired:
        return found
    types = list(EventType.objects.all())
    coded = [one for one in types if one.code.replace(" ", "") == text.replace(" ", "")]
    named = [one for one in types if not one.retired and _letters(one.name) == _letters(text)]
    if coded and not (coded[0].retired and named):
        return coded[0]
    return named[0] if len(named) == 1 and _letters(text) else None


def types_like(text: str) -> list[EventType]:
    """Those in use that have the text in their name or in a search word."""
    sought = _letters(text)
    return [
        one
        for one in EventType.objects.filter(retired=False)
        if sought and any(sought in _letters(word) for word in (one.name, *one.search_words))
    ]


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text.upper())


def casualty_types_without_fire() -> list[EventType]:
    """Those that go to police alone because nobody has given them a usual DPT."""
    urgent = Q(mir_group__in=CASUALTY_GROUPS, precedence__lte=1)
    undecided = EventType.objects.filter(dept="", retired=False)
    return list(undecided.filter(Q(code__in=CASUALTY_TYPES) | urgent))


@compiled
def _mir_coded(code: str) -> QuerySet[MirCode]:
    return MirCode.objects.filter(code=code)


@compiled
def _dispositions_coded(code: str) -> QuerySet[Disposition]:
    return Disposition.objects.filter(code=code)


def usable_mir(code: str) -> MirCode:
    mir = _mir_coded.first(code) or refuse(f"NO MIR CODE {code}")
    if mir.retired:
        refuse(f"MIR CODE {code} IS RETIRED")
    if mir.heading:
        group = MirCode.objects.filter(code__startswith=code[:2], heading=False, retired=False)
        refuse(f"MIR {code} IS A HEADING: USE {' '.join(member.code for member in group)}")
    return mir


def usable_disposition(code: str) -> Disposition:
    """The disposition with this code, if a unit can clear with it and a MIR code."""
    if code == BACKUP:
        refuse("A BACKUP UNIT GIVES NO MIR CODE: USE X ALONE")
    found = _dispositions_coded.first(code) or refuse(f"NO DISPOSITION {code}")
    if found.retired:
        refuse(f"DISPOSITION {code} IS RETIRED")
    return found
