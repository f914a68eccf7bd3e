import http.client
import json
import os
import signal
import socket
import subprocess
import sys
from contextlib import closing, suppress
from pathlib import Path

import psutil
import psycopg
import pytest
from celery import Celery

from cadweb.environment import broker_url
from cadweb.errors import SetupError
from cadweb.handler import LARGEST_BODY
from cadweb.services import lease, supervisor
from cadweb.services.lease import Lease
from cadweb.services.locks import try_lock
from cadweb.services.priority import NICENESS
from cadweb.tests.installation import free_port, survivors, wait_for

PARTS = ("redis", "web", "worker", "scheduler", "postgres", "keeper")


def ask(cad, path, body=None, **headers):
    with closing(http.client.HTTPConnection("127.0.0.1", cad.port, timeout=30)) as link:
        link.request("POST" if body else "GET", path, body, headers)
        answer = link.getresponse()
        answer.body = answer.read()
        return answer


def sql(cad, statement):
    with psycopg.connect(cad.database_url, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


def add_admin(cad):
    return cad.run("adduser", "boss", "--serial", 1, "--role", "admin", "--token").stdout.strip()


@pytest.fixture(scope="module")
def running(migrated):
    with migrated.clone() as installation:
        yield installation.start()


class TestWhileRunning:
    def test_up_prints_its_address_and_how_to_make_the_first_admin(self, running):
        assert running.url in running.output
        assert "adduser NAME --serial 1 --role admin" in running.output
        assert "Warning" not in running.output

    def test_no_part_counts_as_away_just_after_the_start(self, running):
        assert set(json.loads(ask(running, "/healthz").body)["degraded"]) <= {"disk"}

    def test_only_the_web_server_listens_on_the_network_and_only_on_loopback(self, running):
        listening = [
            tuple(link.laddr)
            for process in survivors(running.processes())
            for link in process.net_connections()
            if link.status == psutil.CONN_LISTEN
        ]
        assert listening == [("127.0.0.1", running.port)]
        assert running.folder.path.stat().st_mode & 0o777 == 0o700
        assert ask(running, "/sign-in", Host="elsewhere.example").status == 400

    def test_commits_wait_for_the_disk(self, running):
        assert sql(running, "SHOW fsync") == sql(running, "SHOW synchronous_commit") == [("on",)]

    def test_a_browser_checks_a_static_file_each_time_it_uses_it(self, running):
        first = ask(running, "/static/admin/css/base.css")
        assert (first.status, len(first.body)) == (200, int(first.headers["Content-Length"]))
        assert "max-age=0" in first.headers["Cache-Control"]
        again = {"If-None-Match": first.headers["ETag"]}
        assert ask(running, "/static/admin/css/base.css", **again).status == 304

    def test_an_endless_body_is_cut_off(self, running):
        answer = ask(running, "/api/v1/commands", b"x" * (LARGEST_BODY + 1))
        assert answer.status == 413
        assert "default-src 'self'" in answer.headers["Content-Security-Policy"]

    def test_a_user_added_while_up_runs_can_read_the_schema(self, running):
        assert ask(running, "/api/v1/schema").status == 401
        bearer = f"Bearer {add_admin(running)}"
        answer = ask(running, "/api/v1/schema", Authorization=bearer, Accept="application/json")
        assert "/api/v1/commands" in json.loads(answer.body)["paths"]
        assert ask(running, "/api/v1/docs", Authorization=bearer).status == 200

    def test_the_worker_knows_every_scheduled_task(self, running, settings):
        url = broker_url(f"unix://{running.folder.redis_socket}")
        with Celery(broker=url, set_as_current=False) as app:
            (known,) = wait_for(app.control.inspect(limit=1).registered, "the worker").values()
        assert {entry["task"] for entry in settings.CELERY_BEAT_SCHEDULE.values()} <= set(known)

    def test_the_worker_stands_behind_the_web_process_in_its_session_too(self, running):
        def niceness(part):
            group = Path(f"/proc/{running.pid(part)}/autogroup")
            own = psutil.Process(running.pid(part)).nice()
            return own, int(group.read_text().split()[-1]) if group.exists() else own

        wait_for(lambda: min(niceness("worker")) >= NICENESS, "the worker to stand back")
        assert niceness("web")[0] == niceness("postgres")[0] == os.nice(0)

    def test_a_second_up_on_the_folder_is_refused(self, running):
        second = running.run("up", "--port", free_port(), check=False)
        assert (second.returncode, "already running" in second.stderr) == (1, True)
        assert ask(running, "/healthz").status == 200

    def test_a_part_that_dies_is_restarted(self, running):
        for part in PARTS:
            if part == "keeper":
                database = running.pid("postgres")
            running.await_restart(part, running.kill(part))
        running.await_restart("postgres", database)
        assert all(psutil.pid_exists(running.pid(part)) for part in PARTS)


def test_a_busy_port_is_named(cad):
    with socket.create_server(("127.0.0.1", cad.port)):
        done = cad.run("up", "--port", cad.port, check=False)
    assert done.returncode == 1
    assert f"Port {cad.port} on 127.0.0.1 is in use" in done.stderr


def test_a_last_run_that_never_ends_is_named(cad, monkeypatch):
    monkeypatch.setattr(lease, "STOP_SECONDS", 0.1)
    with (
        try_lock(cad.folder, "lease"),
        pytest.raises(SetupError, match=r"waiting for the last run's database.*keeper\.pid"),
        Lease(cad.folder),
    ):
        pass


def test_a_demo_that_never_loads_is_ended_and_named(cad, monkeypatch):
    monkeypatch.setattr(supervisor, "COMMAND_SECONDS", 0)
    monkeypatch.setenv("CADWEB_DATA", str(cad.folder.path))
    with pytest.raises(SetupError, match="waiting for `cadweb demo`"):
        supervisor.Supervisor(cad.folder, None).run_command("demo")


def test_sigterm_leaves_nothing_behind_even_from_a_long_odd_folder(migrated):
    with migrated.clone("it's 100% a long, long name " * 5) as cad:
        processes = cad.start().processes()
        assert len(processes) > len(PARTS)
        assert cad.stop() == 0
        assert survivors(processes) == []
        assert not cad.folder.sockets.exists()


def test_killing_up_itself_leaves_no_process_behind(cad):
    processes = cad.start().processes()
    cad.stop(signal.SIGKILL)
    wait_for(lambda: not survivors(processes), "every part to end")
    assert "database system is shut down" in cad.folder.log_tail("postgres")


def test_a_power_cut_loses_no_commit_even_when_its_pids_have_gone_to_other_programs(cad):
    processes = cad.start().processes()
    sql(cad, "CREATE TABLE drill AS SELECT 'kept' AS word")
    for how in (signal.SIGSTOP, signal.SIGKILL):
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.send_signal(how)
    cad.stop()
    wait_for(lambda: not survivors(processes), "every part to end")
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as bystander:
        stale = [cad.folder.cluster / "postmaster.pid", cad.folder.sockets / ".s.PGSQL.5432.lock"]
        for file in [*stale, *cad.folder.run.glob("*.pid")]:
            file.write_text("\n".join([str(bystander.pid), *file.read_text().split("\n")[1:]]))
        cad.start()
        assert sql(cad, "SELECT word FROM drill") == [("kept",)]
        assert cad.stop(signal.SIGINT) == 0
        assert bystander.poll() is None
        bystander.kill()


def test_a_command_keeps_its_connection_while_up_starts_and_stops(cad):
    with Lease(cad.folder), psycopg.connect(cad.database_url) as connection:
        database = psutil.Process(cad.pid("postgres"))
        cad.start().stop()
        assert connection.execute("SELECT 1").fetchone() == (1,)
    assert survivors([database]) == []


def test_external_servers_are_used_and_redis_may_be_down(migrated, cad):
    with migrated.clone() as other, Lease(other.folder):
        absent = other.root / "no-redis.sock"
        cad.env |= {"DATABASE_URL": other.database_url, "REDIS_URL": f"unix://{absent}"}
        bearer = f"Bearer {add_admin(cad.start())}"
        assert (cad.pid("postgres"), cad.pid("redis")) == (None, None)
        assert sql(other, "SELECT username FROM agency_user") == [("boss",)]
        assert ask(cad, "/api/v1/schema", Authorization=bearer).status == 200
        assert cad.stop() == 0


@pytest.mark.skipif(os.geteuid() != 0, reason="only root must shed its rights to run PostgreSQL")
def test_root_can_run_where_user_namespaces_are_off(cad):
    (cad.root / "unshare").symlink_to("/bin/false")
    cad.env["PATH"] = f"{cad.root}:{cad.env['PATH']}"
    assert add_admin(cad)
    assert cad.folder.cluster.stat().st_uid == 65534
    assert cad.root.stat().st_mode & 0o777 == 0o700
