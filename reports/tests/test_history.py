import pytest

from agency.errors import BadInput
from complaints.models import Event
from dispatch.tests.room import load
from reports.calls import mirror
from reports.models import Call

HEAD = "number,received,dispatched,arrived,type,precedence,beat,on_view\n"


def test_history_keeps_foreign_codes_reaches_no_board_and_loads_once(room):
    text = HEAD + (
        "A1,2024-03-01 23:30,2024-03-01 23:20,1900-01-01,459 R,E,x-07,\n"
        "A2,2024-03-02T08:00:00Z,,,1186,9,0521,yes\n"
        "A1,2025-03-01 10:00,,,415,2,,N\n"
    )
    for _ in range(2):
        load("history", text)
    mirror.refresh(whole=True)
    calls = Call.objects.order_by("received")
    assert [(c.type, c.precedence, c.beat, c.kind, str(c.day), c.hour) for c in calls] == [
        ("459 R", "E", "X-07", "call", "2024-03-01", 23),
        ("1186", "9", "0521", "on_view", "2024-03-02", 0),
        ("415", "2", "", "call", "2025-03-01", 10),
    ]
    assert calls[0].dispatched < calls[0].received and calls[0].arrived is None
    assert not Event.objects.exists()


def test_an_arrival_in_the_repeated_hour_is_not_before_its_call(room):
    load("history", HEAD + "A1,2024-11-03 01:50,2024-11-03 01:55,2024-11-03 01:05,,,,\n")
    call = Call.objects.get()
    assert (call.arrived - call.received).total_seconds() == 15 * 60


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("A1,03/04/2024 10:00,,,,,,", "--date-order"),
        ("A1,2024-03-04 10:00,,,,,,HSOC", "--value on_view:HSOC=N"),
        ("A1,,,,,,,", "received: is empty"),
    ],
)
def test_a_doubtful_row_is_a_question_and_changes_nothing(room, row, cause):
    with pytest.raises(BadInput, match=cause):
        load("history", f"{HEAD}A0,2024-01-01 00:00,,,,,,\n{row}\n")
    assert not Call.objects.exists()


def test_calls_follow_their_events_and_the_agencys_zone(room):
    mirror.refresh()
    room.working("1A", "2A")
    room.do("N", "A.2A")
    mirror.refresh()
    assert Call.objects.get().cleared is None
    room.do("N", "C.1A.051C")
    room.do("N", "C.2A.X")
    room.set(time_zone="Asia/Kolkata")
    mirror.refresh()
    call, event = Call.objects.get(), Event.objects.get()
    assert (call.units, call.first_unit, call.mir, call.rd) == (2, "1A", "051", "11")
    assert call.received <= call.dispatched < call.arrived < call.cleared == event.closed_at
    assert call.hour == (event.opened_at.hour + 5 + (event.opened_at.minute >= 30)) % 24
