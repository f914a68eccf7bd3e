import threading
from datetime import UTC, datetime

import psycopg
import pytest
from django.db import IntegrityError, OperationalError, connection, transaction
from django.db.transaction import TransactionManagementError

from agency.database import prepared, sql

pytestmark = pytest.mark.django_db


def times_prepared(text):
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM pg_prepared_statements WHERE statement = %s", [text])
        return cursor.fetchone()[0]


@pytest.mark.parametrize(
    "value",
    [
        "'; DROP TABLE agency_area; -- %s $1 \\ ñ 北",
        7,
        2**40,
        -0.5,
        True,
        datetime(2026, 11, 1, 8, 30, 0, 1, tzinfo=UTC),
        [1, 2],
        None,
    ],
)
def test_a_value_comes_back_as_it_went(value):
    [(back, sign)] = sql.execute("SELECT %s, '%%'", [value])
    assert (repr(back), sign) == (repr(value), "%")
    with psycopg.Cursor(connection.connection) as cursor:
        assert cursor.execute("SELECT %s, '%%'", [value]).fetchall() == [(back, sign)]


@pytest.mark.parametrize(
    "column",
    [
        *("now()", "'2026-11-01 01:30-08'::timestamptz", "current_date", "interval '90 s'"),
        *("1.50", "ARRAY['a', NULL]", """'{"a": [1]}'::jsonb""", "'ab'::bytea", "md5('')::uuid"),
    ],
)
def test_a_column_is_read_as_by_djangos_cursor(column):
    query = f"SELECT {column}"
    with connection.cursor() as cursor:
        cursor.execute(query)
        assert repr(sql.execute(query)) == repr(sql.script(query)) == repr(cursor.fetchall())


def test_a_refused_command_leaves_the_statements_prepared():
    for _ in range(3):
        with transaction.atomic():
            assert sql.execute("SELECT 'kept'") == [("kept",)]
            transaction.set_rollback(True)
            with pytest.raises(TransactionManagementError):
                sql.execute("SELECT 'kept'")
    assert times_prepared("SELECT 'kept'") == 1


def test_statements_beyond_the_limit_still_run(monkeypatch):
    monkeypatch.setattr(prepared, "MOST_PREPARED", 0)
    for number in (1, 2):
        assert sql.execute(f"SELECT {number} + %s", [40]) == [(40 + number,)]
    assert times_prepared("SELECT 1 + $1") == 0


def test_a_broken_constraint_is_djangos_own_error():
    with pytest.raises(IntegrityError) as raised:
        sql.execute("INSERT INTO agency_journalentry (seq) VALUES (%s)", [-1])
    assert raised.value.__cause__.sqlstate == "23502"


def test_a_connection_lost_in_a_statement_is_an_outage():
    errors = []

    def lose():
        for text in ("SELECT pg_terminate_backend(pg_backend_pid())", "SELECT 1"):
            try:
                sql.execute(text)
            except Exception as error:
                errors.append(type(error))
        connection.close()

    thread = threading.Thread(target=lose)
    thread.start()
    thread.join()
    assert errors == [OperationalError] * 2


def test_the_first_statement_opens_the_transaction():
    with psycopg.connect(**connection.get_connection_params()) as other:
        run = prepared.Statements(other).run
        assert run("SELECT txid_current()", []) == run("SELECT txid_current()", [])


def test_a_script_opens_the_transaction_too_and_gives_its_last_rows():
    with psycopg.connect(**connection.get_connection_params()) as other:
        statements = prepared.Statements(other)
        first = statements.run_script("SELECT 0; SELECT txid_current()")
        assert first == statements.run("SELECT txid_current()", [])
