"""Processes that stop without dying, and more long jobs than the worker can run."""

import signal
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager

import psycopg
from celery import Celery

from cadweb.services.process import Process, spawn
from cadweb.tests.installation import PROGRAM, Installation, wait_for
from drill.room import Room

LONGEST_WAIT_SECONDS = 5
# The figures of agency.jobs.queue, which cannot be imported without Django.
JOBS_AT_ONCE, MOST_UNFINISHED = 4, 10
HOLDING = """
import time
from django.db import connection, transaction
from agency.actors import Actor
from agency.journal import writing
with {block}:
    connection.cursor().execute("{statement}")
    print("holding", flush=True)
    time.sleep(120)
"""
WRITE_LOCK = HOLDING.format(block="writing(Actor.system('drill'))", statement="SELECT 1")
LENGTHY = HOLDING.format(block="writing(Actor.system('drill'), lengthy=True)", statement="SELECT 1")
MIRROR_LOCK = "from reports.mirror import MIRROR_LOCK; print(MIRROR_LOCK)"
UNIT_ROW = HOLDING.format(
    block="transaction.atomic()", statement="SELECT FROM dispatch_unit LIMIT 1 FOR UPDATE"
)


@contextmanager
def stopped(cad: Installation, script: str) -> Iterator[Process]:
    """A process that has taken a lock, and is then stopped as by Ctrl-Z."""
    command = [PROGRAM, "shell", "--no-imports", "-c", script]
    with spawn(command, env=cad.env, stdout=subprocess.PIPE) as process:
        try:
            if not (process.stdout and process.stdout.readline()):
                raise RuntimeError("the holder did not take its lock")
            process.send_signal(signal.SIGSTOP)
            yield process
        finally:
            process.kill()


def stop_a_holder(room: Room, script: str) -> None:
    room.mid_command()
    with stopped(room.cad, script):
        room.time_recovery()
        with psycopg.connect(room.database_url, autocommit=True) as database:
            idle = """SELECT FROM pg_stat_activity WHERE state LIKE 'idle in transaction%'
                AND (query LIKE '%FOR UPDATE' OR query = 'SELECT 1')"""
            wait_for(lambda: not database.execute(idle).rowcount, "the holder to be ended", 30)
    room.await_right()
    waited = room.load.longest_wait
    room.require(waited <= LONGEST_WAIT_SECONDS, f"a command waited {waited:.1f} s")


def flood_with_jobs(room: Room) -> None:
    """Each report waits for the copy of the calls, whose lock is held as by a long import."""
    cad, wanted = room.cad, {"report": "response-times", "from": "2026-01-01", "to": "2026-01-02"}
    record = cad.folder.path / "failure-records" / "latest" / "N.txt"
    with (
        psycopg.connect(room.database_url, autocommit=True) as database,
        Celery(broker=f"redis+socket://{cad.folder.redis_socket}", set_as_current=False) as celery,
    ):

        def jobs(state: str) -> int:
            query = "SELECT FROM agency_job WHERE state = %s AND kind = 'reports.report'"
            return database.execute(query, [state]).rowcount

        lock = cad.run("shell", "--no-imports", "-c", MIRROR_LOCK).stdout
        database.execute("SELECT pg_advisory_lock(%s)", [int(lock)])
        for _ in range(MOST_UNFINISHED):
            status, answer = room.api.request("/api/v1/report-runs", wanted)
            room.require(status < 300, f"a report was refused: {answer}")
        wait_for(lambda: jobs("running") >= JOBS_AT_ONCE, "the jobs to fill the worker")
        # What the scheduler would send in half an hour of this.
        for task in ["reports.tasks.refresh_mirror"] * 30:
            celery.send_task(task)
        record.unlink(missing_ok=True)
        for task in ("dispatch.tasks.write_failure_records", "cadweb.tasks.back_up"):
            celery.send_task(task)
        wait_for(record.exists, "a failure record during the flood", 60)
        wait_for(lambda: any(cad.folder.path.glob("backups/*.zip")), "a backup during it", 60)
        room.require(jobs("running") == JOBS_AT_ONCE, "the worker ran too many jobs, or too few")
        room.time_recovery()
        database.execute("SELECT pg_advisory_unlock_all()")
        wait_for(lambda: jobs("done") == MOST_UNFINISHED, "every job to be done", 180)
