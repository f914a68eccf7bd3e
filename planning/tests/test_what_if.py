from datetime import date, timedelta
from heapq import heapreplace
from random import Random

import pytest

from agency.errors import BadInput
from planning.tests.asking import DEFAULTS, figures, record, said
from reports.calls import mirror
from reports.models import Call
from reports.tests.operations.past import ZONE, at, tour

ASK = "what-if --runs 4 --handling 60 --dispatching 0 --more-cars 2 --more-calls 0"


def work(cars, *, imported):
    """Four weeks of a town in which calls wait their turn for the first car to come free."""
    random, free, now, calls = Random(3), [0.0] * cars, 0.0, []
    while (now := now + random.expovariate(5 / 3600)) < 28 * 86400:
        sent = max(now + 60, free[0])
        arrived = sent + random.uniform(120, 360)
        heapreplace(free, cleared := arrived + random.uniform(600, 3000))
        times = {"received": now, "dispatched": sent, "arrived": arrived, "cleared": cleared}
        times = {name: at("00:00") + timedelta(seconds=value) for name, value in times.items()}
        local = times["received"].astimezone(ZONE)
        when = {"day": local.date(), "weekday": local.isoweekday(), "hour": local.hour}
        known = {"kind": "call", "precedence": "2", "area": "N", "imported": imported}
        calls.append(Call(number=str(len(calls)), **DEFAULTS, **known, **when, **times))
    Call.objects.bulk_create(calls)


def test_with_the_true_cars_the_fit_finds_waits_that_it_was_never_given(room):
    work(4, imported=True)
    found = figures(f"{ASK} --cars 4")
    whole = found["check"][-1]
    assert whole["observed_p90_s"] > 1000
    assert whole["match"] == "Close"
    before, after = (one["times"]["Response, all calls"]["mean_s"] for one in found["scenarios"])
    assert after["high"] < before["low"]


def test_with_the_wrong_cars_the_result_says_that_it_does_not_match(room):
    work(4, imported=True)
    answer = said(f"{ASK} --busy 30% --more-cars 0 --runs 2")
    assert "does not match what happened" in answer
    assert "estimated as enough to be busy 30% of the time" in answer


def test_cars_come_from_the_tours_of_duty(room):
    mirror.refresh()  # Its first pass would drop these calls.
    work(4, imported=False)
    for car in range(4):
        tour(f"C{car}", "00:00", None)
    for day in range(2, 30):
        tour("DAY", f"2025-06-{day:02} 08:00", f"2025-06-{day:02} 16:00")
    found = figures(f"{ASK} --pool area --more-cars 0 --runs 2")
    assert found["cars"] == [4] * 8 + [5] * 8 + [4] * 8


def test_stray_old_calls_in_an_export_do_not_thin_out_the_simulated_day(room):
    record(date(2025, 6, 2), 6, lambda at: int(at.hour == 12))
    record(date(2025, 6, 8), 2, lambda at: 8)
    found = figures(f"{ASK} --more-cars 0 --runs 2")
    assert found["scenarios"][0]["groups"]["City cars"]["busy"]["mean"] == pytest.approx(6, rel=0.1)


def test_too_little_history_is_said_plainly(room):
    with pytest.raises(BadInput, match="too little history"):
        said("what-if")
    record(date(2025, 6, 2), 2, lambda at: 1)
    with pytest.raises(BadInput, match="too little history: 48 calls"):
        said("what-if")
