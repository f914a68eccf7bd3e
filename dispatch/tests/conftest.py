import pytest

from dispatch.tests.room import Room, load


@pytest.fixture
def room(db):
    return Room()


@pytest.fixture
def fire(room):
    """Fire areas F (boxes 21 and 22) and F2 (box 23), and six companies."""
    load("areas", "area,kind,dept,beats\nF,radio,F,21 22\nF2,radio,F,23")
    load("runcards", "box,first,second,third\n021,E1 E2 L1,E3 L2,E4\n")
    room.hire("F", "801", "dispatcher", dept="F")
    room.do("F", "LT.801.F")
    room.units("E1", "E2", "E3", "E4", "L1", "L2", area="F")
    return room
