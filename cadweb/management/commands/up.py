import shlex
import sys
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import connection

from agency.database import durability
from agency.jobs.health import note_pulse
from agency.models import User
from cadweb.database.schema import migrate_if_needed
from cadweb.folder import DataFolder
from cadweb.services.address import Address
from cadweb.services.supervisor import supervising

FIRST_ADMIN = """Nobody can sign in yet. Make the first administrator, in another terminal:
  CADWEB_DATA={folder} {program} adduser NAME --serial 1 --role admin"""


class Command(BaseCommand):
    help = "Run the whole system in the foreground. Ctrl-C stops it."
    # It starts the database itself, after it has claimed the folder and checked the port.
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        Address.add_options(parser)
        parser.add_argument("--demo", action="store_true", help="load a generated, fictional city")
        parser.add_argument(
            "--traffic", action="store_true", help="play calls and cars in the demo"
        )

    def handle(self, *, host: str, port: int, demo: bool, traffic: bool, **_: Any) -> None:
        if traffic and not demo:
            raise CommandError("--traffic invents calls, so it needs --demo.")
        folder, address = DataFolder.from_environment(), Address.from_options(host, port)
        with supervising(folder, address) as supervisor:
            supervisor.start_redis()
            migrate_if_needed()
            if warning := durability.warning():
                self.stderr.write(warning)
            welcome = supervisor.run_command("demo") if demo else ""
            if not demo and not User.objects.exists():
                welcome = FIRST_ADMIN.format(
                    folder=shlex.quote(str(folder.path)), program=shlex.quote(sys.argv[0])
                )
            connection.close()
            note_pulse()  # the worker and the scheduler are not late until they have had time
            supervisor.start_web(address)
            supervisor.start_jobs()
            if traffic:
                supervisor.start_traffic()
            if not address.is_loopback:
                self.stderr.write(
                    "Other machines can reach this server over plain HTTP. "
                    "Put a TLS proxy in front of it before real use."
                )
            lines = [f"cadweb is running at {address.url}", welcome.rstrip(), "Ctrl-C stops it."]
            self.stdout.write("\n\n".join(filter(None, lines)))
            self.stdout.flush()
            supervisor.watch()
