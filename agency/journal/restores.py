"""A restore takes back whatever was done since its backup, the closing of accounts included."""

from datetime import datetime, timedelta

from django.utils import timezone

from agency.actors import Actor
from agency.alerts.actions import raise_alert, withdraw_alert
from agency.alerts.models import Alert
from agency.errors import refuse
from agency.journal import Outcome, journalled, note
from agency.journal.models import JournalEntry
from agency.people.models import Role

TOPIC = "restore"
REVIEW_PAGE = "/admin/restore"
#: How long a supervisor's acknowledgment keeps the alert away.
QUIET = timedelta(hours=1)
ALERT = (
    "RESTORED FROM A BACKUP: ACCOUNTS AND TOKENS CLOSED SINCE THEN ARE OPEN AGAIN."
    f" AN ADMIN MUST REVIEW THEM AT {REVIEW_PAGE}"
)
_SUBJECT = "restore:accounts"


@journalled
def note_restore(*, actor: Actor, file: str, made_at: str) -> Outcome:
    note("restore", "accounts", file=file, made_at=made_at)
    raise_alert(ALERT, topic=TOPIC)
    return Outcome(f"RESTORED FROM {file}, AS OF {made_at}")


@journalled
def review_accounts(*, actor: Actor) -> Outcome:
    actor.require(Role.ADMIN)
    if not unreviewed_as_of():
        refuse("No restore is waiting for a review.")
    note("restore", "accounts", reviewed=True)
    withdraw_alert(TOPIC)
    return Outcome("The accounts and tokens are marked as reviewed.")


def unreviewed_as_of() -> datetime | None:
    """When the backup was made, if its restore still waits for a review."""
    # Not ordered in SQL: the planner would walk the whole journal backward to find one.
    entries = JournalEntry.objects.filter(subjects__contains=[_SUBJECT]).order_by()
    if not (last := max(entries, key=lambda entry: entry.seq, default=None)):
        return None
    [facts] = (c["noted"] for c in last.content["changes"] if c["kind"] == "restore")
    return datetime.fromisoformat(facts["made_at"]) if "made_at" in facts else None


def reminder_is_due() -> bool:
    if not unreviewed_as_of():
        return False
    recent = Alert.objects.filter(topic=TOPIC).exclude(ended_at__lt=timezone.now() - QUIET)
    return not recent.exists()


@journalled
def remind_of_restore(*, actor: Actor) -> Outcome:
    if reminder_is_due():
        raise_alert(ALERT, topic=TOPIC)
    return Outcome(ALERT)
