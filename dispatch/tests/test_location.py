from datetime import timedelta

import pytest
from django.utils import timezone
from rest_framework.test import APIClient

from agency.journal import head
from agency.models import EventType
from dispatch.avl.actions import record_fixes
from dispatch.models import Fix
from dispatch.tests.room import SOUTH, load
from dispatch.units.queries import unit_named

ON_KELP = {"lat": 33.601, "lon": -118.1}


def record_fix(unit, lat, lon, **more):
    record_fixes([Fix(unit=unit, lat=lat, lon=lon, **{"at": timezone.now(), **more})])


def client(room, who):
    signed_in = APIClient()
    signed_in.force_authenticate(room.users[who])
    return signed_in


def post(room, who, **body):
    return client(room, who).post("/api/v1/positions", body, format="json")


def seen(room):
    rows = client(room, "P1").get("/api/v1/positions").json()["positions"]
    return {row["unit"]: row for row in rows}


def ago(seconds):
    return timezone.now() - timedelta(seconds=seconds)


def test_an_officer_reports_for_the_own_unit_alone_and_outside_the_journal(room):
    room.units("A1", "A2")
    room.hire("cop", "8A1", "officer")
    before = head()
    assert post(room, "cop", **ON_KELP, accuracy=8).json()["recorded"] == 1
    assert post(room, "cop", **ON_KELP, unit="A2").status_code == 403
    assert post(room, "P1", **ON_KELP, unit="A2").status_code == 403
    assert client(room, "cop").get("/api/v1/positions").status_code == 403
    assert [(name, row["stale"]) for name, row in seen(room).items()] == [("A1", False)]
    assert head() == before


def test_an_older_fix_never_replaces_a_newer_and_fixes_end_with_the_tour(room):
    room.units("A1")
    assert "NO FIX" in room.do("N", "DR.A1")["lines"]
    post(room, "N", unit="a1", **ON_KELP, at=ago(300))
    assert post(room, "N", unit="A1", lat=33.59, lon=-118.1, at=ago(301)).json()["recorded"] == 0
    assert (seen(room)["A1"]["lat"], seen(room)["A1"]["stale"]) == (33.601, True)
    words = "STALE FIX 5 MIN AGO  ON KELP AVE, 365 FT FROM DUNE ST  (33.60100, -118.10000)"
    assert words in room.do("N", "DR.A1")["lines"]
    post(room, "N", unit="A1", **ON_KELP, at=ago(-90))
    assert post(room, "N", unit="A1", **ON_KELP).json()["recorded"] == 1, "a fast clock is capped"
    room.do("N", "LO.A1")
    room.units("A1")
    assert seen(room) == {} and not Fix.objects.exists()


def test_a_bad_fix_in_a_batch_is_named_and_costs_the_others_nothing(room):
    room.do("N", "LR.A1.N.81..C7")
    bad = {
        "NO UNIT IS LOGGED ON IN CAR C8": {"car": "C8"},
        "Give the unit or the car": {},
        "lat: A valid number": {"unit": "A1", "lat": "nan"},
        "no fix": {"unit": "A1", "lat": 0, "lon": 0},
        "ahead of the server": {"unit": "A1", "at": ago(-600)},
    }
    good = [{"car": "c7", "speed": 9}, {"unit": "A1", "speed": 3, "at": ago(5)}]
    answer = post(room, "N", fixes=[ON_KELP | one for one in (*bad.values(), *good)]).json()
    for index, (cause, refusal) in enumerate(zip(bad, answer["refused"], strict=True)):
        assert refusal["index"] == index and cause in refusal["message"]
    assert seen(room)["A1"]["speed"] == 9
    assert "500" in post(room, "N", fixes=[ON_KELP] * 501).json()["message"]


def advice(room, event):
    return client(room, "N").get(f"/api/v1/events/{event['number']}/recommendation").json()


def reasons(answer):
    return [(one["unit"], one["reason"]) for one in answer["units"] + answer["others"]]


def test_units_rank_by_travel_time_and_without_a_fresh_fix_by_beat(room):
    room.units("A1", "A2", "A3", "A4", "A5", "A6", "A7")
    room.units("B1", area="S")
    for line in ("BT.A3.1", "BT.A2.02", "BT.A1.03", "O.A6"):
        room.do("N", line)
    assert room.refused("N", "BT.A1.99") == "*NO AREA HAS BEAT 99"
    # A4 is nearer than A5 as the crow flies, but must go round by DUNE ST.
    record_fix(unit_named("A4"), 33.6002, -118.0976)
    record_fix(unit_named("A5"), 33.604, -118.1)
    record_fix(unit_named("A2"), **ON_KELP, at=ago(600))
    record_fix(unit_named("A1"), **ON_KELP, accuracy=3000)
    record_fix(unit_named("A6"), **ON_KELP)
    record_fix(unit_named("A7"), 33.6, -118.2)
    assert reasons(advice(room, room.call())) == [
        ("A5", "0.6 MIN BY STREET"),
        ("A4", "0.9 MIN BY STREET"),
        ("A3", "CAR OF BEAT 01 (NO FIX)"),
        ("A2", "BEAT 02, NEXT TO 01 (FIX 10 MIN OLD)"),
        ("A1", "SAME AREA (FIX ONLY WITHIN 1.9 MI)"),
        ("A7", "ABOUT 19.3 MIN BY STRAIGHT LINE (NO ROUTE FOUND)"),
        ("B1", "FROM AREA S (NO FIX)"),
    ]


def test_a_recommendation_meets_what_the_type_still_needs_from_its_own_department(room):
    room.units("A1", "A2", "A3", "E1")
    room.do("N", "LR.A0.N.1.2")
    for name, field, value in (("A3", "equipment", ["K9"]), ("E1", "dept", "F")):
        setattr(unit := unit_named(name), field, value)
        unit.save()
    EventType.objects.filter(code="ROBB").update(equipment=["K9", "BOAT"])
    event = room.call(TYPE="ROBB", LOC=SOUTH)
    answer = advice(room, event)
    assert answer["command"] == f"D.{event['number']}.A0.A1.A3"
    assert answer["units"][2]["reason"].endswith("HAS K9") and answer["short"] == "SHORT OF BOAT"
    assert "E1" not in dict(reasons(answer))

    room.do("N", "D..A3.A2", event)
    assert room.do("N", "REC", event)["message"] == "RECOMMEND A0, SHORT OF BOAT"
    room.do("N", advice(room, event)["command"])
    assert advice(room, event)["units"] == []
    assert advice(room, room.call(TYPE="HELP"))["short"] == "SHORT OF 3 OFFICERS"


@pytest.mark.parametrize(("who", "status"), [("P1", 403), ("N", 409)])
def test_only_a_dispatcher_gets_a_recommendation_and_only_for_an_open_event(room, who, status):
    event = room.call()
    room.do("N", "CA", event)
    answer = client(room, who).get(f"/api/v1/events/{event['number']}/recommendation")
    assert answer.status_code == status


def test_a_fire_takes_its_whole_run_card_in_one_command(room):
    load("areas", "area,kind,dept,beats\nF,radio,F,21")
    card = [f"E{n}" for n in range(20, 0, -1)]
    load("runcards", f"box,first\n21,{' '.join(card)}\n")
    room.hire("F", "801", "dispatcher", dept="F")
    room.do("F", "LT.801.F")
    room.units(*card, "E21", area="F")
    event = room.call("R", DPT="F", TYPE="FIRE S")
    assert room.do("F", advice(room, event)["command"])["message"] == f"DISP: {' '.join(card)}"
