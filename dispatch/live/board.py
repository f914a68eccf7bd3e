"""The whole live board at one journal number."""

from collections.abc import Iterable

from agency import journal
from agency.alerts.actions import open_alerts
from agency.database.snapshots import one_instant
from agency.journal.record import Json
from agency.models import Area, Settings, Tracked
from complaints.models import Remark
from complaints.queries import open_events
from dispatch.audience import Audience
from dispatch.lookouts.queries import posted
from dispatch.messages.models import UNSETTLED, Message
from dispatch.units.models import Assignment
from dispatch.units.queries import units_on_duty


def snapshot(audience: Audience) -> tuple[int, dict[str, Json]]:
    """The journal's newest number, and every live row as of exactly that entry."""
    with one_instant():
        seq, _ = journal.head()
        events = list(open_events())
        numbers = [event.number for event in events]
        tables: dict[str, Iterable[Tracked]] = {
            "settings": [Settings.current()],
            "area": Area.objects.select_related("operator"),
            "event": events,
            "remark": Remark.objects.filter(event__in=numbers),
            "unit": units_on_duty(),
            "assignment": Assignment.objects.filter(event__in=numbers),
            "message": Message.objects.filter(UNSETTLED),
            "alert": open_alerts(),
            "lookout": posted(),
        }
        return seq, {kind: _states(audience, kind, rows) for kind, rows in tables.items()}


def _states(audience: Audience, kind: str, rows: Iterable[Tracked]) -> Json:
    states = ((row.journal_key, dict(row.live_state() or {})) for row in rows)
    return {
        key: audience.shown(kind, state)
        for key, state in states
        if state and audience.sees(kind, state)
    }
