import os
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import connection

from agency.database import durability
from cadweb.database.schema import migrate_if_needed
from cadweb.folder import DataFolder
from cadweb.services.address import Address
from cadweb.services.supervisor import JOB_COMMANDS, web_command, web_environment

SHARED = ("DATABASE_URL", "REDIS_URL", "CADWEB_SECRET_KEY")


class Command(BaseCommand):
    help = "Run one part alone, on an external PostgreSQL and Redis. Nothing restarts it."
    # It must refuse before an embedded database is made for it.
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parts = parser.add_subparsers(dest="part", required=True)
        Address.add_options(parts.add_parser("web", help="pages, API and sockets"))
        parts.add_parser("worker", help="reports, imports, backups and other jobs")
        parts.add_parser("scheduler", help="starts the timed jobs; run one")

    def handle(self, *, part: str, **options: Any) -> None:
        if missing := [name for name in SHARED if not os.environ.get(name, "").strip()]:
            raise CommandError(
                f"Set {' and '.join(missing)}: all parts of a system share one database,"
                " one Redis and one key. On a single machine, `cadweb up` needs none of them."
            )
        if part == "web":
            address = Address.from_options(options["host"], options["port"])
            address.require_free()
            command, environment = web_command(address), web_environment(address)
        else:
            command, environment = list(JOB_COMMANDS[part]), dict(os.environ)
        DataFolder.from_environment().create()
        migrate_if_needed()
        if warning := durability.warning():
            self.stderr.write(warning)
        connection.close()
        self.stdout.write(f"Starting the {part} process.")
        self.stdout.flush()
        # In this process's place, so that a service manager's signals reach the part itself.
        os.execvpe(command[0], command, environment)
