import re
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from agency.journal.audit import Witness, printed_in, verify
from cadweb.backups import archive
from cadweb.errors import SetupError


class Command(BaseCommand):
    help = "Find changed or missing journal entries. Exits 1 if there are any."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("action", choices=["verify"])
        parser.add_argument(
            "--against",
            action="append",
            default=[],
            type=Path,
            metavar="FOLDER",
            help="also compare with the failure records and backups in this folder",
        )
        parser.add_argument(
            "--hash",
            action="append",
            default=[],
            dest="typed",
            metavar="ENTRY:HASH",
            help="compare with the hash on a printed failure record; the first 16 characters"
            " of the hash will do",
        )

    def handle(self, *, against: list[Path], typed: list[str], **_: Any) -> None:
        if absent := [str(folder) for folder in against if not folder.is_dir()]:
            raise CommandError(f"There is no folder {', '.join(absent)}.", returncode=2)
        folders = {Path(settings.FAILURE_RECORDS_DIR), settings.BACKUPS_DIR, *against}
        witnesses = [*map(_typed, typed), *(w for one in folders for w in self._kept_in(one))]
        audit = verify(witnesses)
        if audit.faults:
            self.stdout.write("\n".join(audit.faults))
            raise CommandError(f"The journal is not sound. Faults found: {audit.fault_count}.")
        self.stdout.write(
            f"The journal is sound: {audit.entries} entries, and {len(witnesses)} earlier hashes"
            f" agree.\nJOURNAL {audit.seq} {audit.hash}"
        )
        if not witnesses:
            self.stderr.write(
                "There is no earlier hash to compare with, so this check cannot tell whether the"
                " whole journal was rewritten or its last entries were removed."
            )

    def _kept_in(self, folder: Path) -> Iterator[Witness]:
        yield from printed_in(folder)
        for file in sorted(folder.glob("*.zip")):
            try:
                yield Witness(**archive.manifest_of(file)["journal"], source=file.name)
            except SetupError as error:
                self.stderr.write(str(error))


def _typed(text: str) -> Witness:
    if not (found := re.fullmatch(r"([0-9]{1,18})[: ]([0-9a-f]{16,64})", text.strip().lower())):
        raise CommandError(
            f"--hash {text}: give ENTRY:HASH, with 16 to 64 characters of hash.", returncode=2
        )
    return Witness(int(found[1]), found[2], "--hash")
