"""The planner's figures for tables that were filled in bulk."""

from django.db import connection


def analyze_tables(*tables: str) -> None:
    """Waits without limit, because autovacuum gives up a table only after a second's wait."""
    with connection.cursor() as cursor:
        cursor.execute(f"SET LOCAL lock_timeout = 0; ANALYZE {', '.join(tables)}")
