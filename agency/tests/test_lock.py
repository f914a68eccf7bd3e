"""Nobody keeps the write lock from dispatch. The limits are shortened, and nothing is timed."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psycopg
import pytest
from django.db import connection, transaction

from addressing.imports.storing import analyze
from addressing.models import Street
from addressing.roads import current
from addressing.verification import index
from agency.actors import Actor
from agency.database import lock
from agency.journal import head, writing
from agency.models import Area
from cadweb.tests.installation import wait_for

pytestmark = pytest.mark.django_db(transaction=True)
SOMEONE = Actor.system("test")


@pytest.fixture(autouse=True)
def short_limits(monkeypatch):
    for name in ("TURN_SECONDS", "ROW_SECONDS", "HOLD_SECONDS", "UNWANTED_HOLD_SECONDS"):
        monkeypatch.setattr(lock, name, 0.05)
    monkeypatch.setattr(lock, "patience_seconds", 20)
    monkeypatch.setattr(lock, "URGENT_ROW_SECONDS", 20)


def outsider():
    return psycopg.connect(**connection.get_connection_params())


@contextmanager
def meanwhile(work):
    def run():
        try:
            return work()
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as pool:
        yield pool.submit(run)


@contextmanager
def holder(stall=None, **options):
    """Adds the area W under the lock, and stays until the block ends."""
    holding, over = threading.Event(), threading.Event()

    def hold():
        with writing(SOMEONE, **options):
            Area(name="W", kind="radio").save()
            holding.set()
            if stall:
                stall()
            over.wait(30)

    with meanwhile(hold) as outcome:
        try:
            assert holding.wait(30)
            yield outcome
        finally:
            over.set()


def busy():
    connection.cursor().execute("SELECT pg_sleep(30)")


def stopped_in_a_result():
    connection.connection.pgconn.send_query(
        b"SELECT repeat('x', 9000) FROM generate_series(1, 9000)"
    )


@pytest.mark.parametrize("stall", [None, busy, stopped_in_a_result])
def test_a_holder_that_keeps_a_command_waiting_is_ended_and_saves_nothing(room, stall):
    with holder(stall) as outcome:
        assert room.call()["number"]
    assert outcome.exception() and not Area.objects.filter(name="W").exists()
    if stall is not stopped_in_a_result:
        assert "kept dispatch waiting" in str(outcome.exception())


def test_lengthy_work_is_left_alone_and_a_command_says_that_it_is_held_up(room, monkeypatch):
    monkeypatch.setattr(lock, "patience_seconds", 0.4)
    with holder(lengthy=True) as outcome:
        with pytest.raises(lock.Stalled, match="NOT CONFIRMED"):
            room.call()
        watch = lock.Watch()
        wait_for(watch.look, "the watch to say that the lock is stuck", 10)
    assert outcome.result() is None and Area.objects.filter(name="W").exists()
    assert not watch.look()


def test_a_commit_that_waits_for_a_standby_is_never_ended(room, monkeypatch):
    def wait_for_standby(names):
        with connection.cursor() as cursor:
            cursor.execute(f"ALTER SYSTEM SET synchronous_standby_names = '{names}'")
            cursor.execute("SELECT pg_reload_conf()")

    def hangs():
        with connection.cursor() as cursor:
            cursor.execute("SELECT FROM pg_stat_activity WHERE wait_event = 'SyncRep'")
            return cursor.rowcount

    def write_until_over():
        while not over.is_set():
            with writing(SOMEONE):
                Area(name=f"W{head()[0]}"[:4], kind="radio").save()
            over.wait(0.05)

    over = threading.Event()
    with meanwhile(write_until_over) as outcome:
        try:
            wait_for_standby("absent")
            wait_for(hangs, "a commit to hang", 10)
            watch = lock.Watch()
            wait_for(watch.look, "the watch to say that the lock is stuck", 10)
        finally:
            over.set()
            wait_for_standby("")
    assert outcome.result() is None


def test_a_wait_for_a_row_is_refused_and_frees_the_lock(room):
    before = head()
    with outsider() as importer:
        importer.execute("UPDATE agency_area SET beats = beats WHERE name = 'N'")
        with pytest.raises(lock.RowBusy, match="Nothing was changed"), writing(SOMEONE):
            Area(name="W", kind="radio").save()
            Area.objects.filter(name="N").update(beats=["09"])
        assert head() == before
        assert importer.execute(f"SELECT pg_try_advisory_xact_lock({lock.WRITE_LOCK})").fetchone()[
            0
        ]


def test_a_command_outranks_stopped_work_that_holds_its_row(room):
    with outsider() as importer:
        importer.execute("UPDATE agency_area SET beats = beats WHERE name = 'N'")
        with meanwhile(lambda: room.do("N", "LO.N")) as command:
            wait_for(lambda: lock.Watch().look() or command.done(), "the command", 20)
        command.result()
        with pytest.raises(psycopg.OperationalError):
            importer.commit()
    assert Area.objects.get(name="N").operator is None


def test_the_street_network_is_never_built_or_awaited_under_the_lock(monkeypatch):
    over = threading.Event()
    monkeypatch.setattr(current, "_network", None)
    monkeypatch.setattr(current, "_retry_at", 0)
    monkeypatch.setattr(current, "_build", lambda _: over.wait(10))
    with writing(SOMEONE):
        assert current.current_network(patience=60) is None
        assert current._builder.is_alive()
    over.set()
    current._builder.join()


def test_any_page_that_meets_a_busy_row_says_so(room, client):
    client.force_login(room.users["N"])
    with outsider() as importer:
        importer.execute("SELECT FROM agency_area FOR UPDATE")
        answer = client.post("/sign-out")
    assert answer.status_code == 503 and "is using this record" in answer.text


def test_commands_go_by_an_import_whose_rows_refer_to_theirs(room):
    with outsider() as importer:
        for table in ("agency_area", "agency_eventtype", "agency_user"):
            importer.execute(f"SELECT FROM {table} FOR KEY SHARE")
        with meanwhile(lambda: (room.call(), room.do("N", "LO.N"))) as commands:
            wait_for(lambda: lock.Watch().look() or commands.done(), "the commands", 20)
        commands.result()
        importer.commit()
    assert Area.objects.get(name="N").operator is None


def test_an_import_outwaits_a_vacuum_whatever_was_written_before_it():
    with outsider() as vacuum:
        vacuum.execute("LOCK addressing_street IN SHARE UPDATE EXCLUSIVE MODE")
        with transaction.atomic():
            with writing(SOMEONE):
                Area(name="W", kind="radio").save()
            with meanwhile(lambda: (vacuum.execute("SELECT pg_sleep(0.3)"), vacuum.commit())):
                analyze(Street)
    assert Area.objects.filter(name="W").exists()


def test_an_emergency_reads_a_changed_geofile_before_it_takes_the_lock(room, monkeypatch):
    def build(token):
        hurried.append(lock.in_a_hurry.get())
        return whole(token)

    room.units("1A1")
    hurried, whole = [], index.Index
    monkeypatch.setattr(index, "Index", build)
    monkeypatch.setattr(index, "_index", None)
    room.do("N", "EM.1A1")
    assert hurried == [False]
