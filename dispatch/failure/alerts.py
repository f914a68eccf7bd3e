"""Tells the supervisor when the failure records stop coming, or cannot be written or printed."""

from agency.actors import Actor
from agency.alerts.actions import open_alerts, raise_alert, withdraw_alert
from agency.journal import now, writing
from agency.models import ServiceClock, Settings
from dispatch.failure.models import RecordPulse
from dispatch.failure.queries import is_late, pulses

STOPPED, FOLDER, PRINTER = "failure-records", "failure-folder", "failure-printer"


def watch_records(clock: float) -> None:
    """Raise an alert if the failure records are late. Normally this costs one small query."""
    pulse = pulses.first()
    if pulse is None:
        RecordPulse.objects.bulk_create([RecordPulse(pk=1, clock=clock)], ignore_conflicts=True)
    elif not pulse.missed and is_late(pulse, clock):
        with writing(Actor.system("timer"), "miss_failure_records"):
            if RecordPulse.objects.filter(clock=pulse.clock, missed=False).update(missed=True):
                last = pulse.written_at and pulse.written_at.astimezone(Settings.current().zone)
                since = f"THE LAST ARE OF {last:%Y-%m-%d %H:%M}" if last else "THERE ARE NONE YET"
                raise_alert(f"SYSTEM FAILURE RECORDS HAVE STOPPED: {since}", topic=STOPPED)


def report_run(actor: Actor, faults: dict[str, str]) -> None:
    """`faults` has the text of an alert for FOLDER and for PRINTER, where they failed."""
    with writing(actor, "write_failure_records"):
        if FOLDER not in faults:
            values = {"clock": ServiceClock.read(), "written_at": now(), "missed": False}
            RecordPulse.objects.update_or_create(pk=1, defaults=values)
            withdraw_alert(STOPPED)
        for topic in (FOLDER, PRINTER):
            if topic in faults:
                raise_alert(faults[topic], topic=topic)
            else:
                withdraw_alert(topic)


def troubles() -> list[str]:
    return [alert.text for alert in open_alerts().filter(topic__in=(STOPPED, FOLDER, PRINTER))]
