"""The worklist, a new case's first values, and who may see a case."""

from collections.abc import Sequence
from zoneinfo import ZoneInfo

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from agency.actors import Actor
from agency.models import Dept, JournalEntry, Role
from complaints.cases import codes, from_parties
from complaints.cases.models import Case
from complaints.models import Event, State

#: The opposite of `Event.is_fire`.
_POLICE = ~Q(dept=Dept.FIRE) & (
    Q(twin__isnull=False)
    | (
        ~Q(area__dept=Dept.FIRE)
        & (~Q(location__has_key="city") | Q(location__city="") | Q(location__city=None))
    )
)


def may_clear(actor: Actor) -> bool:
    return actor.has_role(Role.RECORDS) and actor.dept != Dept.FIRE


def may_read(actor: Actor) -> bool:
    return actor.has_role(Role.RECORDS, Role.MANAGER, Role.SUPERVISOR) and actor.dept != Dept.FIRE


def police_events() -> QuerySet[Event]:
    return Event.objects.filter(_POLICE).order_by("opened_at", "number")


def waiting() -> QuerySet[Event]:
    """The worklist: closed events whose case number has no clearance, oldest first."""
    cleared = Exists(Case.objects.filter(number=OuterRef("case_number")))
    # Asked apart, so that it reads two indexes and none of the events' wide rows.
    numbers = Event.objects.filter(~cleared, case_number__gt="").values_list("case_number")
    found = list({number for (number,) in numbers})
    return police_events().filter(case_number__any=found, state=State.CLOSED)


def prefilled(event: Event, zone: ZoneInfo, others: Sequence[Event] = ()) -> Case:
    """Unsaved, with what the event already says. `others` share its case number."""
    parties = [party for one in (event, *others) for party in one.parties]
    opened = event.opened_at.astimezone(zone)
    offence = codes.OFFENCE_OF_MIR.get(event.mir)
    return Case(
        number=event.case_number,
        classification=event.mir,
        day=opened.date(),
        time=opened.time().replace(second=0, microsecond=0),
        location_type=codes.LOCATION_OF_MIR.get(event.mir, ""),
        offences=[{"code": offence, "stage": "C"}] if offence else [],
        people=from_parties.people(parties, event.nam, opened.date()),
        vehicles=from_parties.vehicles(parties),
        suspect=from_parties.suspects(parties, event.susp),
    )


def history(number: str) -> list[JournalEntry]:
    entries = JournalEntry.objects.filter(subjects__contains=[f"case:{number}"])
    return sorted(entries, key=lambda entry: -entry.seq)


def case_number(typed: str) -> str:
    """The case that a number names. A serial alone is the latest year's."""
    numbers = [typed.upper()]
    if typed.isdecimal():
        year = timezone.now().year + 1
        numbers += [f"{(year - back) % 100:02}-{typed:0>6}" for back in range(30)]
    events = police_events().filter(case_number__in=numbers)
    return events.values_list("case_number", flat=True).last() or ""
