from datetime import date
from fractions import Fraction
from math import factorial

import pytest
from pytest import approx

from agency.errors import BadInput
from planning.maths import staffing, station
from planning.maths.erlang import erlang_b, erlang_c
from planning.maths.station import Station, work_shift
from planning.tests.asking import figures, record, said
from reports.models import Watch

MONDAY = date(2025, 6, 2)


def test_the_published_staffing_table_holds(room):
    for tool, calls, seconds, goal, needed in [
        ("trunks", 200, 150, "--blocked 0.005", 17),
        ("trunks", 200, 150, "--blocked 5%", 13),
        ("trunks", 200, 120, "--blocked 0.5%", 15),
        ("trunks", 200, 120, "--blocked 0.05", 11),
        ("operators", 200, 100, "--wait 2.5", 10),
        ("operators", 200, 100, "--wait 5", 9),
        ("operators", 200, 60, "--wait 2.5", 7),
        ("operators", 200, 110, "--wait 2.5", 11),
        ("operators", 10, 300, "--wait 20", 3),
    ]:
        line = f"{tool} --calls-per-hour {calls} --seconds {seconds} {goal}"
        assert figures(line)["needed"] == needed, line
    assert erlang_b(14, 200 * 120 / 3600) == approx(0.00502, abs=5e-6)
    split = figures("operators --calls-per-hour 200 --seconds 100 --wait 2.5 --passed-on 5%")
    assert (split["needed"], split["secondary"], split["one_group"]) == (10, 3, 11)
    assert "must be 1 min 19 s or less" in said("goal --minutes 2.5 --share 85%")
    assert [staffing.dispatchers(cases, 25) for cases in (75, 80)] == [3, 4]


def test_the_formulas_stay_exact_for_hundreds_of_servers():
    *below, top = (Fraction(480**count, factorial(count)) for count in range(501))
    assert erlang_b(500, 480) == approx(float(top / (sum(below) + top)), rel=1e-12)
    queue = top * 500 / 20
    assert erlang_c(500, 480) == approx(float(queue / (sum(below) + queue)), rel=1e-12)


def test_a_service_level_is_met_and_one_operator_fewer_misses_it(room):
    found = figures("operators --calls-per-hour 200 --seconds 100 --level 90% --within 15")
    assert found["answered_in_time"] >= 0.9
    assert staffing.Traffic(200, 100).answered_within(found["needed"] - 1, 15) < 0.9
    # One server half busy: a caller waits over t with chance e^(-t / 120) / 2.
    assert staffing.Traffic(30, 60).answered_within(1, 120) == approx(1 - 0.18394, abs=1e-5)


def test_an_overloaded_room_is_told_so_and_given_no_waiting_time(room):
    text = said("operators --calls-per-hour 200 --seconds 100 --on-duty 5")
    assert "5 operators cannot keep up" in text
    assert "5 No: cannot keep up" in text
    text = said("dispatchers --cases-per-hour 80 --carries 80 --shifts 2")
    assert "one dispatcher cannot keep up with 80.0 cases" in text


def test_bad_input_is_explained(room):
    for line, cause in {
        "trunks --calls-per-hour -5": "cannot be negative",
        "trunks --calls-per-hour nan": "is not a number",
        "trunks --calls-per-hour 9 --blocked 0": "above 0% and below 100%",
        "operators --calls-per-hour 9 --level 90": "Write it as 90% or as 0.9",
        "operators --calls-per-hour 900000 --seconds 600": "the limit is 5,000",
        "operators": "the records do not give it",
        "week": "too little history",
    }.items():
        with pytest.raises(BadInput, match=cause):
            said(line)


def test_the_work_station_is_as_busy_as_its_messages_make_it():
    shift = work_shift(Station(3.4, 7, inquiry=90, phone=100), 9, 150, seed=1)
    assert shift.busy == approx(9 * (14 * 3.4 + 3 * 7 + 90 + 100) / 3600, rel=0.08)
    assert shift.channel == approx(9 * (14 * 3.4 + 45) / 3600, rel=0.08)


def test_an_inquiry_does_not_shut_out_the_other_cars_for_as_long_as_it_lasts():
    """The study's dispatcher with inquiries reaches a mean wait of 10 s near 11 cases an hour."""
    light, heavy = (work_shift(Station(3.4, 7, inquiry=156), n, 40, seed=1).wait for n in (8, 13))
    assert light < 10 < heavy


def test_with_one_message_a_case_the_work_station_is_erlang_s_queue(monkeypatch):
    monkeypatch.setattr(station, "EXCHANGES", ((1, 0),))
    wait = work_shift(Station(30, 7), 40, 300, seed=1).wait
    assert wait == approx(staffing.Traffic(40, 30).mean_wait(1), rel=0.1)


def test_the_week_is_staffed_from_history_and_a_watch_for_its_busiest_hour(room):
    Watch.objects.bulk_create([Watch(name="DAY", starts=6), Watch(name="NIGHT", starts=18)])
    record(MONDAY, 14, lambda at: 24 if (at.weekday(), at.hour) == (0, 1) else 1)
    record(MONDAY, 2, lambda at: 1, kind="on_view")
    record(MONDAY, 2, lambda at: 1, closed_as="duplicate")
    assert "Calls an hour: 24 (from the busiest hour of the week, Monday 01:00" in said("trunks")
    found = figures("week --car-busy 50%")
    quiet, peak = found["hours"][:2]
    # 24 calls of 45 minutes are 18 cars' work.
    assert (quiet["calls"], peak["calls"], peak["cars"], peak["dispatchers"]) == (1, 24, 36, 2)
    heavy = [(row["weekday"], row["watch"]) for row in found["watches"] if row["cars"] == 36]
    assert heavy == [("Sunday", "NIGHT")]
    with pytest.raises(BadInput, match="Friday 00:00 is missing"):
        said("week --until 2025-06-05")
