import pytest
from django.db import connection

from agency import journal
from agency.journal.audit import printed_in, verify
from agency.models import JournalEntry


@pytest.fixture
def witnesses(room, tmp_path):
    """A journal whose guard is off, and a failure record made before that."""
    (tmp_path / "N.txt").write_text("AREA N\nJOURNAL {} {}\n".format(*journal.head()))
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute("ALTER TABLE agency_journalentry DISABLE TRIGGER append_only")
    found = list(printed_in(tmp_path))
    assert len(found) == 1 and verify(found).faults == []
    return found


def test_a_changed_and_a_missing_entry_are_named(witnesses):
    JournalEntry.objects.filter(seq=2).update(actor="someone else")
    JournalEntry.objects.filter(seq=5).delete()
    assert verify().faults == ["Entry 2 has been changed.", "Entry 5 is missing."]


def test_a_rewritten_chain_shows_only_against_a_failure_record(witnesses):
    previous = JournalEntry.objects.get(seq=1).hash
    for entry in JournalEntry.objects.filter(seq__gt=1).order_by("seq"):
        entry.actor, entry.previous_hash = "someone else", previous
        entry.hash = previous = entry.digest()
        entry.save()
    assert verify().faults == []
    assert "has been rewritten" in verify(witnesses).faults[0]


def test_a_cut_tail_shows_only_against_a_failure_record(witnesses):
    last, _ = journal.head()
    JournalEntry.objects.filter(seq=last).delete()
    assert verify().faults == []
    assert verify(witnesses).faults[0].startswith(f"Entry {last} is missing.")
