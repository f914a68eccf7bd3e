"""The reports that count calls. Each expected figure is worked out from the story above it."""

import csv
from collections import Counter
from datetime import datetime
from pathlib import Path

import pytest
from django.utils import timezone

from agency.errors import BadInput
from dispatch.models import AlarmReceiver, AlarmSignal, AlarmSite
from dispatch.tests.room import load
from reports.building.catalog import reports
from reports.models import Call
from reports.tests.operations.past import ZONE, Answer, at, event, tour

CALLS = Path(__file__).parents[4] / "shared/data/calls"
public_files = pytest.mark.skipif(
    not CALLS.exists(), reason="The public call files are not at hand"
)
PRIORITIES = {"A": 1, "B": 2, "C": 3}
HISTORY = "number,received,dispatched,arrived,type,precedence,beat,disposition\n"


def test_response_runs_from_receipt_to_first_arrival_and_a_missing_time_is_no_zero(room):
    one, two = tour("1A"), tour("2A")
    event("09:00", (one, 1, 5, 9, "051C"), (two, 1.5, 2, 9, "X"), handling=20)
    event("10:00", (one, 1, 2.5, 9, "051C"), handling=40)
    event("17:00", (one, 2, 10, 20, "051C"), beat="02")
    event("11:00", (one, 1, None, 9, "051C"))
    event("11:10", (one, 1, -1, 9, "051C"))
    event("11:20")
    event("12:00", (one, 1, 7, 9, "051C"), precedence=3)
    event("13:00", closed_as="duplicate")
    event("13:10", (one, 0, 0, 9, "460E"), kind="on_view")
    event("13:20", (one, 0, 0, 9, "931"), kind="admin", type="931")

    answer = Answer("response-times")
    # Of 120, 150 and 600 s, the 90th percentile is 150 + 0.8 * 450.
    assert answer.rows(
        "precedences", "precedence calls measured median_s p90_s within_goal goal"
    ) == [
        ("1", 6, 3, 150, 510, 66.7, "Missed"),
        ("3", 1, 1, 420, 420, 100, "Met"),
    ]
    # Handling: 20, 40. Delay: 40, 20, 120, 60, 60. Travel: 60, 90, 480.
    assert answer.rows("stages", "measured median_s")[:4] == [(2, 30), (5, 60), (3, 90), (3, 150)]
    assert answer.rows("beats", "beat calls median_s")[:2] == [("01", 5, 135), ("02", 1, 600)]
    assert answer.rows("watches", "watch calls")[:2] == [("DAY", 5), ("EVE", 1)]
    assert answer.rows("unmeasured", "calls") == [(1,), (1,), (1,)]
    assert "4 could be measured and 3 could not" in answer.summary

    eased = Answer("response-times", options={"goal_percent": "60"}, watch="DAY", precedence="1")
    assert eased.rows("precedences", "calls within_goal goal") == [(5, 100, "Met")]
    assert not Answer("response-times", beat="01' OR '1'='1").tables["precedences"]


@pytest.mark.parametrize("typed", ["soon", "0", "nan", "1e9"])
def test_a_goal_that_is_no_time_is_refused(room, typed):
    with pytest.raises(BadInput, match="urgent_minutes must be a number"):
        Answer("response-times", options={"urgent_minutes": typed})


@public_files
def test_san_franciscos_response_times_are_the_known_ones(room):
    with (CALLS / "san_francisco.csv").open() as file:
        lines = [
            f"{row['cad_number']},{row['received_datetime']},{row['onscene_datetime']},"
            f"{PRIORITIES.get(row['priority_final'], '')},{row['onview_flag'] == 'Y'}\n"
            for row in csv.DictReader(file)
        ]
    load("history", "number,received,arrived,precedence,on_view\n" + "".join(lines))
    rows = Answer("response-times", "2026-01-16").rows("precedences", "measured median_s p90_s")
    assert rows[:3] == [(188, 497, 1088.8), (236, 1678.5, 8009), (404, 3308.5, 15036.8)]


@public_files
def test_san_diegos_file_loads_with_no_options_and_its_workload_matches_a_count(room):
    load("history", (CALLS / "san_diego.csv").read_text())
    with (CALLS / "san_diego.csv").open() as file:
        rows = {row["incident_num"]: row for row in csv.DictReader(file)}.values()
    times = [datetime.fromisoformat(row["date_time"]) for row in rows]
    counted = Counter((row["beat"], int(row["date_time"][11:13])) for row in rows)
    assert Counter(Call.objects.values_list("beat", "hour")) == counted
    answer = Answer("workload", min(times).date(), max(times).date())
    beats = Counter(row["beat"] or "(none)" for row in rows)
    assert dict(answer.rows("beats", "beat calls")) == {**beats, "Total": len(rows)}
    slots = Counter((time.weekday(), time.hour) for time in times)
    grid = [[slots[day, hour] for hour in range(24)] for day in range(7)]
    assert answer.charts["Calls by weekday and hour"].values == grid
    for table in ("beats", "weekdays", "hours"):
        assert set(answer.rows(table, "on_view unit_hours")) == {(None, None)}
    assert "names no units" in answer.summary


def test_the_activity_log_goes_by_area_and_beat_within_the_agencys_day(room):
    one, two = tour("1A"), tour("2A")
    south = event("00:00", area_id="S", beat="03")
    late = event("23:59", (one, 1, 2, 3, "FREED"), (two, 4, 5, 9, "X"), (one, 5, 6, 9, "051C"))
    early = event("07:00", beat="02", closed_as="duplicate", case_number="25-000009")
    event("2025-06-01 23:59")
    event("2025-06-03 00:00")
    answer = Answer("activity-log")
    assert answer.rows("events", "number units mir disposition case_number") == [
        (late.number, "1A 2A", "051", "C", ""),
        (early.number, "", "", "duplicate", "25-000009"),
        (south.number, "", "", "cancelled", ""),
    ]
    assert answer.tables["events"][0]["arrived"].isoformat() == "2025-06-03T00:01:00-07:00"
    by_time = Answer("activity-log", options={"order": "time"}, area="N")
    assert by_time.rows("events", "number") == [(early.number,), (late.number,)]


