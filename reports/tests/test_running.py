"""A report by command, as a job and on a schedule."""

import json
import subprocess
import sys
import threading
from datetime import UTC, date, datetime, timedelta

import pytest
from django.core.management import call_command
from django.db import InternalError, connection
from django.utils import timezone
from rest_framework.test import APIClient

from agency.errors import BadInput, Denied
from agency.jobs.worker import run_job
from agency.models import Job, JournalEntry, Settings
from reports.building import engine
from reports.building.request import Ask
from reports.models import Mirror, Schedule
from reports.rendering import as_pdf
from reports.schedules import actions as scheduling

MAY = date(2026, 5, 1), date(2026, 5, 31)


def today():
    return str(timezone.localdate(timezone=Settings.current().zone))


def command(*words):
    call_command("report", *map(str, words))


def client_of(room, role):
    (client := APIClient()).force_login(room.hire(role, str(len(room.users)), role))
    return client


def ask(client, report="activity-log", **more):
    body = {"report": report, "from": today(), "to": today(), **more}
    return client.post("/api/v1/report-runs", body)


def test_the_command_writes_the_calls_that_its_filters_choose(room, tmp_path):
    north, south = room.call(), room.call("R.3.S", LOC="950 TERN")
    file = tmp_path / "log.json"
    command("activity-log", "--from", today(), "--to", today(), "--beat", "03,04", "-o", file)
    assert south["number"] in file.read_text() and north["number"] not in file.read_text()
    assert json.loads(file.read_text())["facts"]["Filters"] == "Beat 03, 04"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("worklaod", "Did you mean workload"),
        ("workload --to 2026-04-30", "before it starts"),
        ("workload --to 9999-12-31", "not between 1970 and 2100"),
        ("workload --watch dog", "no watch DOG"),
        ("workload --option colour=red", "no option 'colour'"),
        ("workload --table nope", "no table 'nope'"),
    ],
)
def test_a_refused_command_names_the_cause_and_keeps_the_old_file(db, tmp_path, words, cause):
    (file := tmp_path / "old.csv").write_text("kept")
    with pytest.raises(BadInput, match=cause):
        command("--from", MAY[0], "--to", MAY[1], "-o", file, *words.split())
    assert [one.read_text() for one in tmp_path.iterdir()] == ["kept"]


def test_a_report_sees_one_moment_and_cannot_write(transactional_db):
    def elsewhere():
        Mirror.objects.update(time_zone="changed")
        connection.close()

    with pytest.raises(InternalError, match="read-only"), engine.snapshot():
        before = Mirror.objects.get().time_zone
        (other := threading.Thread(target=elsewhere)).start()
        other.join()
        assert Mirror.objects.get().time_zone == before
        Mirror.objects.all().delete()
    assert Mirror.objects.get().time_zone == "changed"


def test_a_run_too_long_for_a_pdf_has_the_other_formats_and_downloads_are_journalled(
    room, monkeypatch
):
    monkeypatch.setattr(as_pdf, "MOST_ROWS", 0)
    event, manager = room.call(), client_of(room, "manager")
    asked = ask(manager)
    assert (asked.status_code, asked.data["state"]) == (202, "waiting")
    run_job(Job.objects.get().pk)
    run = manager.get(f"/api/v1/report-runs/{asked.data['id']}").data
    assert list(run["downloads"]) == ["xlsx", "csv", "json"] and "Use CSV" in run["refused"][0]
    file = client_of(room, "supervisor").get(run["downloads"]["csv"], HTTP_ACCEPT="text/csv")
    assert event["number"] in file.content.decode()
    assert JournalEntry.objects.get(action="download_report").actor == "supervisor"
    assert manager.get(run["downloads"]["csv"].replace("csv", "pdf")).status_code == 404


def test_a_clerk_has_the_returns_but_not_the_operations_reports(room):
    run = ask(client_of(room, "manager")).data["id"]
    run_job(Job.objects.get().pk)
    clerk = client_of(room, "records")
    assert {one["group"] for one in clerk.get("/api/v1/reports").data} <= {"Returns", "Crime"}
    assert (ask(clerk).status_code, clerk.get("/reports/workload").status_code) == (403, 403)
    for path in ("/api/v1/report-runs/{}", "/reports/runs/{}", "/reports/runs/{}/files/csv"):
        assert clerk.get(path.format(run)).status_code == 404
    assert ask(clerk, "return-a").status_code == 202
    assert [one["asked"]["report"] for one in clerk.get("/api/v1/report-runs").data] == ["return-a"]
    assert ask(client_of(room, "dispatcher")).status_code == 403


def test_a_double_click_makes_one_run_and_its_owner_can_cancel_it(room):
    manager, form = client_of(room, "manager"), {"period": "last-month", "form_id": "1"}
    for _ in range(2):
        manager.post("/reports/workload", form, format="multipart")
    cancelled = manager.post(f"/api/v1/report-runs/{Job.objects.get().pk}/cancel")
    assert cancelled.data["state"] == "cancelled"


def schedule(room, start, *, every="day", day=1, hour=6, period="yesterday"):
    made = scheduling.add_schedule(
        actor=room.actor("CD"),
        ask=Ask.checked("workload", *MAY),
        period=period,
        every=every,
        day=day,
        hour=hour,
    ).subject
    made.next_day = made.day_from(start)
    made.save()
    return made


def periods():
    return sorted((job.params["from"], job.params["to"]) for job in Job.objects.all())


@pytest.mark.parametrize(
    ("day", "hour", "utc_hour"), [(date(2026, 3, 8), 2, 10), (date(2026, 11, 1), 1, 8)]
)
def test_an_hour_that_the_clocks_skip_or_repeat_runs_once(room, day, hour, utc_hour):
    schedule(room, day, hour=hour)
    due, counts = datetime(day.year, day.month, day.day, utc_hour, tzinfo=UTC), []
    for minutes in (-1, 0, 60, 120):
        scheduling.run_due(due + timedelta(minutes=minutes))
        counts.append(Job.objects.count())
    assert counts == [0, 1, 1, 1]


def test_runs_missed_in_an_outage_are_made_for_their_own_periods(room):
    schedule(room, date(2026, 1, 1), every="month", day=31, period="last-month")
    scheduling.run_due(datetime(2026, 3, 5, tzinfo=UTC))
    assert periods() == [("2025-12-01", "2025-12-31"), ("2026-01-01", "2026-01-31")]
    assert Schedule.objects.get().next_day == date(2026, 3, 31)
    run_job((job := Job.objects.first()).pk)
    job.refresh_from_db()
    assert job.state == "done"


def test_only_a_manager_or_its_maker_removes_a_schedule(room):
    made = schedule(room, MAY[0])
    room.hire("other", "9", "supervisor")
    with pytest.raises(Denied):
        scheduling.remove_schedule(actor=room.actor("other"), schedule=made)
    scheduling.remove_schedule(actor=room.actor("CD"), schedule=made)
    assert not Schedule.objects.exists()


def test_the_web_process_loads_no_renderer_s_library():
    script = (
        "import os, sys; os.environ['DJANGO_SETTINGS_MODULE'] = 'cadweb.settings';"
        "import django; django.setup(); import cadweb.urls, reports.catalogue as c; c.reports();"
        "print({'matplotlib', 'reportlab', 'xlsxwriter'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
