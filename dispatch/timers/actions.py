"""Units and calls that have run over their time, and the checks that start their timers again."""

from datetime import datetime

from agency.actors import DISPATCHERS, OPERATORS, Actor
from agency.database import sql
from agency.errors import refuse
from agency.journal import Outcome, journalled, note, now
from complaints.actions.editing import require_owner
from complaints.models import Event
from dispatch.units.models import Unit

_LIMIT = """(SELECT nullif(minutes, 0) * interval '1 minute' FROM dispatch_timelimit AS rule
    WHERE rule.status = {status} AND rule.type IN ('', event.type)
        AND (rule.precedence IS NULL OR rule.precedence = event.precedence)
    ORDER BY rule.type DESC, rule.precedence NULLS LAST LIMIT 1)"""
# It runs every second, so the database does the looking and returns only what is due.
_DUE = f"""
SELECT unit.id, NULL FROM dispatch_unit AS unit
    LEFT JOIN dispatch_assignment AS job ON job.unit_id = unit.id AND job.ended_at IS NULL
    LEFT JOIN complaints_event AS event ON event.number = job.event_id
    WHERE unit.logged_off_at IS NULL AND NOT unit.overdue
        AND greatest(unit.status_at, unit.checked_at) + {_LIMIT.format(status="unit.status")} <= %s
UNION ALL
SELECT NULL, event.number FROM complaints_event AS event
    WHERE event.closed_at IS NULL AND event.state <> 'dispatched' AND NOT event.overdue
        AND greatest(event.routed_at, event.checked_at) + {_LIMIT.format(status="'waiting'")} <= %s
"""


def newly_overdue(moment: datetime) -> list[tuple[int | None, str | None]]:
    """What has just become overdue. Each row has a unit's key or an event's number."""
    return sql.execute(_DUE, [moment, moment])


@journalled
def mark_overdue(*, actor: Actor) -> Outcome:
    due = newly_overdue(now())
    rows: list[Unit | Event] = [
        *Unit.objects.filter(pk__in=[unit for unit, _ in due if unit]),
        *Event.objects.filter(pk__in=[number for _, number in due if number]),
    ]
    for row in rows:
        row.overdue = True
        row.save()
    return Outcome(f"OVERDUE: {' '.join(map(str, rows))}")


@journalled
def check_unit(*, actor: Actor, unit: Unit) -> Outcome:
    """The dispatcher has raised the unit, and all is well."""
    actor.require(*DISPATCHERS)
    unit.overdue, unit.checked_at = False, now()
    unit.save()
    if assignment := unit.open_assignment:
        note("event", assignment.event_id, checked=unit.name)
    return Outcome(f"CHECKED {unit}")


@journalled
def check_event(*, actor: Actor, event: Event) -> Outcome:
    """Record that the operator knows the call is still waiting, and restart its timer."""
    actor.require(*OPERATORS)
    require_owner(actor, event)
    if not event.needs_a_unit:
        refuse(f"EVENT {event} IS NOT WAITING FOR A UNIT")
    event.overdue, event.checked_at = False, now()
    event.save()
    return Outcome(f"CHECKED {event}")
