"""Asking for a job, and seeing that it is not forgotten. Redis only carries the job's id."""

import logging
from datetime import timedelta
from functools import cache, partial
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db import connection, transaction
from django.db.models import Q
from django.db.models.functions import Now
from django.utils import timezone

from agency.actors import Actor
from agency.errors import Denied, refuse
from agency.jobs.health import redis_answers
from agency.jobs.kinds import JobKind
from agency.jobs.models import UNFINISHED, Job, JobState, StoredFile

MOST_UNFINISHED = 10
#: In each worker.
JOBS_AT_ONCE = 4
RESEND_AFTER = timedelta(seconds=10)
NO_WORKER_AFTER = timedelta(seconds=8)
#: A host that loses power leaves its connection, and so its lock, behind.
SILENT_FOR = timedelta(minutes=2)

log = logging.getLogger(__name__)


def submit(
    kind: JobKind, *, actor: Actor, title: str, params: dict[str, Any], key: str | None = None
) -> Job:
    """The job is safe once the caller's transaction commits, whether or not Redis answers."""
    if key and (earlier := Job.objects.filter(key=key).first()):
        return earlier
    unfinished = Job.objects.filter(owner=actor.user, state__in=UNFINISHED)
    if actor.user and unfinished.count() >= MOST_UNFINISHED:
        refuse(f"You have {MOST_UNFINISHED} jobs waiting or running. Let one end, or cancel one.")
    now = timezone.now()
    values = {
        "kind": kind.name,
        "title": title,
        "owner": actor.user,
        "params": params,
        "most_attempts": kind.most_attempts,
        "created_at": now,
        "heard_at": now,
        "expires_at": now + kind.kept,
    }
    job = Job.objects.get_or_create(values, key=key)[0] if key else Job.objects.create(**values)
    transaction.on_commit(partial(_send, job.pk))
    return job


def cancel(*, actor: Actor, job: Job) -> None:
    """A waiting job ends now. A running one is stopped by its worker, and rolls back."""
    if job.owner != actor.user and not actor.has_role():
        raise Denied("Only whoever started a job can cancel it.")
    Job.objects.filter(pk=job.pk, state__in=UNFINISHED).update(cancel_asked=True)
    Job.objects.filter(pk=job.pk, state=JobState.WAITING).update(
        state=JobState.CANCELLED, finished_at=Now()
    )


def attend(job: Job) -> None:
    """Take the job back from a dead worker, send it again if need be, and bring it up to date."""
    if job.state == JobState.RUNNING:
        _reclaim(job)
    if not job.finished:
        _send(job.pk)
        job.refresh_from_db()


def sweep() -> None:
    for job in Job.objects.filter(state__in=UNFINISHED).order_by("created_at"):
        attend(job)
    Job.objects.filter(expires_at__lt=Now()).exclude(state=JobState.RUNNING).delete()
    StoredFile.objects.filter(expires_at__lt=Now()).delete()


def send_next() -> None:
    """A worker has room again, and may have dropped the messages that came while it had none."""
    waiting = Job.objects.filter(state=JobState.WAITING).order_by("created_at")
    # Several, for jobs that end together would all name the same one.
    for job_id in waiting.values_list("pk", flat=True)[:JOBS_AT_ONCE]:
        send_task("agency.tasks.run_job", str(job_id))


def waiting_because(job: Job) -> str:
    """Why a job has not started, once that is worth saying."""
    now = timezone.now()
    if job.state != JobState.WAITING or now - job.heard_at < NO_WORKER_AFTER:
        return ""
    if Job.objects.filter(state=JobState.RUNNING, heard_at__gt=now - NO_WORKER_AFTER).exists():
        return "The workers are busy with other jobs."
    return "No worker is answering. The job is saved, and starts when one does."


def lock_key(job_id: UUID) -> int:
    """Of the advisory lock that a worker's connection holds for as long as it runs the job."""
    return int.from_bytes(job_id.bytes[:8], signed=True)


def _reclaim(job: Job) -> None:
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [lock_key(job.pk)])
        lost = Job.objects.filter(pk=job.pk, state=JobState.RUNNING, attempts=job.attempts)
        if not cursor.fetchone()[0]:
            lost = lost.filter(heard_at__lt=Now() - SILENT_FOR)
            if not lost.exists():
                return
            _disconnect_holder(job)
        lost.filter(cancel_asked=True).update(state=JobState.CANCELLED, finished_at=Now())
        if job.attempts < job.most_attempts:
            lost.update(
                state=JobState.WAITING, stage="", fraction=None, sent_at=None, heard_at=Now()
            )
        else:
            error = "The worker stopped while running this job. It may have run out of memory."
            lost.update(state=JobState.FAILED, error=error, finished_at=Now())


def _disconnect_holder(job: Job) -> None:
    """Rolls back whatever a silent worker had begun, so that it cannot finish beside the next."""
    with connection.cursor() as cursor:
        cursor.execute(
            """
            SELECT pg_terminate_backend(pid) FROM pg_locks
            WHERE locktype = 'advisory' AND granted AND objsubid = 1
              AND ((classid::bigint << 32) | objid::bigint) = %s
            """,
            [lock_key(job.pk)],
        )


def _send(job_id: UUID) -> None:
    """A second message for one job does no harm: only one worker can claim it."""
    due = Q(sent_at=None) | Q(sent_at__lt=Now() - RESEND_AFTER)
    waiting = Job.objects.filter(due, pk=job_id, state=JobState.WAITING)
    # Whatever Redis does, the job is on disk and is sent again.
    if waiting.update(sent_at=Now()):
        send_task("agency.tasks.run_job", str(job_id))


def send_task(name: str, *arguments: str) -> bool:
    """Returns whether Redis took it. It never waits long, and never raises."""
    if not redis_answers():
        return False
    patience = {"max_retries": 0, "socket_timeout": 1, "socket_connect_timeout": 1}
    try:
        with _sender().connection_for_write(transport_options=patience) as broker:
            _sender().send_task(name, arguments, connection=broker, retry=False, ignore_result=True)
    except Exception as error:
        log.warning("%s%s was not sent: %r", name, arguments, error)
        return False
    return True


@cache
def _sender() -> Any:
    from celery import Celery

    return Celery(broker=settings.CELERY_BROKER_URL, set_as_current=False, fixups=[])
