import io
from datetime import UTC, datetime, timedelta

import pytest

from agency.errors import BadInput
from agency.models import Settings
from dispatch.tests.room import load
from planning import running
from planning.beats import districts
from planning.catalog import tools
from reports.models import Call
from reports.rendering import render

START = datetime(2026, 3, 16, 7, tzinfo=UTC)


def plan(**typed):
    return running.run(tools()["beats"], {"tries": "60"} | typed, lambda stage, fraction=None: None)


def square(x, y):
    corners = ((x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1), (x, y))
    return f'"POLYGON (({", ".join(f"{a / 100 - 118} {b / 100 + 33}" for a, b in corners)}))"'


def calls(*places, count=240):
    """One an hour from midnight, each taking half an hour, at these places in turn."""
    zone = Settings.current().zone
    times = [(START + timedelta(hours=hour)).astimezone(zone) for hour in range(count)]
    Call.objects.bulk_create(
        Call(
            number=n,
            imported=True,
            kind="call",
            received=at,
            dispatched=at,
            cleared=at + timedelta(minutes=30),
            day=at.date(),
            hour=at.hour,
            **{"weekday": at.isoweekday(), **places[n % len(places)]},
        )
        for n, at in enumerate(times)
    )


@pytest.fixture
def squares(db):
    """Two rows of four districts. Beat 01 has the three western pairs."""
    settings = Settings.current()
    Settings.objects.filter(pk=settings.pk).update(time_zone="America/Los_Angeles")
    rows = [f"0{x}{y},0{1 + (x == 3)},{square(x, y)}" for x in range(4) for y in range(2)]
    load("zones", "\n".join(["rd,beat,geometry", *rows]))


def test_the_proposed_plan_evens_the_work_and_its_csv_can_be_given_back(squares):
    calls(*({"rd": f"0{x}{y}"} for x in range(4) for y in range(2)))
    finding = plan()
    present, proposed = (finding.figures["plans"][key] for key in ("present", "proposed"))
    assert (finding.figures["calls_per_hour"], finding.figures["minutes"]) == (1, 30)
    assert present["workloads"]["01"] > present["workloads"]["02"]
    assert proposed["workloads"] == pytest.approx({"01": 0.25, "02": 0.25})
    assert "Districts that change beat: 2 of 8" in finding.document.summary[0]
    render(finding.document, "csv", out := io.BytesIO())
    assert plan(plan=out.getvalue().decode(), search="no").figures["plans"]["given"] == proposed
    from_a_spreadsheet = plan(plan="RD;Beat\n20;2\n21;2", search="no").figures["plans"]["given"]
    assert from_a_spreadsheet["beats"] == present["beats"] | {"020": "02", "021": "02"}


def test_calls_are_placed_by_district_or_coordinates_or_beat(squares):
    calls({"rd": "000"}, {"lon": -117.985, "lat": 33.015}, {"beat": "02"}, {"lon": 0, "lat": 0})
    finding = plan(search="no")
    table = next(table for table in finding.document.tables if table.name == "districts")
    daily = {row["rd"]: row["calls"] for row in table.rows if row["calls"]}
    assert daily == pytest.approx({"000": 6, "011": 6, "030": 3, "031": 3})
    assert "25% of calls could not be placed" in finding.document.summary[-1]


def test_an_overloaded_watch_is_explained_and_more_cars_are_still_planned(squares):
    calls({"rd": "000"}, {"rd": "031"}, count=480)
    with pytest.raises(BadInput, match="overloaded"):
        plan(watch="eve", minutes="150")
    figures = plan(watch="eve", minutes="150", cars="4").figures
    assert list(figures["plans"]) == ["proposed"]
    assert sum(figures["plans"]["proposed"]["workloads"].values()) == pytest.approx(2.5)
    assert "overloaded" in figures["remarks"][0]


def test_what_cannot_be_planned_is_explained(squares):
    calls({"rd": "000"})
    for typed, cause in [
        ({"first_day": "2026-03-24"}, "too little history: 48 calls"),
        ({"last_day": "2020-01-01"}, "no police calls"),
        ({"watch": "noon"}, "no watch NOON"),
        ({"area": "Z"}, "No area"),
        ({"cars": "9"}, "8 reporting districts"),
        ({"plan": "a,b\n1,2"}, "columns rd and beat"),
        ({"plan": "rd,beat\n999,1"}, "Line 2.*'999' is not"),
        ({"plan": "rd,beat\n,1"}, "Line 2.*'' is not"),
        ({"plan": "rd,beat\n010,A\n010,B"}, "Line 3.*already in beat A"),
    ]:
        with pytest.raises(BadInput, match=cause):
            plan(**typed)


def test_districts_that_touch_only_at_a_corner_are_not_neighbours(squares):
    assert districts.load().neighbours()[0] == [1, 2]


def test_without_districts_there_is_no_plan(db):
    with pytest.raises(BadInput, match="no reporting districts"):
        plan()


def test_streets_stand_in_for_outlines_and_an_area_is_planned_alone(room):
    calls({"rd": "11"}, {"lon": -118.1, "lat": 33.6035}, {"rd": "13"}, {"rd": "31"})
    finding = plan(area="n", search="no")
    assert finding.figures["plans"]["present"]["beats"] == {"11": "01", "12": "02", "13": "02"}
    assert finding.figures["calls_per_hour"] == 0.75
    assert finding.document.facts["Drives"] == "100% timed along the streets"
