"""What keeps one part's trouble from becoming another's."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from uuid import uuid4

import psycopg
import pytest
from django.db import connection
from django.utils import timezone
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from agency import tasks
from agency.actors import Actor
from agency.alerts.actions import acknowledge_alert, open_alerts
from agency.database import durability
from agency.errors import Denied
from agency.jobs.queue import JOBS_AT_ONCE
from agency.jobs.threads import SEATS
from agency.journal import restores
from agency.models import Alert, Tracker
from agency.people.actions import add_device
from cadweb import environment
from cadweb.celery import app
from cadweb.folder import DataFolder
from cadweb.health import degraded_parts
from cadweb.services.supervisor import WORKER_THREADS
from cadweb.tests.installation import wait_for
from dispatch.alarms.models import AlarmReceiver
from dispatch.live import watchdog
from dispatch.live.followers import REVOKED
from dispatch.tests.conftest import room
from drill import jobs, stalls
from drill.room import Room, new_town

__all__ = ["room"]

TRAP = "open({!r}, 'a').write(__name__ + ' '); raise ImportError"


@pytest.fixture(scope="module")
def site():
    """Started in a folder that holds namesakes of our code, and of what libraries look for."""
    with new_town() as town, pytest.MonkeyPatch.context() as patch:
        cad = town.original
        (folder := cad.root / "downloads").mkdir()
        for name in ("cadweb", "agency", "reports", "reportlab", "uvloop", "msgpack", "brotli"):
            (folder / f"{name}.py").write_text(TRAP.format(str(cad.root / "ran")))
        patch.chdir(folder)
        cad.launch()
        patch.undo()
        cad.await_start()
        yield Room(cad, town.token)


def test_no_part_runs_code_from_the_folder_that_it_was_started_in(site):
    ran = site.cad.root / "ran"
    jobs.await_worker(site)
    assert not ran.exists(), ran.read_text()


def test_blocked_timers_delay_no_revocation_and_a_stuck_lock_shows_in_beats_and_health(site):
    headers = {"Authorization": f"Bearer {site.api.token}"}
    url = f"ws://127.0.0.1:{site.cad.port}/ws/v1/live"
    with (
        connect(url, additional_headers=headers, proxy=None) as console,
        psycopg.connect(site.database_url) as blocker,
        psycopg.connect(site.database_url, autocommit=True) as database,
    ):
        with stalls.stopped(site.cad, stalls.LENGTHY):
            wait_for(lambda: json.loads(console.recv(30)).get("stalled"), "a beat to say so", 30)
            status, health = site.api.request("/healthz")
            assert (status, health["status"]) == (503, "down") and "commands" in health["degraded"]
        wait_for(lambda: site.api.request("/healthz")[0] == 200, "health to return", 30)

        blocker.execute("SELECT FROM agency_serviceclock FOR UPDATE")
        blocked = "SELECT FROM pg_stat_activity WHERE wait_event = 'transactionid'"
        wait_for(lambda: database.execute(blocked).rowcount, "the timers to block", 30)
        database.execute("UPDATE agency_apitoken SET revoked_at = now()")
        with pytest.raises(ConnectionClosed) as closed:
            for _ in range(20):
                console.recv(30)
        database.execute("UPDATE agency_apitoken SET revoked_at = NULL")
    assert closed.value.rcvd.code == REVOKED


def test_a_job_that_finds_no_seat_takes_no_thread_and_is_sent_again_when_one_ends(monkeypatch):
    running, over, sent = [], threading.Event(), []
    monkeypatch.setattr(tasks.worker, "run_job", lambda key: running.append(key) or over.wait(30))
    monkeypatch.setattr(tasks.queue, "send_next", lambda: sent.append(True))
    with ThreadPoolExecutor(WORKER_THREADS) as worker:
        for _ in range(WORKER_THREADS * 2):
            worker.submit(tasks.run_job.run, str(uuid4()))
        wait_for(lambda: len(running) >= JOBS_AT_ONCE, "the jobs to start")
        assert worker.submit(lambda: "a backup").result(10) and not sent
        over.set()
    assert len(sent) == len(running) < WORKER_THREADS


def test_every_task_has_seats_and_the_worker_has_a_thread_for_each():
    app.loader.import_default_modules()
    ours = {name.rpartition(".")[2] for name in app.tasks if not name.startswith("celery.")}
    assert ours == set(SEATS), "put `at_most` under `shared_task`"
    assert sum(SEATS.values()) < WORKER_THREADS


@pytest.mark.parametrize("broken", ["newly_overdue", "unanswered_by", "all_areas", "watch_records"])
def test_a_timer_that_raises_skips_no_other_and_shows_in_health(room, monkeypatch, broken):
    ran = set()

    def timer(name):
        def run(*_):
            ran.add(name)
            if name == broken:
                raise ValueError(name)
            return []

        run.__name__ = name
        return run

    names = {"newly_overdue", "unanswered_by", "all_areas", "watch_records"}
    with monkeypatch.context() as patch:
        for name in names:
            patch.setattr(watchdog, name, timer(name))
        watchdog.tick()
    assert ran == names and "timers" in degraded_parts()
    watchdog.tick()
    assert "timers" not in degraded_parts()


def test_a_database_that_confirms_before_it_writes_alerts_the_supervisor(room):
    known = durability.tell_of_change(None)
    assert not open_alerts() and "durability" not in degraded_parts()
    connection.cursor().execute("SET LOCAL synchronous_commit = off")
    known = durability.tell_of_change(known)
    assert "synchronous_commit OFF" in open_alerts().get().text
    assert "durability" in degraded_parts()
    connection.cursor().execute("SET LOCAL synchronous_commit = on")
    durability.tell_of_change(known)
    assert not open_alerts()


def test_a_single_server_gets_keepalives_unless_its_url_sets_them(monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "postgresql://localhost/cad?keepalives_idle=60")
    options = environment.database(DataFolder.from_environment(), pool_size=0)["OPTIONS"]
    assert (options["keepalives_idle"], options["tcp_user_timeout"]) == ("60", 15000)


def test_a_restore_alerts_the_supervisor_until_an_admin_has_reviewed_the_accounts(room, client):
    def time_passes():
        Alert.objects.exclude(ended_at=None).update(ended_at=timezone.now() - timedelta(hours=2))
        restores.remind_of_restore(actor=system)

    system, supervisor = Actor.system("test"), Actor.of(room.users["CD"])
    restores.note_restore(actor=system, file="old.zip", made_at="2026-03-01T12:00:00.000Z")
    acknowledge_alert(actor=supervisor, key=open_alerts().get().pk)
    assert not restores.reminder_is_due()
    time_passes()
    assert "TOKENS" in open_alerts().get().text and not restores.reminder_is_due()
    with pytest.raises(Denied):
        restores.review_accounts(actor=supervisor)

    client.force_login(room.hire("boss", "1", "admin"))
    for device in (Tracker(name="Fleet"), AlarmReceiver(name="Acme")):
        add_device(actor=system, device=device)
    page = client.get(restores.REVIEW_PAGE).text
    assert all(text in page for text in ("March 1, 2026", "Tracker Fleet", "Alarm receiver Acme"))
    assert "marked as reviewed" in client.post(restores.REVIEW_PAGE, follow=True).text
    time_passes()
    assert not open_alerts()
    restores.note_restore(actor=system, file="older.zip", made_at="2026-02-01T12:00:00.000Z")
    assert restores.unreviewed_as_of().month == 2
