"""What earlier calls tell a car: its own recent ones, and the codes that its call may end with."""

from collections import Counter
from datetime import timedelta
from typing import TypedDict

from django.db.models import Q
from django.utils import timezone

from agency.codes.queries import types_coded
from agency.journal.record import Stamp, stamp
from agency.models import MirCode
from complaints.models import Event
from dispatch.units.clearing import is_downtime
from dispatch.units.models import Assignment, Ending, Unit

RECENT = timedelta(hours=24)
MOST_RECENT = 30
#: How many of the latest closed events are counted for the likely codes.
SAMPLE = 2000
MOST_LIKELY = 6


class RecentCall(TypedDict):
    number: str
    type: str
    type_name: str
    place: str
    dispatched_at: Stamp
    mir: str
    disposition: str
    case_number: str | None


class RecentCalls(TypedDict):
    calls: list[RecentCall]


class LikelyCodes(TypedDict):
    mir: list[str]


def recent_calls(serial: str) -> list[RecentCall]:
    """Those that the officer cleared, newest first. One that the unit was taken off is not its."""
    since = timezone.now() - RECENT
    # Log-on is the indexed time, and a tour that began a day earlier may have run into the window.
    tours = Unit.objects.filter(
        Q(logged_off_at=None) | Q(logged_on_at__gte=since - RECENT), officers__contains=[serial]
    )
    ended = Assignment.objects.filter(unit__in=tours, ended_at__gte=since)
    latest = ended.exclude(ending=Ending.FREED).select_related("event").order_by("-ended_at", "-pk")
    return [_recent(one) for one in latest if not is_downtime(one.event)][:MOST_RECENT]


def _recent(assignment: Assignment) -> RecentCall:
    event = assignment.event
    return {
        "number": event.number,
        "type": event.marked_type,
        "type_name": event.type_name,
        "place": event.place,
        "dispatched_at": stamp(assignment.dispatched_at),
        "mir": assignment.mir,
        "disposition": assignment.disposition,
        "case_number": event.case_number or None,
    }


def likely_codes(event: Event) -> list[str]:
    """The code that it has, those of its type's group, and those that its type often ended with."""
    latest = Event.objects.filter(closed_at__isnull=False).order_by("-closed_at")[:SAMPLE]
    used = Counter(mir for kind, mir in latest.values_list("type", "mir") if kind == event.type)
    headings = dict(MirCode.objects.filter(retired=False).values_list("code", "heading"))
    group = next((kind.mir_group for kind in types_coded(event.type)), event.type)
    members = [code for code in headings if headings.get(group) and code[:2] == group[:2]]
    akin = sorted([group, *members], key=lambda code: (-used[code], code))
    ranked = dict.fromkeys([event.mir, *akin, *(code for code, _ in used.most_common())])
    return [code for code in ranked if headings.get(code) is False][:MOST_LIKELY]
