"""HI, and a telephone number's earlier calls."""

from agency.models import JournalEntry
from dispatch.tests.room import NORTH, SOUTH


def test_a_place_lists_its_events_open_and_closed_however_it_is_typed(room):
    closed, still_open = room.call(), room.call(LOC="110 kelp avenue #4")
    room.do("N", "CA", closed)
    elsewhere = room.call(LOC="BEHIND THE OLD MILL")
    assert room.summary("P1", f"HI.{NORTH}") == [still_open["number"], closed["number"]]
    assert room.do("P1", f"HI.{SOUTH}")["message"] == "AT 950 TERN WAY: NO EVENTS"
    loose = room.do("P1", "HI.old mill")
    assert [row["number"] for row in loose["events"]] == [elsewhere["number"]]
    assert "NOT VERIFIED" in loose["message"]
    assert "MISSING" in room.refused("P1", "HI") and "NO PLACE" in room.refused("P1", "HI.%")
    assert JournalEntry.objects.filter(action="read_history", actor="P1").count() == 3


def test_a_telephone_number_finds_its_calls_however_either_was_written(room, client):
    written = ("(714) 555-0142 x12", "555.0142", "+1 949 555 0142", "555-0199 OR 7145550142")
    ours, bare, other_code, second = (room.call(PHN=text)["number"] for text in written)
    room.call(PHN="555-0143", NAM="555-0142")
    for typed in ("555-0142", "5550142", "555.0142"):
        assert room.summary("N", f"HI.{typed}") == [second, other_code, bare, ours]
    for typed in ("714-555-0142", "1 (714) 555 0142", "+17145550142 ext. 3"):
        assert room.summary("N", f"HI.{typed}") == [second, bare, ours]
    client.force_login(room.users["P1"])

    def check(phone):
        body = {"form": {"PHN": phone}, "event": second}
        return client.post("/api/v1/calls/check", body, "application/json").json()

    found = check("714 555 0142")
    assert [(one["number"], one["place"]) for one in found["phone_earlier"]] == [
        (bare, "110 KELP AVE"),
        (ours, "110 KELP AVE"),
    ]
    assert (found["phone_prior"], check("555")["phone_prior"]) == (2, 0)


def test_a_unit_lists_its_events_statuses_and_notes_even_after_it_logs_off(room):
    number = room.working("1A", "2A")["number"]
    for line in ("A.1A.2A", "TR.1A.JAIL", "C.1A.051K", "O.1A", "N.1A.FLAT TIRE", "LO.1A"):
        room.do("N", line)
    answer = room.do("P1", "HI.1a")
    assert [row["number"] for row in answer["events"]] == [number]
    assert [line.partition(" N/701 ")[2] for line in answer["lines"]] == [
        "1A LOGGED OFF",
        "NOTE: FLAT TIRE",
        "1A OUT OF SERVICE",
        f"1A CLEARED 051K, EVENT {number} SUSP",
        "TRANSPORTING: 1A TO JAIL",
        "1A AT SCENE",
        f"1A DISPATCHED, EVENT {number} SUSP",
        "1A LOGGED ON TO N: 81A",
    ]


def test_displaying_a_closed_event_is_journalled(room):
    room.show(event := room.call())
    room.do("N", "CA", event)
    room.show(event)
    reading = JournalEntry.objects.get(subjects__contains=[f"event_read:{event['number']}"])
    assert reading.actor == "P2"
