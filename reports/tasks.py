from celery import shared_task
from django.utils import timezone

from agency.jobs.threads import at_most
from reports.calls import mirror

# The library comes with the schedules, and registers its kind of job.
from reports.schedules import actions as scheduling


@shared_task
@at_most(1)
def run_schedules() -> None:
    scheduling.run_due(timezone.now())


@shared_task
@at_most(1)
def refresh_mirror() -> None:
    """So that no report waits for a day's events to be copied."""
    mirror.refresh()
