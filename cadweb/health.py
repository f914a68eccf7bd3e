"""Whether commands can run, and which other parts are away."""

import shutil
from collections.abc import Callable
from datetime import timedelta

from django.conf import settings
from django.db import Error as DatabaseError
from django.db.models.functions import Now
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from agency.database import durability, standby
from agency.jobs.health import job_part_away
from agency.models import ServiceClock
from cadweb.backups.keeping import backups_are_late
from dispatch.failure.queries import records_are_late
from dispatch.live import watchdog
from dispatch.live.hub import hub

LEAST_FREE_BYTES = 500 << 20
TICKS_WITHIN = timedelta(seconds=10)


def _timers_fail() -> bool:
    # The timers write each second, so they stop when the database takes no writes.
    stopped = ServiceClock.objects.filter(ticked_at__lt=Now() - TICKS_WITHIN)
    return bool(watchdog.failing) or stopped.exists()


CHECKS: dict[str, Callable[[], bool]] = {
    "commands": lambda: hub.stalled,
    "timers": _timers_fail,
    "disk": lambda: shutil.disk_usage(settings.DATA_DIR).free < LEAST_FREE_BYTES,
    "standby": lambda: standby.state() == "alone",
    "durability": lambda: bool(durability.warning()),
    "backups": backups_are_late,
    "records": records_are_late,
}
PARTS = ("database", "redis", "worker", "scheduler", *CHECKS)


def degraded_parts() -> list[str]:
    away = [part] if (part := job_part_away()) else []
    try:
        return away + [name for name, failing in CHECKS.items() if failing()]
    except DatabaseError:
        return ["database", *away]


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """200 once commands can run, which needs only PostgreSQL."""
    degraded = degraded_parts()
    if {"database", "commands"} & set(degraded):
        return JsonResponse({"status": "down", "degraded": degraded}, status=503)
    return JsonResponse({"status": "degraded" if degraded else "ok", "degraded": degraded})
