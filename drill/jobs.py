"""Proof that the worker and the scheduler have come through a failure too."""

import time
import uuid
from contextlib import suppress

import psycopg
import redis
from celery import Celery
from kombu.exceptions import OperationalError

from agency.jobs.health import PULSE
from cadweb.tests.installation import wait_for
from drill.room import Room

PATIENCE_SECONDS = 180
OLD_RECEIPT = """
INSERT INTO dispatch_receipt (user_id, key, fingerprint, status, answer, at)
SELECT min(id), %s, '', 200, '{}', '2000-01-01' FROM agency_user
"""


def await_worker(room: Room) -> None:
    """Until it has taken a task from Redis and written to the primary."""
    key = str(uuid.uuid4())
    with (
        psycopg.connect(room.database_url, autocommit=True) as database,
        Celery(broker=f"redis+socket://{room.cad.folder.redis_socket}") as celery,
    ):

        def purged() -> bool:
            with suppress(OperationalError):
                celery.send_task("dispatch.tasks.purge_receipts")
            time.sleep(0.5)
            return not database.execute(
                "SELECT FROM dispatch_receipt WHERE key = %s", [key]
            ).rowcount

        database.execute(OLD_RECEIPT, [key])
        wait_for(purged, "the worker to run a task", PATIENCE_SECONDS)


def await_scheduler(room: Room) -> None:
    await_worker(room)
    with redis.Redis(unix_socket_path=str(room.cad.folder.redis_socket)) as client:
        client.delete(PULSE)
        wait_for(lambda: client.exists(PULSE), "a scheduled task to run", PATIENCE_SECONDS)
