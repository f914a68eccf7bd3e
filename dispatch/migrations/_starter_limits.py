"""The timers that a new installation starts with, in minutes.

Released migrations call this module, so it never changes and imports nothing of cadweb's. A new
starter row belongs in a new migration.
"""

from typing import Any

WAITING = {0: 1, 1: 2, 2: 5, 3: 20, 4: 60}
UNITS = {
    ("dispatched", ""): 3,
    ("enroute", ""): 15,
    ("at_scene", ""): 10,
    ("at_scene", "990"): 5,
    ("investigating", ""): 45,
    ("to_station", ""): 60,
    ("out", "931"): 45,
    ("out", "932"): 20,
}


def install(apps: Any, schema_editor: Any = None) -> None:
    limit = apps.get_model("dispatch", "TimeLimit")
    rows = [limit(status="waiting", precedence=p, minutes=m) for p, m in WAITING.items()]
    rows += [limit(status=status, type=code, minutes=m) for (status, code), m in UNITS.items()]
    limit.objects.bulk_create(rows, ignore_conflicts=True)
