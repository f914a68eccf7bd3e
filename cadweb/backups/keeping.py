"""When backups are made, where they go, and how many are kept."""

import logging
from datetime import datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.utils import timezone

from agency import journal
from agency.actors import Actor
from agency.alerts.actions import raise_alert, withdraw_alert
from agency.models import JournalEntry
from cadweb.backups import archive
from cadweb.errors import SetupError

BACKUP_LOCK = int.from_bytes(b"backup")
SCHEDULED = "scheduled-*.zip"
TOPIC = "backup"
#: How far past its time a backup may be before health says so.
GRACE = timedelta(hours=2)

log = logging.getLogger(__name__)


def back_up(actor: Actor, path: Path | None = None, *, series: str = "backup") -> Path:
    if path is None:
        settings.BACKUPS_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
    if path is None or path.is_dir():
        path = (path or settings.BACKUPS_DIR) / f"{series}-{timezone.now():%Y%m%dT%H%M%S}Z.zip"
    if path.exists():
        raise SetupError(f"{path} exists already, and a backup never overwrites.")
    if not path.parent.is_dir():
        raise SetupError(f"There is no folder {path.parent}.")
    manifest = archive.write(path)
    with journal.writing(actor, "back_up") as record:
        journal.note("backup", "made", file=path.name, through=manifest["journal"]["seq"])
        record.message = f"BACKED UP TO {path.name}"
        withdraw_alert(TOPIC)
    return path


def back_up_if_due() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [BACKUP_LOCK])
        if not cursor.fetchone()[0]:
            return
    actor = Actor.system("schedule")
    try:
        if _is_due(_last_made()):
            for left in settings.BACKUPS_DIR.glob(".backup-*"):
                if timezone.now().timestamp() - left.stat().st_mtime > 3600:
                    left.unlink()
            back_up(actor, series="scheduled")
            for old in sorted(settings.BACKUPS_DIR.glob(SCHEDULED))[: -settings.BACKUPS_KEPT]:
                old.unlink()
    except (OSError, SetupError) as error:
        log.error("The scheduled backup failed: %s", error)
        with journal.writing(actor, "fail_backup"):
            raise_alert(f"THE SCHEDULED BACKUP FAILED: {str(error)[:200]}", topic=TOPIC)
    finally:
        connection.close()  # frees the lock


def backups_are_late() -> bool:
    first = JournalEntry.objects.filter(seq=1).values_list("at", flat=True).first()
    since = _last_made() or first
    return since is not None and _is_due(since + GRACE)


def _last_made() -> datetime | None:
    # Not ordered in SQL: the planner would walk the whole journal backward to find one.
    made = JournalEntry.objects.filter(subjects__contains=["backup:made"])
    return max(made.values_list("at", flat=True), default=None)


def _is_due(last: datetime | None) -> bool:
    if not settings.BACKUP_HOURS or not journal.head()[0]:
        return False
    return last is None or timezone.now() - last >= timedelta(hours=settings.BACKUP_HOURS)
