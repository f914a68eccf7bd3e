"""Kinds of job for the tests, and the entry point of a worker that runs them."""

import os
import time
from datetime import timedelta

from django.db import connection, transaction

from agency.errors import BadInput
from agency.jobs.kinds import JobKind, register
from agency.models import Disposition


def echo(run):
    if problem := run.params.get("problem"):
        raise BadInput(problem)
    run.attach("echo.txt", "text/plain", run.params["text"].encode())
    return {"share": 1 / run.params.get("among", 1)}


def hold(run):
    """Writes a row and stays in its transaction, for as many attempts as it is told."""
    if run.job.attempts > run.params.get("attempts", 99):
        return {}
    with transaction.atomic():
        Disposition.objects.bulk_create([Disposition(code="#")])
        while True:
            run.progress(f"Holding {run.job.attempts}", 0.5)
            time.sleep(0.02)


def query(run):
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_sleep(300)")


ECHO = register(JobKind("test.echo", echo))
HOLD = register(JobKind("test.hold", hold))
QUERY = register(JobKind("test.query", query, time_limit=timedelta(seconds=0.5)))

if name := os.environ.get("TEST_DATABASE"):
    connection.settings_dict["NAME"] = name
