import pytest

from agency.models import Area
from dispatch.language import VERBS
from dispatch.tests.replica import Replica


def test_an_area_is_refused_while_held_unless_a_supervisor_takes_it(room):
    assert "HELD BY 701" in room.refused("S", "LT.702.N")
    assert "HELD BY 701" in room.refused("S", "LO.N")
    assert room.do("CD", "LT.703.N")["message"] == "LOGGED ON N, TAKEN FROM 701"
    assert "LOG ON TO AN AREA FIRST" in room.refused("N", "Q")


def test_one_operator_holds_several_areas_and_sees_them_merged(room):
    room.do("S", "LO.S")
    room.do("N", "lt 701.s")
    calls = [room.call("R.2.S")["number"], room.call("R.3.N")["number"]]
    assert room.summary("N") == calls


def test_nobody_logs_on_under_another_serial(room):
    assert "NOT YOURS" in room.refused("N", "LT.702.N")


@pytest.mark.parametrize(
    "line",
    ["LT.704.N", "LT.704.CD", "LR.1A2.N.1", "LO.1A1", "D..1A1", "A.1A1", "F.1A1", "C.1A1", "M.1A1"],
)
def test_a_writer_holds_no_radio_and_commands_no_unit(room, line):
    room.units("1A1")
    room.refused("P1", line, status=403)


@pytest.mark.parametrize("role", ["records", "manager", "admin"])
def test_office_roles_have_no_commands(room, role):
    room.hire("office", "900", role)
    for name in VERBS:
        room.refused("office", name, status=403)


def test_someone_off_duty_cannot_change_a_units_status(room):
    room.working("1A1")
    room.do("S", "LO.S")
    assert "LOG ON" in room.refused("S", "A.1A1")
    room.hire("off duty", "5", "officer")
    room.refused("off duty", "A.1A1", status=403)
    assert room.statuses() == {"1A1": "dispatched"}


def test_an_officer_commands_and_reads_the_own_unit_only(room):
    own, other = room.working("1A1"), room.working("1A2")
    room.hire("car", "81A1", "officer")
    assert room.do("car", "A.1A1")["event"]["number"] == own["number"]
    room.do("car", "UP", own, RE="ALL QUIET")
    for line in ("A.1A2", "ER.1A2", "DR.1A2", f"EN.{other['number']}", "ES", "F.1A1"):
        room.refused("car", line, status=403)
    room.refused("car", "UP", other, status=403, RE="NOT MINE")
    room.refused("car", "UP", own, status=403, LOC="ELSEWHERE")


def test_a_person_takes_an_area_from_the_demos_traffic(room):
    room.do("N", "LO.N")
    room.hire("player", "9001", "dispatcher", automated=True)
    room.do("player", "LT.9001.N")
    assert room.do("N", "LT.701.N")["message"] == "LOGGED ON N"
    assert Area.objects.get(name="N").operator == room.users["N"]


def test_a_long_summary_comes_in_pages(room, monkeypatch):
    monkeypatch.setattr("dispatch.consoles.handlers.PAGE_ROWS", 2)
    room.units("1A10", "1A2", "10A1", "2A1", "1A1")
    pages = [room.do("S", line, key="UN-SUM") for line in ("S.N", "P", "P", "P")]
    assert [[unit["id"] for unit in page["units"]] for page in pages] == [
        ["1A1", "1A2"],
        ["1A10", "2A1"],
        ["10A1"],
        [],
    ]
    assert pages[1]["message"] == "UNITS N: 5, PAGE 2 OF 3"


def test_a_managers_board_has_no_caller_and_no_narrative(room):
    board = Replica(room.hire("boss", "1", "manager"))
    room.call(NAM="SECRET", PHN="SECRET", SUSP="SECRET", RE="SECRET")
    board.assert_current()
    assert len(board.rows["event"]) == 1
    assert "SECRET" not in str(board.rows)
