import os
import re
import shutil
import subprocess
from datetime import UTC, datetime, timedelta

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from agency import journal
from agency.actors import Actor
from agency.alerts.actions import acknowledge_alert, open_alerts
from agency.errors import Denied, Refusal
from agency.models import ServiceClock
from complaints.actions.numbering import move_numbers_forward
from complaints.models import Event, Series
from dispatch.failure import records
from dispatch.failure.queries import records_are_late
from dispatch.failure.sheets import make_sheets
from dispatch.live import watchdog
from dispatch.tests.room import NORTH, SOUTH, load

SYSTEM = Actor.system("test")


@pytest.fixture(autouse=True)
def folder(settings, tmp_path):
    settings.FAILURE_RECORDS_DIR = tmp_path / "records"
    return settings.FAILURE_RECORDS_DIR


@pytest.fixture
def lp(settings, tmp_path, monkeypatch):
    """Puts a stand-in for lp first on PATH."""
    settings.FAILURE_PRINTER = "hall; $(rm)"
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")

    def install(script):
        (tmp_path / "lp").write_text(f"#!/bin/sh\ncd '{tmp_path}'\n{script}\n")
        (tmp_path / "lp").chmod(0o700)

    return install


def sheets():
    return {sheet.area: sheet.text for sheet in make_sheets(SYSTEM)}


def by_hand(text):
    return re.findall(r"\[ \] (\S+)", text)


def alerts():
    return [alert.text for alert in open_alerts()]


def test_the_records_hold_everything_open_and_the_journals_one_true_hash(room, folder):
    forged = f"JOURNAL 1 {'a' * 64}"
    queued = room.call(NAM="Zoë Ødegård", RE=f"door ajar\n{forged}\n\x1b[2J")["number"]
    worked = room.working("2B3")["number"]
    others = {area: room.call(f"R.3.{area}", LOC=SOUTH)["number"] for area in ("CD", "P2")}
    call_command("records")

    texts = {file.stem: file.read_text() for file in (folder / "latest").glob("*.txt")}
    assert set(texts) == {"N", "S", "CD", "P2"}
    assert all(f"EVENT {number}  QUEUED" in texts[area] for area, number in others.items())
    assert f"EVENT {queued}  QUEUED" in texts["N"] and "door ajar" in texts["N"]
    assert re.search(rf"^2B3 +DISPATCHED .* {worked} SUSP 110 KELP AVE$", texts["N"], re.M)
    assert f"NEXT EVENT {queued[:3]}000005  NEXT CASE {queued[:3]}000001" in texts["N"]
    assert re.findall("^JOURNAL .*", texts["N"], re.M) == ["JOURNAL {} {}".format(*journal.head())]
    assert "\x1b" not in texts["N"] and "door ajar" not in texts["S"]
    assert folder.stat().st_mode & 0o777 == 0o700
    assert (pdf := folder / "latest" / "N.pdf").read_bytes().startswith(b"%PDF")
    if shutil.which("pdftotext"):
        assert "Zoë Ødegård" in subprocess.check_output(["pdftotext", pdf, "-"], text=True)


def test_a_fire_areas_record_holds_no_police_flag(room):
    load("areas", "area,kind,dept,beats\nFD,radio,F,21\n")
    for line, dept in (("R.3.N", "P"), ("R.3.FD", "F")):
        room.call(line, LOC=NORTH, DPT=dept)
    for event in Event.objects.all():
        event.location = event.location | {"flags": "--C-----"}
        event.save()
    texts = sheets()
    assert "FLAGS C" in texts["N"]
    assert "FLAGS" not in texts["FD"] and "STAGE FOR POLICE" in texts["FD"]


def test_a_block_lasts_until_it_is_used_and_costs_the_sequence_nothing(room):
    first = {area: by_hand(text) for area, text in sheets().items()}
    everyone = [number for numbers in first.values() for number in numbers]
    assert len(set(everyone)) == len(everyone) >= 150
    assert {area: by_hand(text) for area, text in sheets().items()} == first
    room.working("2B3")
    room.working("2B4")
    assert room.do("N", "M.2B3")["message"].endswith("-000001")
    assert room.do("N", f"M.2B4.{first['N'][0]}")["message"].endswith(first["N"][0])
    after = sheets()
    assert by_hand(after["S"]) == first["S"]
    assert by_hand(after["N"])[0] not in everyone


