"""One story for each event, and what each reader sees of it."""

from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from agency import journal
from agency.models import JournalEntry
from complaints.models import Event, Remark
from dispatch.commands import Submission, run
from dispatch.models import Assignment, Unit
from dispatch.tests.room import FAR_NORTH, NORTH, SOUTH, load


def get(room, who, event, **query):
    client = Client()
    client.force_login(room.users[who])
    return client.get(f"/api/v1/events/{event['number']}/timeline", query)


def story(room, event, who="N", **query):
    return [entry["text"] for entry in get(room, who, event, **query).json()["entries"]]


def send(room, *lines, who="N"):
    for line in lines:
        room.do(who, line)


def test_a_call_is_told_once_in_order_and_in_plain_words(room):
    room.units("1A", "2A")
    event = room.call(NAM="DOE", VEH="RED VAN", RE="AT THE DOOR")
    n = event["number"]
    send(room, "Q", f"CK.{n}", f"H.{n}.2A", f"H.{n}", f"D.{n}.1A", "E.1A", f"SG.1A.{FAR_NORTH}")
    room.do("P1", "UP.1", event, LOC="120 KELP", WPN="KNIFE")
    send(room, f"EN.{n}", "A.1A", "I.1A", "CK.1A", "UL.1A.THE CREEK", "BU.1A.2A", "CR.1A.555")
    send(room, "TR.1A.JAIL.100", "TA.1A.106.5", f"PA.{n}.S", f"CE.{n}.052C", f"N.{n}.BOOKED")
    entries = get(room, "N", event).json()["entries"]
    assert [entry["text"] for entry in entries] == [
        f"RECEIVED: SUSP ({event['type_name'].upper()}) AT 110 KELP AVE; VEH RED VAN",
        "CALLER: NAM DOE",
        "ROUTED TO N AT PRECEDENCE 3",
        "AT THE DOOR",
        "CALLED UP",
        "CHECKED: STILL WAITING FOR A UNIT",
        "HELD FOR 2A",
        "NO LONGER HELD FOR 2A",
        "1A DISPATCHED",
        "1A EN ROUTE",
        "1A STAGED: 290 KELP AVE",
        "LOC 110 KELP AVE → 120 KELP AVE",
        "WPN (BLANK) → KNIFE",
        "PRECEDENCE 3 → 1",
        "1A AT SCENE",
        "1A INVESTIGATING",
        "1A CHECKED",
        "1A IS AT THE CREEK",
        "2A SENT TO BACK UP 1A AT THE CREEK",
        "1A CREW 81A RELIEVED BY 555",
        "TRANSPORTING: 1A TO JAIL, ODOMETER 100",
        "AT DESTINATION: 1A AT JAIL, ODOMETER 106.5 (6.5 MILES)",
        "PASSED WITH ITS UNITS N → S",
        "1A CLEARED 052C",
        "2A CLEARED AS BACKUP",
        f"CASE {n}",
        "CLOSED AS 052C",
        "(LATE) BOOKED",
    ]
    assert [e["who"] for e in entries if e["kind"] == "remark"] == ["P1/704", "N/701"]


def test_a_unit_is_in_an_events_story_only_while_it_is_on_it(room):
    first, second = room.working("1A", "2A"), room.call(LOC=SOUTH)
    send(room, f"PE.{second['number']}.1A", "A.1A", "MS.1A.ELSEWHERE", "EM.1A", "A.2A")
    assert story(room, first)[2:] == [
        "1A DISPATCHED",
        "2A DISPATCHED",
        f"1A PRE-EMPTED FOR EVENT {second['number']}",
        "2A AT SCENE",
    ]


def test_each_step_of_an_emergency_is_in_the_call_and_in_its_help_event(room):
    event = room.working("1A")
    send(room, "A.1A", f"UL.1A.{SOUTH}", "EM.1A")
    opened = {"number": Unit.objects.get().help_event_id}
    send(room, "AK.1A", "UL.1A.THE CREEK", "EO.1A")
    steps = [
        "EMERGENCY: 1A, LAST KNOWN: 950 TERN WAY (AS REPORTED)",
        "EMERGENCY OF 1A ACKNOWLEDGED",
        "1A IS AT THE CREEK",
        "EMERGENCY OF 1A IS OVER",
    ]
    assert story(room, event)[-4:] == steps
    assert [text for text in story(room, opened) if text in steps] == steps


def test_entries_that_name_only_the_unit_count_as_the_first_release_wrote_them(room, monkeypatch):
    monkeypatch.setattr(Unit, "journal_subjects", lambda unit: [f"unit:{unit.name}"])
    event = room.working("1A")
    send(room, "A.1A", "I.1A", "T.1A", "C.1A.051K", "O.1A")
    assert story(room, event)[-4:-1] == ["1A INVESTIGATING", "1A TO STATION", "1A CLEARED 051K"]


