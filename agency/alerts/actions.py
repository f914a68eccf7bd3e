"""Telling the supervisor. Call `raise_alert` and `withdraw_alert` inside a journalled action."""

from django.db.models import QuerySet

from agency.actors import Actor
from agency.alerts.models import Alert
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from agency.people.models import Dept, Role


def open_alerts() -> QuerySet[Alert]:
    return Alert.objects.filter(ended_at=None)


def raise_alert(text: str, *, topic: str = "", police_only: bool = False) -> None:
    if not (topic and open_alerts().filter(topic=topic).exists()):
        Alert(at=now(), text=text, topic=topic, police_only=police_only).save()


def withdraw_alert(topic: str) -> None:
    """The cause has gone."""
    for alert in open_alerts().filter(topic=topic):
        alert.ended_at = now()
        alert.save()


@journalled
def acknowledge_alert(*, actor: Actor, key: int) -> Outcome:
    actor.require(Role.SUPERVISOR)
    alert = open_alerts().filter(pk=key).first()
    if alert is None or (alert.police_only and actor.dept == Dept.FIRE):
        refuse(f"NO OPEN ALERT {key}")
    alert.ended_at, alert.ended_by = now(), actor.serial
    alert.save()
    return Outcome(f"ACKNOWLEDGED {alert}")
