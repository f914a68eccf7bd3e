from celery import shared_task
from django.utils import timezone

from agency.jobs.seats import at_most
from reports import mirror

# The library comes with the schedules, and registers its kind of job.
from reports.actions import scheduling


@shared_task
@at_most(1)
def run_schedules() -> None:
    scheduling.run_due(timezone.now())


@shared_task
@at_most(1)
def refresh_mirror() -> None:
    """So that no report waits for a day's events to be copied."""
    mirror.refresh()
