"""Events as a command's answer shows them."""

from collections import defaultdict
from collections.abc import Sequence

from agency.actors import Actor
from agency.journal.record import Json
from agency.models import Settings
from complaints.models import Event, EventState, RemarkState
from complaints.queries import remarks_of
from dispatch.audience import Audience
from dispatch.events.list_text import read_lists
from dispatch.units.models import Assignment, AssignmentState
from dispatch.units.queries import assignments_of


class EventRow(EventState):
    """An event as a summary shows it."""

    units: list[str]


class EventJson(EventRow):
    """An event in full."""

    remarks: list[RemarkState]
    assignments: list[AssignmentState]
    list_elements: list[Json]


def event_in_full(actor: Actor, event: Event, *, with_lists: bool) -> EventJson:
    """The event in full, with its remarks and every unit that was ever on it."""
    remarks, assignments = remarks_of(event.number), assignments_of(event.number)
    zone = Settings.current_zone()
    narrative = "\n".join(
        f"{remark.at.astimezone(zone):%H:%M} {remark.position}/{remark.author} {remark.text}"
        for remark in remarks
    )
    state = Audience.of(actor).event(event.live_state())
    return {
        **state,
        "form": state["form"] | {"RE": narrative},
        "units": [assignment.unit_name for assignment in assignments if not assignment.ended_at],
        "remarks": [remark.live_state() for remark in remarks],
        "assignments": [assignment.live_state() for assignment in assignments],
        "list_elements": read_lists(actor, event) if with_lists else [],
    }


def event_rows(actor: Actor, events: Sequence[Event]) -> list[EventRow]:
    assigned = defaultdict(list)
    for assignment in Assignment.objects.filter(ended_at=None, event__in=events):
        assigned[assignment.event_id].append(assignment.unit_name)
    audience = Audience.of(actor)
    return [{**audience.event(e.live_state()), "units": assigned[e.pk]} for e in events]


#: The released name of `event_in_full`.
event_card = event_in_full
