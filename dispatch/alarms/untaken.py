"""Signals that open or join no event. Each leaves a trace, and the supervisor is told."""

from dataclasses import replace
from datetime import timedelta

from django.utils import timezone

from agency.actors import Actor
from agency.alerts.actions import open_alerts, raise_alert
from agency.journal import Outcome, journalled, note, writing
from agency.models import Alert
from dispatch.alarms.cleaning import digest, kept_text
from dispatch.alarms.models import AlarmReceiver

ORIGIN = "ALARM"
#: Open at once for one receiver, so that a broken one cannot bury the other alerts.
MAX_ALERTS = 10
QUOTED = 300
REVOKED_EVERY = timedelta(hours=1)


def actor_for(receiver: AlarmReceiver) -> Actor:
    return replace(Actor.system(f"alarm receiver {receiver}"), serial=ORIGIN)


@journalled
def report_untaken(*, actor: Actor, receiver: AlarmReceiver, sent: str, cause: str) -> Outcome:
    """A retry adds no alert while the first is open."""
    name, own = receiver.name.upper(), f"alarm-untaken:{receiver.pk}:"
    note(receiver.kind_name(), receiver.journal_key, untaken=kept_text(sent), cause=cause)
    topic, text = own + digest(sent), f"AN ALARM SIGNAL FROM {name} OPENED NO EVENT"
    if open_alerts().filter(topic__startswith=own).exclude(topic=topic).count() < MAX_ALERTS:
        raise_alert(f"{text}: {cause}. IT SAID: {kept_text(sent, QUOTED)}", topic=topic)
    else:
        raise_alert(f"MORE SIGNALS FROM {name} OPEN NO EVENT: ASK {name}", topic=f"{own}more")
    return Outcome(text)


def report_revoked(receiver: AlarmReceiver) -> None:
    """Seldom, and with nothing that it sent: the token may be in the wrong hands."""
    topic = f"alarm-revoked:{receiver.pk}"
    if Alert.objects.filter(topic=topic, at__gt=timezone.now() - REVOKED_EVERY).exists():
        return
    with writing(actor_for(receiver), "refuse_signal"):
        text = f"{receiver.name.upper()} SENDS ALARMS WITH A REVOKED TOKEN: THEY OPEN NO EVENT"
        raise_alert(text, topic=topic)
