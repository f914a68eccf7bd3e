"""A job in its worker: claimed once, watched from a second connection, and always ended."""

import logging
import os
import threading
import time
from contextlib import suppress
from typing import Any
from uuid import UUID

from django.db import Error as DatabaseError
from django.db import connection, connections
from django.db.models import F, QuerySet
from django.db.models.functions import Now

from agency.django_private import driver_connection
from agency.errors import CadError
from agency.jobs.kinds import KINDS, JobKind
from agency.jobs.models import Job, JobState
from agency.jobs.queue import lock_key
from agency.jobs.runs import Run, Stopped

WATCH_SECONDS = 0.4
#: How long work that was told to stop may go on, before its process is ended.
GRACE_SECONDS = 10

log = logging.getLogger(__name__)


def run_job(job_id: UUID) -> bool:
    """Returns whether it ran here. Another worker may have it, or it may be over."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [lock_key(job_id)])
        if not cursor.fetchone()[0]:
            return False
    try:
        waiting = Job.objects.filter(pk=job_id, state=JobState.WAITING)
        if not waiting.update(state=JobState.RUNNING, attempts=F("attempts") + 1, heard_at=Now()):
            return False
        _perform(Run(Job.objects.select_related("owner").get(pk=job_id)))
        return True
    finally:
        with suppress(DatabaseError), connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [lock_key(job_id)])


def _perform(run: Run) -> None:
    job = run.job
    if not (kind := KINDS.get(job.kind)):
        _end(job, JobState.FAILED, f"This worker knows no job of the kind {job.kind}.")
        return
    job.files.all().delete()
    over = threading.Event()
    watcher = threading.Thread(target=_watch, args=(run, kind, driver_connection(), over))
    watcher.start()
    try:
        try:
            result = kind.work(run)
        finally:
            over.set()
            watcher.join()
        _end(job, JobState.DONE, result=result)
    except (Exception, Stopped) as error:
        if run.stop:
            _end(job, *run.stop)
        elif isinstance(error, CadError):
            _end(job, JobState.FAILED, str(error))
        elif getattr(error.__cause__, "sqlstate", None) == "57P01":  # admin_shutdown
            cause = "The database ended this job, to let a command through or to restart."
            _end(job, JobState.FAILED, f"{cause} Start it again.")
        else:
            log.exception("job %s failed", job.pk)
            _end(job, JobState.FAILED, f"A fault in cadweb. The worker's log has it, as {job.pk}.")


def _this_attempt(job: Job) -> QuerySet[Job]:
    return Job.objects.filter(pk=job.pk, state=JobState.RUNNING, attempts=job.attempts)


def _end(job: Job, state: JobState, error: str = "", result: dict[str, Any] | None = None) -> None:
    error = error.replace("\0", "")
    _this_attempt(job).update(state=state, error=error, result=result or {}, finished_at=Now())


def _watch(run: Run, kind: JobKind, working: Any, over: threading.Event) -> None:
    """A thread has its own connection, so progress shows while the work's transaction is open."""
    seconds = kind.time_limit.total_seconds()
    deadline = time.monotonic() + seconds
    while not over.wait(WATCH_SECONDS):
        try:
            if not run.stop:
                stage, fraction = run.shown
                wanted = _this_attempt(run.job).filter(cancel_asked=False)
                if not wanted.update(stage=stage, fraction=fraction, heard_at=Now()):
                    run.stop = JobState.CANCELLED, ""
                elif time.monotonic() > deadline:
                    limit = f"{seconds / 60:g} minutes" if seconds > 60 else f"{seconds:g} seconds"
                    run.stop = JobState.FAILED, f"Stopped at its time limit of {limit}."
                if run.stop:
                    deadline = time.monotonic() + GRACE_SECONDS
                    working.cancel()
            elif time.monotonic() > deadline:
                _end(run.job, *run.stop)
                os._exit(1)  # the worker is restarted, and its other jobs run again
        except DatabaseError:
            connections.close_all()
    connections.close_all()
