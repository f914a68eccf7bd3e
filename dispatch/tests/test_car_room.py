"""What a car knows beyond its own call, and taking a call from the car."""

from datetime import timedelta
from itertools import pairwise

import pytest
from django.utils import timezone

from addressing.roads.current import current_network
from addressing.rules.geometry import distance
from agency.models import MirCode
from dispatch.avl.actions import record_fixes
from dispatch.live import frames
from dispatch.live.access import Credential
from dispatch.live.followers import CarWithSurroundings, Entry
from dispatch.mobile import surroundings
from dispatch.mobile.queries import field_view
from dispatch.models import Fix, Unit
from dispatch.tests.room import FAR_NORTH, SOUTH


@pytest.fixture
def cars(room):
    for name in ("1A", "2A"):
        room.hire(name, f"8{name}", "officer")
    room.units("1A", "2A")
    return room


@pytest.fixture
def get(cars, client):
    client.force_login(cars.users["1A"])
    return lambda name: client.get(f"/api/v1/field/{name}").json()


def test_a_car_follows_the_waiting_calls_and_units_without_reading_its_view_again(
    cars, fire, get, django_assert_num_queries
):
    view = field_view(cars.actor("1A"))
    car, seq = CarWithSurroundings(Credential(cars.users["1A"])), view["seq"]
    car.has_read(view)
    car.has_looked(surroundings.Surroundings())
    shown = car.news()

    def news_of(who, line, on=None, **form):
        nonlocal seq, shown
        cars.do(who, line, on, **form)
        entries = [Entry(message) for message in frames.entries_after(seq)]
        seq = entries[-1].seq
        with django_assert_num_queries(0):
            for entry in entries:
                car.take(entry)
            news = car.news()
        shown = news or shown
        assert not car.stale and shown == get("around"), line
        assert "SECRET" not in str(shown)
        return news

    secrets = dict.fromkeys(("RE", "NAM", "SUSP", "VEH", "PHN"), "SECRET")
    [call] = news_of("P1", "R.3.N", LOC=FAR_NORTH, TYPE="SUSP", **secrets)["waiting"]
    assert (call["place"], call["type"], call["verified"]) == ("290 KELP AVE", "SUSP", True)
    assert not news_of("P1", "UP", call, RE="ANOTHER SECRET")
    assert not news_of("N", "Q")
    assert news_of("N", "UP.1", call)["waiting"][0]["precedence"] == 1
    assert not news_of("P1", "R.4.S", LOC=SOUTH, TYPE="PARK")
    assert not news_of("P1", "R.2.F", LOC=SOUTH, TYPE="FIRE V", DPT="F")
    assert [c["type"] for c in news_of("S", "H.2.1A")["waiting"]] == ["PARK", "SUSP"]
    assert news_of("S", "H.2")
    sent = news_of("N", "D.1.2A")
    assert sent["waiting"] == [] and [u["status"] for u in sent["units"]] == ["dispatched"]
    assert not news_of("N", "UL.2A.SECRET PLACE")
    assert not news_of("S", "LR.3A.S.83A")
    assert [u["in_trouble"] for u in news_of("S", "EM.3A")["units"]] == [False, True]


def test_a_long_list_keeps_the_most_urgent_and_an_officer_in_no_unit_gets_none(
    cars, get, monkeypatch
):
    monkeypatch.setattr(surroundings, "MOST_WAITING", 2)
    for precedence in (3, 4, 1):
        cars.call(f"R.{precedence}.N")
    around = get("around")
    assert [call["precedence"] for call in around["waiting"]] == [1, 3]
    assert around["more_waiting"] == 1
    cars.do("N", "LO.1A")
    assert get("around") == {"type": "around", "units": [], "waiting": [], "more_waiting": 0}


def test_only_the_first_car_to_take_a_call_gets_it_and_only_if_the_agency_allows(cars):
    call = cars.call(RE="SECRET")
    assert "DOES NOT LET" in cars.refused("1A", "TK.1")
    cars.set(officers_take_calls=True)
    assert cars.do("1A", "TK.1")["message"] == "1A TOOK 0001 AND IS EN ROUTE"
    [notice] = frames.entries_after(0)[-1]["notices"]
    assert (notice["text"], notice["areas"]) == ("1A TOOK 0001 SUSP", ["N"])
    late = cars.send("2A", "TK.1").body
    assert late["message"] == "*ANOTHER UNIT ALREADY HAS 0001: YOU ARE NOT ON IT"
    assert "SECRET" not in str(late)
    assert cars.statuses() == {"1A": "enroute", "2A": "available"}
    assert cars.show(call)["alert"] == "TAKEN BY 1A"


