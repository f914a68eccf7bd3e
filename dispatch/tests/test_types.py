"""A type is found by its code, its name or its search words, and reaches the right departments."""

import pytest

from agency.models import EventType
from dispatch.tests.room import NORTH, load


@pytest.mark.parametrize("name", ["shooting", "Stabbing", "overdose", "cardiac arrest"])
def test_a_life_at_risk_reaches_both_departments(fire, name):
    answer = fire.do("P1", "UP", fire.call(), TYPE=name)
    assert answer["event"]["precedence"] <= 1 and answer["event"]["twin"]
    assert fire.call("R", TYPE=name)["warning"] == "FIRE NOT NOTIFIED"


def test_a_name_typed_in_full_is_its_type_wherever_a_type_is_given(room):
    assert room.call(TYPE="911 hang up*")["form"]["TYPE"] == "HANGUP*"
    room.units("1A")
    assert room.do("N", f"OV.1A.reckless driver.{NORTH}")["event"]["type"] == "RECKL"
    event = room.call("R.4.N", TYPE="BURG*")
    assert "HAZARD MARK" in room.refused("P1", "UP", event, TYPE="burglary")
    assert room.do("N", "R.S", event, TYPE="burglary*")["event"]["precedence"] == 4


@pytest.mark.parametrize(
    ("word", "codes"),
    [("accident", ["ACC I", "ACC N"]), ("dui", ["DWI"]), ("domestic", ["DIST F", "DV"])],
)
def test_a_search_word_offers_its_types_and_is_never_taken_for_one(room, word, codes):
    answer = room.send("P1", "R", LOC=NORTH, TYPE=word)
    assert answer.status == 409
    assert all(any(line.startswith(code) for line in answer.body["lines"]) for code in codes)


def test_a_name_that_two_types_share_is_refused_but_a_retired_code_hides_no_name(room):
    EventType.objects.create(code="459", name="Burglary")
    assert room.send("P1", "R", LOC=NORTH, TYPE="burglary").body["lines"][0] == "459 BURGLARY"
    EventType.objects.create(code="451", name="Arson")
    EventType.objects.filter(code="ARSON").update(retired=True)
    assert room.call(TYPE="arson")["type"] == "451"


def test_imported_search_words_and_questions_reach_the_console(room, client):
    load("types", 'code,name,search_words,questions\nK,Kite,"string, wind",Where? | How high?')
    client.force_login(room.users["P1"])
    [kite] = [one for one in client.get("/api/v1/reference").json()["types"] if one["code"] == "K"]
    assert (kite["search_words"], kite["questions"]) == (["string", "wind"], "Where?\nHow high?")
