import zipfile

import pytest

from cadweb.tests.installation import Installation

FILL = """
from agency.jobs import files
from agency.models import User
from dispatch.tests.room import Room
room = Room()
room.working("1A", RE="\\\\. é\\nCOMMIT;")
files.receive(files.begin_upload(User.objects.first(), "plan.pdf", 256), 0, bytes(range(256)))
"""
AFTERWARDS = """
from agency.models import Alert, JournalEntry
print(JournalEntry.objects.latest("seq").action, Alert.objects.get(ended_at=None).topic)
"""


def rows(cad):
    script = """
from django.db import connection
with connection.cursor() as c:
    for table in connection.introspection.table_names():
        c.execute(f'SELECT md5(string_agg(t::text, $$ $$ ORDER BY t::text)) FROM "{table}" t'
                  + " WHERE t::text NOT LIKE '%RESTORED FROM%'"
                  + (" AND action <> 'back_up'" if table == "agency_journalentry" else ""))
        print(table, c.fetchone()[0])
"""
    return cad.run("shell", "--no-imports", "-c", script).stdout


@pytest.fixture(scope="module")
def backed_up(migrated):
    with migrated.clone() as cad:
        cad.run("shell", "--no-imports", "-c", FILL)
        yield cad, cad.run("backup").stdout.strip()


def test_a_backup_restores_whole_and_a_damaged_one_changes_nothing(backed_up):
    cad, file = backed_up
    with Installation() as new:
        # The SQL is all there and runs, and only the checksum at its end is wrong.
        data = bytearray((cad.root / file).read_bytes())
        crc = zipfile.ZipFile(file).getinfo("database.sql").CRC.to_bytes(4, "little")
        data[data.rindex(crc)] ^= 1
        for bad in (data, data[:5000]):
            (new.root / "bad.zip").write_bytes(bad)
            assert "is damaged" in new.run("restore", new.root / "bad.zip", check=False).stderr
        said = new.run("restore", file).stdout
        assert "journal is sound" in said and "closed since the backup are open again" in said
        assert new.run("shell", "--no-imports", "-c", AFTERWARDS).stdout == "note_restore restore\n"
        assert rows(new) == rows(cad)
        assert new.folder.secret_key() == cad.folder.secret_key()
        assert "never overwrites" in new.run("restore", file, check=False).stderr


def test_the_schedule_keeps_the_newest_and_a_failure_alerts_the_supervisor(backed_up):
    cad, _ = backed_up
    script = f"""
from datetime import timedelta
from pathlib import Path
from django.conf import settings
from django.utils import timezone
from agency.actions.alerts import open_alerts
from cadweb.backups.keeping import backups_are_late
from cadweb.tasks import back_up
clock, kept, settings.BACKUPS_KEPT = timezone.now(), Path("{cad.root}/kept"), 2
timezone.now = lambda: clock
for hours, folder in ((1, kept), (30, Path("/dev/null/x")), (1, kept), (24, kept), (24, kept)):
    clock += timedelta(hours=hours)
    settings.BACKUPS_DIR = folder
    back_up()
    print(len(list(kept.glob("*"))), open_alerts().count(), backups_are_late())
"""
    with cad.clone() as copy:
        lines = copy.run("shell", "--no-imports", "-c", script).stdout.splitlines()
    assert lines == ["0 0 False", "0 1 True", "1 0 False", "2 0 False", "2 0 False"]


def test_audit_shows_a_cut_tail_by_the_backup_that_saw_it(backed_up):
    cad, _ = backed_up
    assert "1 earlier hashes agree" in cad.run("audit", "verify").stdout
    cut = """
from django.db import connection
connection.cursor().execute("ALTER TABLE agency_journalentry DISABLE TRIGGER append_only;"
                            "DELETE FROM agency_journalentry WHERE seq > 3")
"""
    with cad.clone() as copy:
        copy.run("shell", "--no-imports", "-c", cut)
        done = copy.run("audit", "verify", check=False)
    assert done.returncode == 1 and done.stdout.startswith("Entries 4 to ")