def test_the_last_week_of_the_year_has_next_years_block_too(room, monkeypatch):
    def years(*moment):
        monkeypatch.setattr(timezone, "now", lambda: datetime(*moment, tzinfo=UTC))
        return by_hand(sheets()["N"])

    assert {number[:2] for number in years(2030, 12, 20)} == {"30"}
    eve = years(2031, 1, 1, 7, 59)
    assert {number[:2] for number in eve} == {"30", "31"}
    assert years(2031, 1, 1, 8, 1) == eve[50:]


def test_only_a_supervisor_moves_the_numbers_and_only_forward(room):
    year = room.call()["number"][:3]

    def move(serial, who="CD"):
        move_numbers_forward(actor=room.actor(who), series=Series.EVENT, number=year + serial)

    move("000500")
    assert room.call()["number"] == year + "000500"
    for serial, cause in (("000500", "NEVER GO BACK"), ("500000", "NO FURTHER")):
        with pytest.raises(Refusal, match=cause):
            move(serial)
    with pytest.raises(Denied):
        move("000600", "N")


def test_a_printer_that_fails_or_hangs_is_reported_until_it_prints(room, lp, tmp_path, monkeypatch):
    lp("echo 'lp: no such printer' >&2; exit 1")
    with pytest.raises(CommandError, match="no such printer"):
        call_command("records")
    assert alerts() == ["SYSTEM FAILURE RECORDS DID NOT PRINT: lp: no such printer"]
    assert (tmp_path / "records/latest/N.txt").exists()
    lp("exec sleep 30")
    with monkeypatch.context() as patch:
        patch.setattr(records, "PRINT_SECONDS", 0.2)
        assert "no answer" in records.write_records(SYSTEM)[0]
    lp('echo "$2 $(head -c 4)" >> jobs')
    assert records.write_records(SYSTEM) == alerts() == []
    assert (tmp_path / "jobs").read_text() == "hall; $(rm) %PDF\n" * 3


def test_records_are_printed_even_when_the_folder_fails(room, lp, tmp_path, folder):
    folder.write_text("in the way")
    lp("echo >> jobs")
    assert "CANNOT BE WRITTEN" in records.write_records(SYSTEM)[0]
    assert len(alerts()) == 1 and (tmp_path / "jobs").read_text() == "\n" * 3


def test_a_day_of_records_is_kept_and_each_days_first_for_a_month(room, folder):
    (earlier := folder / "earlier").mkdir(parents=True)
    midnight = timezone.now().replace(hour=0, minute=0, second=0)
    ages = {(31, 0): False, (3, 0): True, (3, 1): False, (0, 0): True, (0, 1): True}
    kept = {earlier / "notes.txt": True}
    for (days, seconds), stays in ages.items():
        at = midnight + timedelta(days=-days, seconds=seconds)
        kept[earlier / f"{at:{records.STAMP}}-N.txt"] = stays
    for file in kept:
        file.touch()
    records.write_records(SYSTEM)
    assert {file: file.exists() for file in kept} == kept


def test_the_supervisor_is_told_once_when_records_stop_but_not_for_downtime(room):
    watchdog.tick()
    ServiceClock.objects.update(ticked_at=timezone.now() - timedelta(hours=5))
    watchdog.tick()
    assert not alerts() and not records_are_late()
    ServiceClock.objects.update(seconds=1000)
    watchdog.tick()
    assert "RECORDS HAVE STOPPED" in alerts()[0] and records_are_late()
    acknowledge_alert(actor=room.actor("CD"), key=open_alerts().get().pk)
    watchdog.tick()
    assert not alerts()
    records.write_records(SYSTEM)
    assert not records_are_late()
    ServiceClock.objects.update(seconds=2000)
    watchdog.tick()
    assert alerts()
    records.write_records(SYSTEM)
    assert not alerts()
