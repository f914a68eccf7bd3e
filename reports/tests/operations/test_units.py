"""The reports on units' time. Each expected figure is worked out from the story above it."""

from datetime import date

import pytest

from dispatch.tests.room import load
from reports.tests.operations.past import Answer, event, tour


@pytest.fixture
def day(room):
    """1A has beat 01 for 8 hours, 2A beat 02 for 8 with two officers, and 3A no beat for 4."""
    one = tour("1A", beats=["01"])
    two = tour("2A", beats=["02"], officers=["2", "3"])
    rover = tour("3A", "20:00", "2025-06-03 04:00", officers=["4"], area="S")
    event("08:30", (one, 0, 5, 60, "051A"), (two, 0, 5, 30, "X"))
    event("10:00", (one, 0, None, 6, "FREED"), (two, 6, 9, 36, "244H"), type="DIST N")
    event("11:00", (two, 0, 5, 15, "051C"), beat="02")
    event("12:00", (one, 0, None, 30, "931"), kind="admin", type="931", beat="")
    event("13:00", (one, 0, 0, 12, "460E"), kind="admin", type="990", beat="02")
    event("14:00", (two, 0, 0, 18, "283G"), kind="on_view", type="SUSP", beat="02")
    event("15:00", closed_as="duplicate")
    event("23:30", (rover, 0, 5, 90, "051C"))
    return one, two


def test_workload_deals_hours_to_the_clock_and_stops_at_midnight(day):
    answer = Answer("workload")
    # Beat 01: 60 + 30 + 6 + 30 minutes, and 30 before midnight. Beat 02: 15 + 12 + 18.
    assert answer.rows("beats", "beat rank calls on_view unit_hours") == [
        ("01", 1, 3, 0, 2.6),
        ("02", 2, 1, 2, 0.75),
        ("Total", None, 4, 2, 3.35),
    ]
    assert answer.rows("weekdays", "weekday calls unit_hours") == [("Monday", 4, 3.35)]
    assert answer.rows("hours", "calls unit_hours")[8:11] == [(1, 1), (0, 0.5), (1, 0.6)]
    assert answer.rows("time", "area duty_h calls_h on_view_h downtime_h free_h") == [
        ("N", 16, 2.35, 0.5, 0.5, 12.65),
        ("S", 4, 0.5, 0, 0, 3.5),
        ("Total", 20, 2.85, 0.5, 0.5, 16.15),
    ]
    assert Answer("workload", "2025-06-02", "2025-06-09").rows("weekdays", "calls_a_day")[0] == (2,)
    next_day = Answer("workload", "2025-06-03")
    assert next_day.rows("beats", "beat calls unit_hours")[0] == ("01", 0, 1)
    assert next_day.rows("time", "duty_h free_h")[0] == (4, 3)


def test_workload_honours_filters_and_gives_no_free_time_to_a_type(day):
    evening = Answer("workload", watch="EVE")
    assert evening.rows("beats", "calls unit_hours")[-1] == (1, 0.5)
    assert evening.rows("time", "area duty_h") == [("S", 4), ("Total", 4)]
    noise = Answer("workload", type="DIST N")
    assert noise.rows("beats", "calls unit_hours")[-1] == (1, 0.6)
    assert not noise.tables["time"]


@pytest.mark.parametrize(("day", "hours"), [("2025-03-09", 23), ("2025-11-02", 25)])
def test_a_day_when_the_clocks_change_has_its_real_hours(room, day, hours):
    still_on = tour("1A", "2025-01-01 00:00", None)
    event(f"{day} 00:30", (still_on, 0, 5, 180, "051C"))
    workload = Answer("workload", day)
    assert workload.rows("time", "duty_h calls_h")[0] == (hours, 3)
    worked = {hour: spent for hour, spent in workload.rows("hours", "hour unit_hours") if spent}
    spring = {"00:00": 0.5, "01:00": 1, "03:00": 1, "04:00": 0.5}
    assert worked == (spring if hours == 23 else {"00:00": 0.5, "01:00": 2, "02:00": 0.5})
    assert Answer("strength", day).rows("days", "watch one") == [
        ("NIGHT", 1),
        ("DAY", 1),
        ("EVE", 1),
    ]
    assert Answer("officer-log", day).rows("officers", "duty_h")[0] == (hours,)


