"""Keeping each unit's last fix. Fixes bypass the journal and the write lock."""

from collections.abc import Iterable

from django.utils import timezone

from agency.database.sql import execute
from dispatch.avl.models import Fix

_COLUMNS = ("unit_id", "lat", "lon", "at", "accuracy", "heading", "speed")
_UPSERT = f"""
    INSERT INTO dispatch_fix ({", ".join(_COLUMNS)})
    SELECT * FROM unnest(%s::bigint[], %s::float8[], %s::float8[], %s::timestamptz[],
                         %s::float8[], %s::float8[], %s::float8[])
    ON CONFLICT (unit_id) DO UPDATE SET {", ".join(f"{c} = excluded.{c}" for c in _COLUMNS[1:])}
    WHERE dispatch_fix.at <= excluded.at
    RETURNING unit_id
"""


def record_fixes(fixes: Iterable[Fix]) -> int:
    """Keep each unit's newest, in one statement. Returns how many units got a new fix."""
    # In order of unit, so that two batches never wait for each other's rows.
    newest = {fix.unit_id: fix for fix in sorted(fixes, key=lambda fix: (fix.unit_id, fix.at))}
    now = timezone.now()
    for fix in newest.values():
        # A fast clock would keep the fix fresh too long, and shut out the next ones.
        fix.at = min(fix.at, now)
        fix.lat, fix.lon = float(fix.lat), float(fix.lon)
    columns = [[getattr(fix, name) for fix in newest.values()] for name in _COLUMNS]
    return len(execute(_UPSERT, columns)) if newest else 0
