"""The `cadweb` program: a Django management command, with a database ready for it."""

import difflib
import os
import signal
import sys
from contextlib import ExitStack
from importlib import import_module
from importlib.metadata import version

import django
from django.core.management import BaseCommand, CommandError, get_commands, load_command_class
from django.db import DatabaseError, InterfaceError, OperationalError, connections

from agency.django_private import mark_as_typed
from agency.errors import CadError
from cadweb.database.schema import migrate_if_needed
from cadweb.errors import SetupError
from cadweb.folder import DataFolder
from cadweb.services.lease import database_running
from cadweb.services.priority import stand_back

# Django's own commands cannot say so themselves; ours set `needs_database = False`.
WITHOUT_DATABASE = {"check", "diffsettings", "findstatic", "spectacular"}
WITHOUT_MIGRATING = {
    "makemigrations",
    "migrate",
    "showmigrations",
    "sqlmigrate",
    "dbshell",
    "restore",
}
#: These can keep a core busy for minutes, beside a room at work.
LONG = {"audit", "backup", "import", "plan", "quality", "report"}
FRAMEWORKS = ("django", "rest_framework", "drf_spectacular")


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "cadweb.settings"
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        run(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except BrokenPipeError:
        # The reader has gone, as `head` does; Python would complain again when it flushes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(128 + signal.SIGPIPE)
    except (CadError, CommandError, SetupError, OSError, DatabaseError, InterfaceError) as error:
        if "--traceback" in sys.argv:
            raise
        print(f"cadweb: {describe(error)}", file=sys.stderr)
        sys.exit(getattr(error, "returncode", 1))


def describe(error: Exception) -> str:
    if isinstance(error, OperationalError | InterfaceError):
        return f"The database is not available: {error}"
    if isinstance(error, DatabaseError):
        return f"The database refused: {error}"
    return str(error)


def run(words: list[str]) -> None:
    if words[:1] == ["help"]:
        words = [*words[1:2], "--help"]
    name, *arguments = words or ["--help"]
    if name == "--version":
        print(version("cadweb"))
        return
    if {"-h", "--help"} & {name, *arguments}:
        # Reading the help must not make a data folder, and signs nothing.
        os.environ.setdefault("CADWEB_SECRET_KEY", os.urandom(32).hex())
    django.setup()
    if name in ("-h", "--help"):
        print(overview())
        return
    command = find(name)
    mark_as_typed(command)
    options = vars(command.create_parser("cadweb", name).parse_args(arguments))
    positional = options.pop("args", ())
    if name in product_commands():
        options["skip_checks"] = True
    with ExitStack() as stack:
        if getattr(command, "needs_database", name not in WITHOUT_DATABASE):
            stack.enter_context(database_running(DataFolder.from_environment()))
            stack.callback(connections.close_all)
            if name not in WITHOUT_MIGRATING:
                migrate_if_needed()
            stack.enter_context(import_module("agency.database.standby").guarded())
        # Only now, or a database started above would inherit it.
        if name in LONG:
            stand_back()
        command.execute(*positional, **options)


def product_commands() -> list[str]:
    return sorted(name for name, app in get_commands().items() if not app.startswith(FRAMEWORKS))


def find(name: str) -> BaseCommand:
    if name not in get_commands():
        close = difflib.get_close_matches(name, product_commands(), n=1)
        hint = f"Did you mean {close[0]}?" if close else "`cadweb --help` lists the commands."
        raise CommandError(f"There is no command {name!r}. {hint}", returncode=2)
    return load_command_class(get_commands()[name], name)


def overview() -> str:
    rows = [f"  {name:<10}{find(name).help.partition('. ')[0]}" for name in product_commands()]
    return "\n".join(
        [
            "usage: cadweb COMMAND [options]\n",
            *(row.removesuffix(".") for row in rows),
            "\n`cadweb COMMAND --help` gives a command's options.",
            f"The data folder is {DataFolder.from_environment().path}; CADWEB_DATA names another.",
        ]
    )