def test_dispositions_add_up_and_single_out_the_long_and_the_rare(room):
    car = tour("1A")
    for minutes in (10, 20) * 49:
        event("09:00", (car, 0, 1, minutes, "051C"))
    # The quartiles are 10 and 20 minutes, so the fence is at 50.
    long = event("10:00", (car, 0, 1, 51, "051C"))
    rare = event("11:00", (car, 0, 1, 50, "052A"), (car, 0, 1, 10, "X"))
    event("12:00")
    event("13:00", (car, 0, None, 30, "931"), kind="admin", type="931")
    load("history", f"{HISTORY}A1,2025-06-02 10:00,,,BURG,1,01,A\n")

    answer = Answer("dispositions")
    assert answer.rows("dispositions", "code name events median_s unit_hours") == [
        ("C", "Report, no arrest", 99, 1200, 25.35),
        ("A", "Arrest", 1, 3000, 1),
        ("A", "Imported code", 1, None, None),
        ("", "Closed as cancelled", 1, None, 0),
        ("Total", "", 102, 1200, 26.35),
    ]
    assert answer.rows("mir", "code events unit_hours") == [
        ("051", 99, 25.35),
        ("052", 1, 1),
        ("931", 1, 0.5),
        ("Total", 101, 26.85),
    ]
    assert answer.rows("unusual_times", "number time_s usual_s") == [(long.number, 3060, 1200)]
    assert answer.rows("unusual_dispositions", "number alike of") == [(rare.number, 1, 100)]


def test_an_alarm_call_is_a_signal_that_was_no_repeat(room):
    car, receiver = tour("1A"), AlarmReceiver.objects.create(name="R", digest="x")
    bank = AlarmSite.objects.create(number="7", name="BANK", address="110 KELP", type_id="ALAR A")

    def signal(time, joined, site=bank, **more):
        number = site.number if site else "99"
        more |= {"receiver": receiver, "number": number, "site": site, "event": joined}
        AlarmSignal.objects.create(at=at(time), **more)

    false = event("09:00", (car, 0, 5, 15, "211R"), type="ALAR A")
    signal("09:00", false)
    signal("09:01", false, repeat=True)
    signal("23:30", event("23:30", (car, 0, 5, 45, "052C"), type="ALAR A", beat="02"))
    signal("2025-06-03 00:00", None)
    signal("12:00", None, site=None)
    event("14:00", (car, 0, 5, 30, "211R"), type="ALAR S", loc="290 KELP")
    load("history", f"{HISTORY}A1,2025-06-02 10:00,,,ALARM,1,01,R\n")

    answer = Answer("alarms")
    assert answer.rows("sites", "site name calls repeats false unit_hours") == [
        ("7", "BANK", 2, 1, 1, 1),
        ("99", "Not on file", 1, 0, 0, None),
        ("Total", "", 3, 1, 1, 1),
    ]
    assert answer.rows("sites", "site receiver")[:2] == [("7", ""), ("99", "R")]
    assert answer.rows("addresses", "address calls false unit_hours") == [
        ("", 1, None, None),
        ("290 KELP", 1, 1, 0.5),
    ]
    assert Answer("alarms", beat="02").rows("sites", "calls false") == [(1, 0), (1, 0)]


def test_an_operator_is_credited_once_for_a_combined_call(room):
    police = event("09:00", handling=30, taken_by="704")
    event("09:00", handling=30, taken_by="704", twin=police, dept="F")
    event("10:00", handling=50, taken_by="704", closed_as="duplicate")
    event("11:00", taken_by="704")
    event("12:00", taken_by="ALARM")
    event("13:00", taken_by="701", kind="on_view")
    load("history", f"{HISTORY}A1,2025-06-02 10:00,,,,,,\n")
    answer = Answer("operators")
    assert answer.rows("operators", "serial calls measured median_s p90_s commands") == [
        ("704", 3, 2, 40, 48, None),
        ("Total", 3, 2, 40, 48, None),
    ]
    assert "1 call that no operator took" in answer.summary
    assert "names no operators: 1 call" in answer.summary


def test_commands_and_assignments_are_counted_once_as_the_mirror_follows_the_room(room):
    today = timezone.localdate(timezone=ZONE)
    days = (today.replace(year=today.year - 1, day=1), today.replace(year=today.year + 1, day=1))
    Answer("operators", *days)
    room.working("1A", "2A")
    assert not Answer("backup", *days, whole=False).tables["units"]
    room.do("N", "C.1A.051C")
    room.do("N", "C.2A.X")
    room.refused("N", "C.2A.X")
    for whole in (False, True):
        rows = Answer("operators", *days, whole=whole).rows(
            "operators", "name calls commands dispatches"
        )
        # N logged on, logged two units on, dispatched once and cleared twice.
        assert {("N", 0, 6, 1), ("P1", 1, 2, 0)} <= {*rows}
        backups = Answer("backup", *days, whole=whole).rows("units", "unit backups")
        assert backups == [("2A", 1), ("1A", 0), ("Total", 1)]


def test_with_no_data_each_report_says_so_and_shows_no_zeros(room):
    for name, report in reports().items():
        if report.group == "Operations":
            for day in ("2025-06-02", "2099-01-01"):
                answer = Answer(name, day)
                assert not any(answer.tables.values()) and not answer.charts, name
                assert "no " in answer.summary.lower(), name
