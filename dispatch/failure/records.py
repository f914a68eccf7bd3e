"""Getting the failure records out of the system: to the folder and the printer."""

import os
import re
import subprocess
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from agency.actors import Actor
from agency.database import sql
from dispatch.failure.alerts import FOLDER, PRINTER, report_run
from dispatch.failure.sheets import Sheet, make_sheets

RECORDS_LOCK = int.from_bytes(b"records")
PRINT_SECONDS = 20
ALL_KEPT, DAILY_KEPT = timedelta(days=1), timedelta(days=30)
STAMP = "%Y%m%dT%H%M%SZ"
_EARLIER = re.compile(r"([0-9]{8}T[0-9]{6}Z)-.+\.(txt|pdf)")


def write_records(actor: Actor) -> list[str]:
    """Returns what went wrong. The folder and the printer fail apart."""
    from dispatch.failure.pdf import as_pdf

    # One run at a time, so that an older record never replaces a newer.
    sql.execute(f"SELECT pg_advisory_lock({RECORDS_LOCK})")
    try:
        records = [(sheet, as_pdf(sheet)) for sheet in make_sheets(actor)]
        faults = {}
        try:
            _store(records, settings.FAILURE_RECORDS_DIR)
        except OSError as error:
            faults[FOLDER] = f"SYSTEM FAILURE RECORDS CANNOT BE WRITTEN: {error}"
        if settings.FAILURE_PRINTER and (cause := _print(records, settings.FAILURE_PRINTER)):
            faults[PRINTER] = f"SYSTEM FAILURE RECORDS DID NOT PRINT: {cause}"
        report_run(actor, faults)
        return list(faults.values())
    finally:
        sql.execute(f"SELECT pg_advisory_unlock({RECORDS_LOCK})")


def _store(records: list[tuple[Sheet, bytes]], folder: Path) -> None:
    latest, earlier = folder / "latest", folder / "earlier"
    for one in (folder, latest, earlier):
        one.mkdir(mode=0o700, parents=True, exist_ok=True)
    # First, to make room on a full disk.
    _prune(earlier, timezone.now())
    stale = {file for kind in ("txt", "pdf", "part") for file in latest.glob(f"*.{kind}")}
    for sheet, pdf in records:
        for kind, content in (("txt", sheet.text.encode()), ("pdf", pdf)):
            name = f"{sheet.area}.{kind}"
            _replace(latest / name, content)
            _replace(earlier / f"{sheet.at:{STAMP}}-{name}", content)
            stale.discard(latest / name)
    for file in stale | set(earlier.glob("*.part")):
        file.unlink(missing_ok=True)


def _replace(path: Path, content: bytes) -> None:
    """A reader, and a power cut, find the old file whole or the new one whole."""
    handle, draft = tempfile.mkstemp(dir=path.parent, prefix=".", suffix=".part")
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(handle)
        os.replace(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)


def _prune(folder: Path, now: datetime) -> None:
    """Keep a day of records, and the first of each day for 30 days."""
    first_of_day: dict[str, str] = {}
    for file in sorted(folder.iterdir()):
        if found := _EARLIER.fullmatch(file.name):
            stamp = found[1]
            first = first_of_day.setdefault(stamp[:8], stamp) == stamp
            if stamp < f"{(now - (DAILY_KEPT if first else ALL_KEPT)).astimezone(UTC):{STAMP}}":
                file.unlink()


def _print(records: list[tuple[Sheet, bytes]], printer: str) -> str:
    """Returns why it failed, if it did."""
    for sheet, pdf in records:
        command = ["lp", "-d", printer, "-t", sheet.title]
        try:
            subprocess.run(
                command, input=pdf, capture_output=True, timeout=PRINT_SECONDS, check=True
            )
        except subprocess.TimeoutExpired:
            return f"lp gave no answer in {PRINT_SECONDS} s"
        except subprocess.CalledProcessError as error:
            said = " ".join(error.stderr.decode(errors="replace").replace("\0", "").split())
            return said[:200] or f"lp exited with {error.returncode}"
        except OSError as error:
            return f"lp cannot be run: {error.strerror}"
    return ""