def test_an_event_loaded_in_bulk_is_told_from_its_rows_and_then_from_the_journal(room):
    room.units("1A")
    at = [timezone.now() - timedelta(minutes=9 - n) for n in range(5)]
    row = Event(number="20-000001", state="closed", closed_as="cleared", mir="051", precedence=2)
    row.area_id, row.type, row.type_name, row.loc = "N", "BURG", "Burglary", "THE PIER"
    row.opened_at, row.routed_at, row.closed_at = at[0], at[1], at[4]
    Event.objects.bulk_create([row])
    Remark.objects.bulk_create([Remark(event=row, at=at[1], text="OLD WORDS")])
    times = {"dispatched_at": at[2], "arrived_at": at[3], "ended_at": at[4], "ending": "freed"}
    Assignment.objects.bulk_create(
        [Assignment(event=row, unit=Unit.objects.get(), unit_name="1A", **times)]
    )
    send(room, "N.20-000001.NEW WORDS")
    assert story(room, {"number": row.number}) == [
        "RECEIVED: BURG (BURGLARY) AT THE PIER (NOT VERIFIED)",
        "ROUTED TO N AT PRECEDENCE 2",
        "OLD WORDS",
        "1A DISPATCHED",
        "1A AT SCENE",
        "1A FREED",
        "CLOSED AS 051",
        "(LATE) NEW WORDS",
    ]


SECRETS = {
    "caller": ("NAM DOE", "ROE", "555-0142", "555-0177", "SECOND CALLER"),
    "police": ("GETAWAY", "PLATE 9ZZZ999"),
    "down": ("COFFEE",),
    "up": ("TEA",),
}


def test_each_reader_sees_only_their_share(fire):
    room = fire
    for who, role in (("clerk", "records"), ("boss", "manager"), ("other", "officer")):
        room.hire(who, who.upper(), role)
    room.hire("car", "81A", "officer")
    send(room, "HL.V.7HOT777.GETAWAY")
    event = room.working("1A", NAM="DOE", PHN="555-0142", VEH="7HOT777", RE="RING 555-0177")
    room.do("P1", "UP", event, NAM="ROE")
    room.do("P1", f"DU.{event['number']}", LOC=NORTH, TYPE="SUSP", NAM="SECOND CALLER", WPN="BAT")
    send(room, "MS.1A.COFFEE", "MS.ALL.TO EVERYONE")
    send(room, "MS..TEA", "QV.9ZZZ999", who="car")
    shares = {
        **dict.fromkeys(("N", "CD", "car"), "caller police down up"),
        "S": "caller police",
        **dict.fromkeys(("P1", "F", "clerk"), "caller"),
        "boss": "",
    }
    for who, share in shares.items():
        text = "\n".join(story(room, event, who))
        seen = [word for words in SECRETS.values() for word in words if word in text]
        assert seen == [word for name in share.split() for word in SECRETS[name]], who
        for words in ("\nHIT", "MESSAGE FROM N TO 1A", "WPN BAT", "RING "):
            assert words in text, who
        assert "TO EVERYONE" not in text
    assert get(room, "other", event).status_code == 403


def test_a_stops_hit_is_told_once(room):
    room.units("1A")
    send(room, "HL.V.7HOT777.GETAWAY")
    event = room.do("N", f"TS.1A.7HOT777.{NORTH}")["event"]
    assert sum("GETAWAY" in text for text in story(room, event)) == 1


def test_an_inquiry_gives_its_verdicts_and_a_lookout_but_never_list_text(fire):
    room, warrant = fire, "warrant,110,KELP AVE,JOHN DOE,W-77,BITES"
    load("lists", f"kind,number,street,name,reference,text\n{warrant}")
    room.hire("car", "81A", "officer")
    room.hire("engine", "8E1", "officer")
    event = room.working("1A")
    send(room, "BO.JOHN DOE, RED HAT", f"D.{event['number']}.E1")
    send(room, "QN.DOE.JOHN", who="car")
    text = "\n".join(story(room, event))
    assert "NAME DOE, JOHN FOR 1A" in text and "WARRANT LIST: HIT" in text and "RED HAT" in text
    assert "BITES" not in text and "W-77" not in text
    assert "DOE" not in "".join(story(room, event, "engine"))


def test_a_reading_is_journalled_once_however_long_it_is_followed(room):
    event = room.working("1A")
    readings = JournalEntry.objects.filter(subjects__contains=[f"event_read:{event['number']}"])
    seq = get(room, "N", event).json()["seq"]
    send(room, "E.1A")
    assert story(room, event, after=seq) == ["1A EN ROUTE"]
    assert story(room, event, after=journal.head()[0]) == []
    # Asking only for what is new is no way to read unseen.
    assert story(room, event, "S", after=1)
    assert sorted(readings.values_list("actor", flat=True)) == ["N", "S"]


@pytest.mark.parametrize("after", ["x", "-1", "9" * 30])
def test_a_bad_after_is_refused_by_name(room, after):
    answer = get(room, "N", room.call(), after=after)
    assert answer.status_code == 400 and "after" in answer.json()["message"]


def test_received_is_when_the_form_was_opened(room):
    opened = timezone.now().replace(microsecond=0) - timedelta(minutes=3)
    sent = Submission("R.3.N", form={"LOC": NORTH, "TYPE": "SUSP"}, opened_at=opened)
    event = run(room.actor("P1"), sent).body["event"]
    received, routed = get(room, "N", event).json()["entries"]
    assert (received["at"], routed["at"]) == (event["opened_at"], event["routed_at"])
