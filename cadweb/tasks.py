from celery import shared_task

from agency.jobs.threads import at_most
from cadweb.backups.keeping import back_up_if_due


@shared_task
@at_most(1)
def back_up() -> None:
    back_up_if_due()
