"""Lookouts reach the police side of the room and its cars, and join the checks."""

from datetime import timedelta

import pytest
from django.utils import timezone

from agency.errors import Refusal
from agency.models import JournalEntry
from dispatch.live import frames, watchdog
from dispatch.lookouts.actions import amend_lookout
from dispatch.lookouts.models import Lookout, LookoutPhoto
from dispatch.lookouts.wording import names, plates_in
from dispatch.mobile.queries import field_view, interests, touched
from dispatch.tests.replica import Replica

PNG = b"\x89PNG\r\n\x1a\n"
TEXT = "RED PICKUP 8LOOK88, ARMED, DRIVER PAT Q DOE"


def post(room, text=TEXT):
    room.do("N", f"BO.{text}")
    return Lookout.objects.first()


@pytest.mark.parametrize(
    ("text", "plates"),
    [
        ("red pickup 8look88, armed", "8LOOK88"),
        ("ABC-1234 OR 7XYZ123/NV", "ABC1234 7XYZ123"),
        ("PLATE 7 HOT 777 LAST SEEN NORTH", "7HOT777"),
        ("LICENSE PLATE: CA ABC 123, RED", "ABC123"),
        ("TAG NV 4AB123", "4AB123"),
        ("PLATE GOFAST", "GOFAST"),
        ("PLATE 482913", "482913"),
        ("RED PICKUP, PLATE UNKNOWN, NO FRONT PLATE", ""),
        ("2015 F-150 OR 4RUNNER OR RX350, 4-DOOR, NB405 AT 103RD, 2230HRS", ""),
        ("WMA30 6FT2 180LBS 25-30YRS, GLOCK19, 211PC, 12345 BEACH, 555-0142, TELL 10A12", ""),
    ],
)
def test_only_plates_are_taken_for_plates(text, plates):
    assert plates_in(text) == plates.split()


@pytest.mark.parametrize(
    ("text", "last", "first", "named"),
    [
        ("WANTED: John A. Doe", "DOE", "JOHN", True),
        ("DOE, JOHN, ARMED", "DOE", "JOHN ALAN", True),
        ("ANA DE LA CRUZ-O'BRIEN", "DELACRUZ OBRIEN", "ANA", True),
        ("JOHN WHITE", "WHITE", "JOHN", True),
        ("JOHN DOE BROWN HAIR", "BROWN", "JOHN", False),
        ("JOHN DOE", "DOE", "JANE", False),
        ("JOHN DOERR", "DOE", "JOHN", False),
        ("RED PICKUP", "PICKUP", "RED", False),
    ],
)
def test_a_name_hits_only_whole(text, last, first, named):
    assert names(text, last, first) == named


def test_a_lookout_joins_every_check_until_it_is_canceled(room):
    room.units("1A")
    earlier = room.call(VEH="8L00K88")
    lookout = post(room, f"{TEXT}, OR A VAN, ABC 1234, PLATE BOOTS")
    assert room.show(earlier, "CD")["alert"].startswith("HIT")
    for line in ("QV.8LOOK88", "QV.ABC1234", "QV.BOOTS", "QN.DOE.PAT", "TS.1A.8LOOK88.110 KELP"):
        answer = room.do("N", line)
        assert answer["hit"] and "PICKUP" in str(answer["lines"]), line
    for line in ("QV.RED", "QV.PICKUP", "QN.PICKUP.RED", "QG.8LOOK88"):
        assert not room.do("N", line)["hit"], line
    assert room.call(RE="SAW 8 LOOK 88")["hits"] == ["HIT"]
    assert room.call(VEH="RED PICKUP", RE="ARMED, IN BOOTS")["hits"] == []
    assert "NEEDS WORDS" in room.refused("N", f"BO.{lookout.pk}")
    room.do("N", f"BX.{lookout.pk}")
    assert room.show(earlier, "N")["hits"] == [] and not room.do("N", "QV.8LOOK88")["hit"]
    assert "NO LOOKOUT" in room.refused("N", f"BX.{lookout.pk}")


def test_only_those_who_may_read_a_hit_get_a_lookout(fire, client):
    room = fire
    room.units("1A")
    for who, serial in (("car", "81A"), ("engine", "8E1"), ("home", "99")):
        room.hire(who, serial, "officer")
    room.hire("boss", "1", "manager")
    boards = {who: Replica(room.users[who]) for who in ("N", "CD", "P1", "F", "boss")}
    watched, seq = interests("81A", field_view(room.actor("car"))), boards["N"].seq
    lookout = post(room)
    assert watched & touched(frames.entries_after(seq)[0]["rows"])
    amend_lookout(actor=room.actor("N"), key=lookout.pk, photo=PNG)
    for who, board in boards.items():
        assert "PICKUP" not in str(board.follow())
        board.assert_current()
        assert ("PICKUP" in str(board.rows)) == (who in ("N", "CD"))
    [row] = field_view(room.actor("car"))["lookouts"]
    assert [field_view(room.actor(who))["lookouts"] for who in ("engine", "home")] == [[], []]
    for who in ("N", "car", "engine", "home", "F", "P1"):
        client.force_login(room.users[who])
        status = 200 if who in ("N", "car") else 403
        assert client.get(row["photo"]).status_code == room.send(who, "BO").status == status
    for who in ("car", "F"):
        room.refused(who, "BO.BLUE VAN", status=403)
    assert not JournalEntry.objects.filter(message__contains="8LOOK88").exists()


def test_an_expired_lookout_leaves_the_board_but_not_an_open_call(room):
    post(room)
    event, board = room.call(VEH="8LOOK88"), Replica(room.users["N"])
    Lookout.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert not room.do("N", "QV.8LOOK88")["hit"]
    watchdog.tick()
    board.assert_current()
    assert not board.rows["lookout"] and room.show(event, "N")["hits"]


def test_a_photograph_is_a_picture_and_a_replaced_one_is_gone(room):
    given = {"actor": room.actor("N"), "key": post(room).pk}
    for wrong in (b"<svg onload=x>", b"%PDF-1.4", PNG + bytes(5 << 20)):
        with pytest.raises(Refusal, match="PHOTOGRAPH"):
            amend_lookout(**given, photo=wrong)
    urls = {amend_lookout(**given, photo=PNG + end).subject.photo_url for end in (b"1", b"2")}
    assert len(urls) == 2 and bytes(LookoutPhoto.objects.get().content) == PNG + b"2"
