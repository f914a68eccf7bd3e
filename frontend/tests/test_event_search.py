import html
from importlib import import_module

import pytest
from django.db import connection

from agency.models import JournalEntry
from dispatch.models import FormerForm
from dispatch.tests.conftest import room
from dispatch.tests.room import NORTH, SOUTH, load

__all__ = ["room"]


@pytest.fixture
def found(room, client):
    form = {
        "NAM": "Núñez, A",
        "PHN": "(555) 010-0142",
        "VEH": "RED 4ABC 123",
        "RE": "<b>100%</b> sure",
    }
    room.working("1A", **form)
    room.do("N", "C.1A.051C")
    room.call(LOC=SOUTH, VEH="BLUE VAN", RE="NEAR THE RED DOOR")
    client.force_login(room.users["CD"])

    def search(text, by=""):
        events = client.get("/events", {"q": text, "by": by}).context["events"]
        return [int(str(event)) for event in events]

    return search


def test_every_way_of_searching_finds_open_and_closed_events(found):
    for text, by in [
        ("110 kelp ave", "address"),
        ("NÚÑEZ", "name"),
        ("5550100142", "telephone"),
        ("4abc123", "plate"),
        ("1a", "unit"),
        ("81A", "officer"),
        ("100% sure", "remarks"),
        ("0001", "number"),
    ]:
        assert found(text, by) == found(text) == [1], by
    assert (found("red"), found("red", "plate"), found("tern")) == ([2, 1], [1], [2])
    assert found("%") == found("_") == found("'; --") == []


def test_an_events_page_tells_its_story_as_text(found, client):
    [event] = client.get("/events", {"q": "1A"}).context["events"]
    assert found(event.case_number) == [1]
    page = client.get(f"/events/{event.number}").text
    assert "&lt;b&gt;100%" in page and "1A DISPATCHED" in page and event.case_number in page


def test_an_event_is_found_by_what_it_once_said_even_before_the_upgrade(room, found):
    event = room.call(LOC="510 DUNE", VEH="GREEN 7OLD777", NAM="FIRSTNAME")
    room.do("P1", "UP", event, LOC=NORTH, VEH="GREEN 7NEW777", NAM="")
    room.do("N", "CA", event)

    def finds_it():
        assert found("510 dune st") == found("dune", "address") == found("7old777", "plate") == [3]
        assert found("firstname green") == found("7new777") == [3]
        assert found("firstname", "plate") == []

    finds_it()
    FormerForm.objects.all().delete()
    assert found("7old777") == []
    connection.cursor().execute(import_module("dispatch.migrations.0013_former_forms").FILL)
    finds_it()


def test_a_places_name_finds_its_events_however_the_place_was_given(room, found):
    load("places", "name,number,street\nGULL ACADEMY,520,DUNE ST")
    room.call(LOC="520 DUNE")
    room.call(LOC="GULL ACADEMY")
    assert found("gull academy") == found("gull academy", "address") == [4, 3]


def test_a_manager_reads_events_but_can_neither_see_nor_search_for_a_caller(room, found, client):
    client.force_login(room.hire("boss", "900", "manager"))
    assert found("kelp") == [1]
    assert found("NÚÑEZ") == found("NÚÑEZ", "name") == found("5550100142", "telephone") == []
    listed = client.get("/events")
    number = listed.context["events"][-1].number
    for page in (listed.text, client.get(f"/events/{number}").text):
        assert "110 KELP" in page and "Núñez" not in page and "010-0142" not in page
    assert JournalEntry.objects.get(subjects__contains=[f"event_read:{number}"]).actor == "boss"


def test_the_api_the_page_and_the_log_tell_the_same_story(room, found, client):
    number = client.get("/events", {"q": "1A"}).context["events"][0].number
    entries = client.get(f"/api/v1/events/{number}/timeline").json()["entries"]
    assert len(entries) > 6
    for path in (f"/events/{number}", "/log?export=1"):
        rest = " ".join(html.unescape(client.get(path).text).split())
        for entry in entries:
            _, there, rest = rest.partition(entry["text"])
            assert there, (path, entry)
