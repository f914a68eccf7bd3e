"""Finding codes."""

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
