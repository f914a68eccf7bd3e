"""Whether a signed-in browser may go on. Pages, the API and sockets all ask here."""

from datetime import datetime, timedelta

from django.db.models import QuerySet
from django.utils import timezone

from agency.areas.models import Area
from agency.database.sql import compiled
from agency.people.models import Role
from agency.signin.models import BrowserSession

IDLE = timedelta(minutes=30)
PROOF_LASTS = timedelta(hours=12)
#: Activity is written no more often than this.
ACTIVITY_STEP = timedelta(seconds=30)


def due_at(session: BrowserSession) -> datetime:
    return session.proved_at + PROOF_LASTS


def is_overdue(session: BrowserSession) -> bool:
    return timezone.now() >= due_at(session)


def never_idles(session: BrowserSession) -> bool:
    """Whether the idle lock spares this browser: in a car, on a wall or at a dispatch position.

    An area taken elsewhere after this browser locked does not open it again.
    """
    user = session.user
    assert user is not None
    if user.role == Role.OFFICER or user.wall:
        return True
    return bool(_held_before(user.pk, session.active_at + IDLE))


def is_idle(session: BrowserSession) -> bool:
    return timezone.now() >= session.active_at + IDLE and not never_idles(session)


def is_open(session: BrowserSession) -> bool:
    return not is_overdue(session) and not is_idle(session)


def note_activity(session: BrowserSession) -> None:
    """A person pressed something. It bypasses the journal, and cannot undo a lock."""
    moment = timezone.now()
    if moment - session.active_at >= ACTIVITY_STEP and not is_idle(session):
        session.active_at = moment
        BrowserSession.objects.filter(pk=session.pk).update(active_at=moment)


@compiled
def _held_before(user: int, moment: datetime) -> QuerySet[Area]:
    return Area.objects.filter(operator=user, held_since__lt=moment)