def test_a_car_takes_only_its_own_departments_call_that_is_on_offer_to_it(cars, fire, get):
    cars.set(officers_take_calls=True)
    cars.call("R.3.S", LOC=SOUTH), cars.call("R.2.F", TYPE="FIRE V", DPT="F")
    cars.call(), cars.call()
    for line in ("H.2.1A", "H.3.2A"):
        cars.do("CD", line)
    cars.do("N", "CA", {"number": cars.summary("N")[-1]})
    for number, cause in enumerate(("NOT WAITING IN", "DEPARTMENT", "HELD FOR 2A", "CLOSED"), 1):
        assert cause in cars.refused("1A", f"TK.{number}")
    cars.do("S", "H.1.1A")
    for start, cause, end in [
        ("O.1A", "OUT OF SERVICE", "AV.1A"),
        ("AD.1A.931", "IS ASSIGNED", "C.1A"),
        ("EM.1A", "IN TROUBLE", "EO.1A"),
    ]:
        cars.do("N", start)
        assert cause in cars.refused("1A", "TK.1")
        cars.do("N", end)
    assert cars.do("1A", "TK.1")["event"]["units"] == ["1A"]


def test_the_route_follows_the_streets_to_where_the_unit_is_really_going(cars, get):
    event = cars.do("N", f"D.{cars.call(LOC=SOUTH)['number']}.2A")["event"]
    cars.do("N", "BU.2A.1A")
    assert get("route")["problem"] == "YOUR LOCATION IS NOT KNOWN"
    start = (-118.1, 33.6002)
    record_fixes(
        [Fix(unit=Unit.objects.get(name="1A"), lon=-118.1, lat=33.6002, at=timezone.now())]
    )

    def goal():
        route = get("route")
        end, points = (route["goal"]["lon"], route["goal"]["lat"]), route["points"]
        assert distance(points[0], start) < 5 and distance(points[-1], end) < 30
        # Every street of the town runs north or east, so a line that cuts a corner does neither.
        assert all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < 1e-5 for a, b in pairwise(points))
        assert route["meters"] == pytest.approx(
            sum(distance(*two) for two in pairwise(points)), rel=0.01, abs=1
        )
        [seconds] = current_network().travel_times([start], end)
        assert route["seconds"] == pytest.approx(seconds, abs=1)
        return end

    assert goal() == (event["location"]["lon"], event["location"]["lat"])
    cars.do("N", f"UL.2A.{FAR_NORTH}")
    assert 33.603 < goal()[1] < 33.604
    cars.do("1A", "A.1A")
    assert get("route")["points"] == []
    cars.do("1A", "TR.1A.104 KELP")
    assert goal()[1] < 33.6002
    Fix.objects.update(at=timezone.now() - timedelta(minutes=2))
    assert get("route")["start"] is None
    cars.do("1A", "TR.1A.SOME FAR JAIL")
    route = get("route")
    assert (route["goal"], route["problem"]) == (None, "THE PLACE IS NOT ON THE MAP")


def test_an_officers_recent_calls_are_those_cleared_and_teach_the_likely_codes(cars, get):
    def work(unit, end):
        cars.do("N", f"D.{cars.call(TYPE='BURG')['number']}.{unit}")
        return end and cars.do("N", end)

    work("1A", "C.1A.052C"), work("2A", "C.2A.260K"), work("1A", "F.1A")
    for line in ("AD.1A.931", "C.1A", "LO.1A", "LR.9Z.N.81A"):
        cars.do("N", line)
    [call] = get("recent")["calls"]
    assert (call["number"][-4:], call["mir"], call["case_number"][-4:]) == ("0001", "052", "0001")
    work("9Z", "")
    assert get("codes")["mir"] == ["052", "051", "260"]
    MirCode.objects.filter(code="052").update(retired=True)
    assert get("codes")["mir"] == ["051", "260"]
