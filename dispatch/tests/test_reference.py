import io

import pytest
from django.core.management import call_command

from agency.errors import BadInput
from agency.models import JournalEntry
from dispatch.models import Listing, Person, RosterLine, Unit, Vehicle
from dispatch.reference.spelling import days
from dispatch.tests.room import load

FILES = {
    "personnel": """serial,name,division,shift,days_off,skills,languages
11,Officer Eleven,Patrol,Day,Sat/Sun,"Crisis team, Diver",Spanish
12,Officer Twelve,Patrol,Day,,,"Korean; Spanish"
13,Officer Thirteen,Patrol,Day,Friday - Sunday,,
14,Officer Fourteen,Patrol,Day,,,
""",
    "vehicles": """number,condition,fault,plate,equipment
21,ok,,city21,"k9, rifle"
22,Out of order,Brakes,city22,
""",
    "roster": """watch,unit,area,officers,car,beats,days
day,1A1,N,11 12,21,1 2,
day,1A2,N,13,22,,
day,1A3,S,99,,03,
day,1A3,S,14,22,03,SAT
day,1A4,S,701,,,MON-FRI
""",
    "directory": """category,name,phone,notes
Tow,Test Tow,555-0110,Heavy wrecker
Interpreter,Test Line,555-0111,Spanish
""",
}


@pytest.fixture
def room(room):
    for kind, text in FILES.items():
        load(kind, text)
    return room


def test_a_watch_logs_on_in_one_step_and_those_that_cannot_are_named(room):
    before = JournalEntry.objects.count()
    answer = room.do("N", "LW.day..sat")
    assert answer["message"] == "WATCH DAY SAT: 2 LOGGED ON ERR: 1A2"
    assert answer["lines"] == [
        "1A2 NOT LOGGED ON: 13 HAS A DAY OFF",
        "1A1 LOGGED ON TO N, 11 HAS A DAY OFF",
        "1A3 LOGGED ON TO S, CAR 22 IS OUT OF ORDER (BRAKES)",
    ]
    assert JournalEntry.objects.count() == before + 1
    unit = Unit.objects.get(name="1A1")
    assert (unit.officers, unit.beats, unit.equipment) == (["12"], ["01", "02"], ["K9", "RIFLE"])
    assert room.do("N", "LW.DAY.S.MON")["message"] == "WATCH DAY MON: 2 LOGGED ON"
    assert "1A3 1A4 ALREADY ON IN S" in room.refused("N", "LW.DAY.S.MON")
    assert "THE ROSTER HAS DAY" in room.refused("N", "LW.NIGHT")
    room.refused("P1", "LW.DAY", status=403)


def test_a_watch_never_puts_one_officer_in_two_cars(room):
    room.do("N", "LR.9X9.N.13")
    assert "1A2 NOT LOGGED ON: 13 IS IN 9X9" in room.do("N", "LW.DAY.N.MON")["lines"]


def test_log_on_marks_what_the_files_lack_and_the_record_gives_names(room):
    assert room.do("N", "LR.1A1.N.11.98.77")["message"].endswith("NOT ON FILE: 98 77")
    record = room.do("N", "DR.1A1")["lines"]
    assert "OFFICERS 11 OFFICER ELEVEN, 98 (NOT ON FILE)  CAR 77 (NOT ON FILE)" in record


def test_a_search_needs_every_word_and_puts_those_on_duty_first(room):
    room.do("N", "LR.1A1.N.12..21")
    answer = room.do("P1", "PF spanish")
    assert answer["message"] == "PERSONNEL: 2, 1 IN A UNIT NOW"
    assert "TWELVE  1A1 AVAILABLE" in answer["lines"][1]
    assert room.do("P1", "PF.SPANISH.DIVER")["message"].startswith("PERSONNEL: 1,")
    assert room.do("P1", "VF.K9")["lines"][1].split() == [
        "21",
        "CITY21",
        "1A1",
        "K9",
        "RIFLE",
        "OK",
    ]
    assert room.do("P1", "RF.S SUN")["message"] == "ROSTER: 1"
    assert "555-0110" in room.do("P1", "TD.tow")["lines"][1]
    assert room.do("P1", "TD.%")["message"] == "DIRECTORY: 0"


def test_a_second_import_updates_in_place_and_keeps_columns_that_it_lacks(room, tmp_path):
    load("personnel", "Badge,Last Name,First Name\n11.0,Eleven,Sergeant\n")
    person = Person.objects.get(serial="11")
    assert (person.name, person.skills) == ("Sergeant Eleven", ["CRISIS TEAM", "DIVER"])
    load("roster", FILES["roster"])
    assert RosterLine.objects.count() == 5
    (file := tmp_path / "d.csv").write_text("category,name,phone\ntow,TEST TOW,555-0199\n")
    call_command("import", "directory", str(file), "--replace", stdout=io.StringIO())
    assert [listing.telephone for listing in Listing.objects.all()] == ["555-0199"]


def test_a_bad_row_is_named_and_nothing_is_loaded(room):
    for kind, row, cause in (
        ("personnel", "15,Officer,,,S,,", "Row 6, days_off: 'S' is not a day"),
        ("personnel", "11,Another,,,,,", "Row 6: has the serial of row 2"),
        ("vehicles", "23,wrecked,,,", "Row 4, condition"),
        ("vehicles", "23,ok,,,k9*", "Row 4, equipment"),
        ("vehicles", "-,,,,", "Row 4, number"),
        ("roster", "day,1A5,Z,11,,,", "Row 7, area"),
        ("roster", "day,1A5,P1,11,,,", "telephone position"),
        ("roster", "day,1A5,N,1#1,,,", "Row 7, officers"),
        ("directory", "Tow,Other,none,", "Row 4, telephone"),
    ):
        with pytest.raises(BadInput, match=cause):
            load(kind, FILES[kind].replace("Patrol", "Traffic") + row)
    assert not Person.objects.filter(division="Traffic").exists()


def test_a_range_of_days_may_pass_sunday():
    assert days("fri - mon") == ["MON", "FRI", "SAT", "SUN"]


def test_the_admin_reads_values_as_an_import_does(room, client):
    client.force_login(room.hire("admin", "1", "admin"))
    line = {"watch": "eve", "unit": "2a1", "area": "N", "officers": "11, 12", "days": "mon-wed"}
    for status in (302, 200):
        assert client.post("/admin/dispatch/rosterline/add/", line).status_code == status
    saved = RosterLine.objects.get(watch="EVE")
    assert (saved.unit, saved.officers, saved.days) == ("2A1", ["11", "12"], ["MON", "TUE", "WED"])
    assert b"CRISIS TEAM, DIVER" in client.get("/admin/dispatch/person/11/change/").content
    for page in ("person", "vehicle", "rosterline", "listing"):
        assert client.get(f"/admin/dispatch/{page}/?q=1").status_code == 200
    client.post("/admin/dispatch/vehicle/22/delete/", {"post": "yes"})
    assert [vehicle.number for vehicle in Vehicle.objects.all()] == ["21"]
