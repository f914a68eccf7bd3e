"""Whether Redis answers, and whether the scheduler's tasks are reaching a worker."""

from contextlib import suppress

import redis
from django.conf import settings

PULSE = "cadweb:pulse"
PULSE_SECONDS = 45


def _client() -> redis.Redis:
    return redis.Redis.from_url(
        settings.REDIS_URL, socket_timeout=0.5, socket_connect_timeout=0.5, retry=None
    )


def redis_answers() -> bool:
    try:
        with _client() as client:
            return bool(client.ping())
    except (redis.RedisError, OSError):
        return False


def note_pulse() -> None:
    """A worker is starting, or has run a scheduled task."""
    with suppress(redis.RedisError, OSError), _client() as client:
        client.set(PULSE, 1, ex=PULSE_SECONDS)


def job_part_away() -> str:
    """`redis`, `worker` or `scheduler`; empty if all three work."""
    try:
        with _client() as client:
            if client.exists(PULSE):
                return ""
            if client.llen("celery"):
                return "worker"
            # A Redis that has just restarted has forgotten the pulse.
            return (
                "scheduler" if client.info("server")["uptime_in_seconds"] >= PULSE_SECONDS else ""
            )
    except (redis.RedisError, OSError):
        return "redis"