def test_each_officer_has_the_cars_work_and_the_total_counts_it_once(day):
    keys = "officer duty_h downtime_h calls on_view stops arrests citations"
    assert Answer("officer-log").rows("officers", keys) == [
        ("1", 8, 0.5, 1, 0, 1, 1, 1),
        ("2", 8, 0, 3, 1, 0, 0, 0),
        ("3", 8, 0, 3, 1, 0, 0, 0),
        ("4", 4, 0, 1, 0, 0, 0, 0),
        ("Total", 20, 0.5, 5, 1, 1, 1, 1),
    ]
    earlier = tour("9Z", "2025-05-19 08:00", "2025-05-19 16:00")
    event("2025-05-19 09:00", (earlier, 0, 0, 9, "190A"), kind="on_view")
    own = Answer("officer-log", options={"officer": "1"})
    assert own.rows("log", "what time_s") == [
        ("Logged on", None),
        ("Call", 3600),
        ("Call, freed", 360),
        ("Downtime", 1800),
        ("Traffic stop", 720),
        ("Logged off", None),
    ]
    assert own.rows("trend", "from on_view arrests") == [
        (date(2025, 5, 13), 1, 1),
        (date(2025, 5, 20), 0, 0),
        (date(2025, 5, 27), 0, 1),
    ]
    car = Answer("officer-log", options={"unit": "2a"})
    assert car.rows("officers", "officer") == [("2",), ("3",), ("Total",)]


def test_the_officers_in_s1_and_s2_are_credited_and_other_text_there_is_not(day):
    tour("9Z", "2025-05-19 08:00", "2025-05-19 16:00", officers=["7A"])
    filed = {"kind": "no_unit", "closed_as": "cleared"}
    event("15:00", s1="1", s2="7a", **filed)
    event("15:10", s1="1", s2="1", **filed)
    event("15:20", s1="RAIN", **filed)
    event("15:30", s1="2")
    assert Answer("officer-log").rows("officers", "officer tours credited") == [
        *(("1", 1, 2), ("2", 1, 0), ("3", 1, 0), ("4", 1, 0), ("7A", 0, 1), ("Total", 3, 2))
    ]
    assert Answer("officer-log", options={"officer": "7a"}).rows("log", "what") == [("Credited",)]


def test_a_backup_is_any_unit_that_cleared_but_the_one_whose_codes_were_kept(day):
    one, two = day
    event("15:00", (one, 0, 5, 10, "051K"), (two, 0, 5, 20, "051C"), beat="02")
    engines = [tour(name, dept="F") for name in ("E1", "E2")]
    event("15:00", (engines[0], 0, 5, 60, "711K"), (engines[1], 0, 5, 60, "X"), dept="F")
    answer = Answer("backup")
    assert answer.rows("units", "unit assignments backups hours mean_s") == [
        ("1A", 3, 1, 0.17, 600),
        ("2A", 5, 1, 0.5, 1800),
        ("3A", 1, 0, 0, None),
        ("Total", 9, 2, 0.67, 1200),
    ]
    for table in ("beats", "types"):
        assert answer.rows(table, "assignments backups hours")[-1] == (9, 2, 0.67)
    assert Answer("backup", dept="F").rows("units", "unit backups")[0] == ("E2", 1)
    assert Answer("backup", beat="02").rows("beats", "beat backups")[0] == ("02", 1)


def test_cross_dispatch_follows_a_beats_car_outside_the_beat_asked_for(day):
    keys = "beat calls own other roving own_share elsewhere"
    answer = Answer("cross-dispatch")
    assert answer.rows("beats", keys) == [
        ("01", 3, 1, 1, 1, 33.3, 0),
        ("02", 1, 1, 0, 0, 100, 1),
        ("Total", 4, 2, 1, 1, 50, 1),
    ]
    assert answer.rows("crossings", "from to calls") == [("02", "01", 1)]
    assert Answer("cross-dispatch", beat="02").rows("beats", keys)[0] == ("02", 1, 1, 0, 0, 100, 1)
    assert not Answer("cross-dispatch", area="S").tables["beats"]
    no_beats = Answer("cross-dispatch", watch="EVE")
    assert no_beats.rows("beats", keys)[0] == ("01", 1, None, None, 1, None, None)


def test_strength_is_the_average_on_duty_since_the_first_log_on(day):
    tour("E1", dept="F", officers=["5", "6", "7"])
    load("history", "number,received\nA1,2025-06-01 10:00\n")
    answer = Answer("strength", "2025-06-01", "2025-06-02")
    # Nothing is known of the first day, nor of the second's night watch.
    assert answer.rows("days", "area watch one two other officers") == [
        ("N", "DAY", 1, 1, 0, 3),
        ("N", "EVE", 0, 0, 0, 0),
        ("S", "DAY", 0, 0, 0, 0),
        ("S", "EVE", 0.5, 0, 0, 0.5),
    ]
    assert answer.rows("watches", "area watch cars")[-2:] == [
        ("All", "DAY", 2),
        ("All", "EVE", 0.5),
    ]
    assert "its 1 call in this period cannot be counted" in answer.summary
    fire = Answer("strength", dept="F", watch="DAY", options={"by": "month"})
    assert fire.rows("days", "day other officers") == [(date(2025, 6, 2), 1, 3)]
