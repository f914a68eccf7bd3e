import pkgutil
import sys
from pathlib import Path

from django.apps import apps
from django.core.management import call_command
from django.db import ProgrammingError, connection

MIGRATION_LOCK = int.from_bytes(b"migrate")


def shipped_migrations() -> set[tuple[str, str]]:
    return {
        (app.label, module.name)
        for app in apps.get_app_configs()
        for module in pkgutil.iter_modules([str(Path(app.path) / "migrations")])
        if module.name[0].isdigit()
    }


def is_current() -> bool:
    """Compare file names with one query: loading Django's migration graph would slow a command."""
    with connection.cursor() as cursor:
        try:
            cursor.execute("SELECT app, name FROM django_migrations")
        except ProgrammingError:
            return False
        return shipped_migrations() <= set(cursor.fetchall())


def take_migration_lock() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [MIGRATION_LOCK])
        if not cursor.fetchone()[0]:
            waiting = "Waiting for another cadweb process to update the database's tables..."
            print(waiting, file=sys.stderr)
            cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])


def migrate_if_needed() -> None:
    if is_current():
        return
    # Imports models, and the program imports this module before Django is set up.
    from agency.database.lock import LENGTHY
    from agency.database.standby import guarded

    try:
        take_migration_lock()
        if not is_current():
            print("Bringing the database's tables up to date...", file=sys.stderr)
            with connection.cursor() as cursor, guarded():
                cursor.execute("SELECT set_config('application_name', %s, false)", [LENGTHY])
                call_command("migrate", interactive=False, verbosity=0)
    finally:
        # Ending the session frees the lock, even from inside a failed migration.
        connection.close()
