from uuid import UUID

from celery import shared_task
from celery.signals import worker_ready

from agency.jobs import queue, worker
from agency.jobs.health import note_pulse
from agency.jobs.threads import at_most

worker_ready.connect(lambda **_: note_pulse(), weak=False)


@shared_task
def run_job(job_id: str) -> None:
    if _run_job(job_id):
        queue.send_next()


@at_most(queue.JOBS_AT_ONCE)
def _run_job(job_id: str) -> bool:
    return worker.run_job(UUID(job_id))


@shared_task
@at_most(1)
def sweep_jobs() -> None:
    note_pulse()
    queue.sweep()
