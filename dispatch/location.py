"""Where the units are: keeping and reading each one's last fix."""

from collections.abc import Iterable

from django.db.models import QuerySet
from django.utils import timezone

from addressing.roads.naming import in_words
from agency.sql import compiled, execute
from dispatch.models import Fix, Unit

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


@compiled
def fixes_on_duty() -> QuerySet[Fix]:
    return Fix.objects.filter(unit__logged_off_at=None).select_related("unit")


def age_in_words(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} S"
    return f"{seconds // 60:.0f} MIN" if seconds < 7200 else f"{seconds // 3600:.0f} H"


def fix_in_words(unit: Unit) -> str:
    fix, now = Fix.objects.filter(unit=unit).first(), timezone.now()
    if fix is None:
        return "NO FIX"
    parts = [
        f"{'STALE' if fix.stale(now) else 'LAST'} FIX {age_in_words(fix.age(now))} AGO",
        in_words(fix.point),
        f"({fix})",
        "" if fix.accuracy is None else f"WITHIN {fix.accuracy:.0f} M",
    ]
    return "  ".join(filter(None, parts))
