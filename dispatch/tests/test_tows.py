"""The tow rotation is fair, and leaves a record."""

import pytest

from agency.models import JournalEntry
from dispatch.tests.room import load
from dispatch.tows.models import TowCompany

COMPANIES = """company,phone,equipment
Alpha,555-0101,
Bravo,555-0102,heavy
Coast,555-0103,HEAVY
"""


@pytest.fixture
def tow(room):
    load("tows", COMPANIES)
    return lambda event, rest="": room.do("N", f"TW.{event['number']}.{rest}")["message"]


def test_only_an_owners_choice_keeps_the_turn(room, tow):
    first, second = room.call(), room.call()
    assert tow(first).endswith("ALPHA 555-0101") and "UNLOGGED TOW: ALPHA" in tow(first)
    assert "ALPHA KEEPS ITS TURN" in tow(first, "OWNER'S CHOICE.ZED TOWING")
    assert "ALPHA" in tow(second)
    assert tow(second, "D").endswith("BRAVO 555-0102")
    assert tow(second, "NO ANSWER").endswith("COAST 555-0103")
    assert tow(second, "A.20 MINUTES").endswith("ACCEPTED: COAST")
    assert "ALPHA" in tow(room.call())
    entries = JournalEntry.objects.filter(subjects__contains=[f"event:{second['number']}"])
    told = "".join(entry.body for entry in entries)
    for step in ("TURN: ALPHA", "DECLINED: ALPHA", "NO ANSWER: BRAVO", "COAST (20 MINUTES)"):
        assert step in told


def test_two_calls_never_share_a_turn_and_a_retired_company_has_none(room, tow):
    TowCompany.objects.filter(name="Alpha").update(retired=True)
    assert "BRAVO" in tow(room.call()) and "COAST" in tow(room.call())


def test_each_kind_of_equipment_has_its_own_rotation(room, tow):
    event = room.working("1A")
    assert "BRAVO" in room.do("N", "TW.1A.HEAVY")["message"] and "ALPHA" in tow(event)
    assert "SAY WHICH TOW" in room.refused("N", "TW.1A.A")
    assert "COAST" in tow(event, "D.HEAVY") and "NO TOW IS COMING" in tow(event, "D.HEAVY")
    assert "IS AWAITED" in room.refused("N", "TW.1A.A.HEAVY")
    assert "ALPHA" in tow(event, "A") and "BRAVO" in tow(room.call())
    assert "USE HEAVY STANDARD" in room.refused("N", "TW.1A.HAEVY")
