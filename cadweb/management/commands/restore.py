from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from agency.actors import Actor
from agency.journal import audit, restores
from cadweb.backups import archive
from cadweb.database.schema import migrate_if_needed
from cadweb.folder import DataFolder


class Command(BaseCommand):
    help = "Load a backup into a new data folder or an empty database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *, file: Path, **_: Any) -> None:
        manifest = archive.load(file, DataFolder.from_environment())
        migrate_if_needed()
        restores.note_restore(
            actor=Actor.system("command line"), file=file.name, made_at=manifest["made_at"]
        )
        self.stdout.write(
            "Accounts and tokens that were closed since the backup are open again. The supervisor"
            f" is alerted until an admin has reviewed them at {restores.REVIEW_PAGE}."
        )
        found = audit.verify([audit.Witness(**manifest["journal"], source=file.name)])
        if found.faults:
            raise CommandError(
                "\n".join(["Restored, but the journal is not sound.", *found.faults])
            )
        self.stdout.write(
            f"Restored as of {manifest['made_at']}. The journal is sound through entry {found.seq}."
        )
