from celery import shared_task
from django.utils import timezone

from agency.actors import Actor
from complaints.actions.editing import LATEST_ENTRY
from dispatch.failure.records import write_records
from dispatch.models import Receipt


@shared_task
def write_failure_records() -> None:
    write_records(Actor.system("schedule"))


@shared_task
def purge_receipts() -> None:
    Receipt.objects.filter(at__lt=timezone.now() - LATEST_ENTRY).delete()
