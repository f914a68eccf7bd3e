import pytest
from django.db import OperationalError, connection, transaction

from cadweb.database.schema import MIGRATION_LOCK, take_migration_lock


def test_a_process_that_waits_for_anothers_migration_says_so(db, capsys):
    other = connection.copy()
    try:
        other.cursor().execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
        with pytest.raises(OperationalError, match="lock timeout"), transaction.atomic():
            connection.cursor().execute("SET LOCAL lock_timeout = '50ms'")
            take_migration_lock()
    finally:
        other.cursor().execute("SELECT pg_advisory_unlock_all()")
        other.close()
    assert "Waiting for another cadweb process" in capsys.readouterr().err
