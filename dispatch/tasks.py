from celery import shared_task
from django.utils import timezone

from agency.actors import Actor
from agency.jobs.threads import at_most
from complaints.actions.editing import LATEST_ENTRY
from dispatch.consoles.models import Receipt
from dispatch.failure.records import write_records


@shared_task
@at_most(2)  # one waits, so that what has happened since the other began is not left out
def write_failure_records() -> None:
    write_records(Actor.system("schedule"))


@shared_task
@at_most(1)
def purge_receipts() -> None:
    Receipt.objects.filter(at__lt=timezone.now() - LATEST_ENTRY).delete()
