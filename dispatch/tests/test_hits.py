"""A hot-listed plate is noticed wherever it is typed, and its text reaches police alone."""

import pytest

from agency.models import Alert, JournalEntry
from dispatch.tests.replica import Replica
from dispatch.tests.room import NORTH, SOUTH


@pytest.fixture
def hot(room):
    room.do("N", "HL.V.7HOT777.GETAWAY CAR")
    return room


def alert(room, event):
    return room.show(event)["alert"]


@pytest.mark.parametrize(
    "typed",
    [
        {"VEH": "gray sedan 7hot777"},
        {"VEH": "CA/7-HOT-777"},
        {"RE": "plate is 7 HOT 777, going north"},
        {"SUSP": "DRIVES 7H0T777"},
    ],
)
def test_a_hot_plate_alerts_however_and_whenever_it_is_typed(hot, typed):
    assert alert(hot, hot.call(**typed)) == "HIT"
    later = hot.call()
    answer = hot.do("N", "UP", later, **typed)
    assert answer["hit"] and "GETAWAY CAR" in answer["lines"][0]
    assert alert(hot, later) == "HIT" and Alert.objects.count() == 2


def test_a_longer_plate_or_a_telephone_number_is_no_hit(hot):
    hot.do("N", "HL.V.5550100.ANOTHER")
    hot.do("N", "HL.V.VAN.A VANITY PLATE")
    assert alert(hot, hot.call(VEH="7HOT7778", PHN="555-0100", RE="A RED VAN")) == ""


def test_only_police_get_the_text_and_it_is_in_no_remark(hot, fire):
    boards = {who: Replica(hot.users[who]) for who in ("N", "P1", "F")}
    boards["boss"] = Replica(hot.hire("boss", "1", "manager"))
    answer = hot.do("P1", "R", LOC=NORTH, TYPE="FIRE V", DPT="C", VEH="7HOT777")
    assert answer["lines"] == ["HIT"] and "GETAWAY" not in str(answer)
    for who, board in boards.items():
        board.assert_current()
        assert [event["alert"] for event in board.rows["event"].values()] == ["HIT", "HIT"]
        assert ("GETAWAY" in str(board.rows)) == (who == "N")
    assert "GETAWAY" not in str(hot.do("F", "Q")) + str(boards["N"].rows["remark"])


def test_later_news_never_replaces_an_unread_hit_or_change_of_address(hot):
    event = hot.call(VEH="7HOT777")
    hot.do("CD", "UP", event, LOC=SOUTH)
    hot.do("P2", "UP", event, RE="MORE")
    assert alert(hot, event) == "HIT; LOCATION CHANGED BY CD; REMARK FROM P2"
    assert "GETAWAY" in hot.do("N", "Q")["event"]["hits"][0]
    assert alert(hot, event) == ""
    hot.do("N", "R.2.S", event)
    assert alert(hot, event) == "HIT"


def test_a_duplicate_brings_its_hit_along(hot):
    stays = hot.call()
    hot.do("P2", f"DU.{stays['number']}", LOC=NORTH, TYPE="SUSP", VEH="7HOT777")
    assert alert(hot, stays).startswith("HIT")


def test_open_events_follow_the_list_as_it_changes(room):
    events = [room.call(VEH="4 NEW 123"), room.call(RE="4new123 left"), room.call(VEH="4NEW1234")]
    assert room.do("S", "HL.V.4NEW123.STOLEN")["message"].endswith("HIT ON 0001 0002")
    assert [alert(room, event) for event in events] == ["HIT", "HIT", ""]
    room.do("S", "HX.V.4NEW123")
    assert [(alert(room, event), room.show(event)["hits"]) for event in events] == [("", [])] * 3


def test_a_stops_hit_is_in_its_own_answer_and_waits_at_each_end_to_be_acknowledged(hot):
    hot.units("1A1")
    board = Replica(hot.users["N"])
    answer = hot.do("S", f"TS.1A1.7HOT777.{NORTH}")
    assert answer["hit"] and answer["message"].startswith("HIT")
    assert "GETAWAY" in str(answer["lines"]) and Alert.objects.count() == 1
    hot.do("N", "ML")
    board.assert_current()
    waiting = {m["to"]: m["hit"] for m in board.rows["message"].values()}
    assert waiting == dict.fromkeys(("S", "1A1", "N"), "HIT: PLATE 7HOT777 FOR 1A1")
    story = JournalEntry.objects.get(subjects__contains=[f"event:{answer['event']['number']}"])
    assert "inquiry" in {change["kind"] for change in story.content["changes"]}


def test_a_call_that_is_closed_as_it_is_typed_still_answers_with_its_hit(hot):
    answer = hot.do("N", "IN", LOC=NORTH, TYPE="SUSP", VEH="7HOT777")
    assert answer["hit"] and "GETAWAY" in answer["lines"][0]


def test_a_reopened_event_has_the_hits_of_todays_list(hot, client):
    events = [hot.call(VEH="7HOT777"), hot.call(RE="4NEW123")]
    for event in events:
        hot.do("N", "CA", event)
    client.force_login(hot.users["CD"])
    assert "GETAWAY" in client.get(f"/events/{events[0]['number']}").text
    for line in ("HX.V.7HOT777", "HL.V.4NEW123.STOLEN", "RO.1", "RO.2"):
        hot.do("CD", line)
    assert [alert(hot, event).startswith("HIT") for event in events] == [False, True]
