"""Clearing and amending a case."""

from datetime import UTC, date, datetime

import pytest
from django.test import Client
from playwright.sync_api import expect

from agency.models import JournalEntry
from complaints.cases import queries
from complaints.cases.models import Case
from complaints.models import Event
from dispatch.tests.room import Room


@pytest.fixture
def room(db):
    return Room()


@pytest.fixture
def number(room):
    """A burglary reported late on New Year's Eve, which in UTC is the next year."""
    event = room.working("1A", TYPE="BURG", NAM="CALLER ONE", SUSP="TALL")
    room.do("N", "C.1A.051C")
    Event.objects.update(opened_at=datetime(2025, 1, 1, 7, 30, tzinfo=UTC))
    return Event.objects.get(number=event["number"]).case_number


def signed_in(room, name, role="records", **more):
    client = Client()
    client.force_login(room.hire(name, name.upper(), role, **more))
    return client


class Mask:
    """What a browser would send back."""

    def __init__(self, client, number):
        self.client, self.url = client, f"/cases/{number}/mask"
        self.read(client.get(self.url))

    def read(self, response):
        form = response.context["form"]
        parts = [form, *(p for rows in form.sets.values() for p in (rows.management_form, *rows))]
        self.values = {
            field.html_name: field.field.widget.format_value(field.value()) or ""
            for part in parts
            for field in part
        }

    def save(self, **typed):
        """The page that refuses it, or None."""
        typed = {name.replace("__", "-"): value for name, value in typed.items()}
        response = self.client.post(self.url, self.values | typed)
        if response.status_code == 302:
            return None
        self.read(response)
        return response.text


def test_a_case_is_prefilled_in_the_agencys_zone_and_leaves_the_worklist_once(room, number):
    second = room.working("2A")
    room.do("N", "C.2A.051C")
    Event.objects.filter(number=second["number"]).update(case_number=number)
    clerk = signed_in(room, "ann")
    assert [event.case_number for event in clerk.get("/cases").context["rows"]] == [number]
    mask = Mask(clerk, number)
    assert mask.save(entry="forc") is mask.save(entry="forc") is None
    case = Case.objects.get()
    assert (case.day, case.hour, case.suspect, case.rd) == (date(2024, 12, 31), 23, "TALL", "11")
    assert {figure.line for figure in case.figures.all()} == {"5a", "S51"}
    assert len(queries.history(number)) == 1
    assert not queries.waiting()
    assert clerk.get(f"/cases?number={int(number[3:])}").url == f"/cases/{number}"


def test_each_fault_is_named_and_nothing_typed_is_lost(room, number):
    clerk = signed_in(room, "ann")
    loss = {"property__0__category": "01", "property__0__value": "$1,000"}
    for typed, message in (
        ({"offences__0__code": "theft"}, "More than one fits"),
        ({"method": "zzz"}, "No code or name fits zzz"),
        ({"day": "31/12/2024"}, "Type a date as"),
        ({"day": "2999-01-01"}, "in the future"),
        ({"clearance": "adult"}, "Give the date of the clearance"),
        ({"clearance": "U", "cleared_on": "12/30/24"}, "when it occurred"),
        ({"people__1__name": "NO ROLE"}, "required"),
        ({"people__1__role": "V", "offences__1__code": "13A"}, "say which of 220, 13A"),
        ({"people__0__offences": "rape"}, "11A is not among"),
        ({"offences__1__code": "burg"}, "listed twice"),
        ({"suspect": "\0"}, "Null characters"),
        ({"seen": "[1]"}, "damaged"),
        (loss | {"property__0__recovered": "1001", "property__0__recovered_on": "T"}, "more than"),
        (loss | {"property__0__recovered_on": "2024-01-01"}, "a recovery must be"),
    ):
        page = Mask(clerk, number).save(narrative="<b>KEPT</b>", **typed)
        assert message in page
        assert "&lt;b&gt;KEPT" in page
    assert not Case.objects.exists()


def test_two_clerks_merge_and_neither_undoes_the_other_unseen(room, number):
    ann, bob = (Mask(signed_in(room, name), number) for name in ("ann", "bob"))
    assert ann.save(narrative="ANN WROTE\r\nTHIS", entry="F") is None
    assert "changed this to: ANN WROTE" in bob.save(narrative="BOB WROTE", method="pried")
    assert Case.objects.get().narrative == "ANN WROTE\nTHIS"
    assert bob.save() is None
    case = Case.objects.get()
    assert (case.narrative, case.entry, case.method) == ("BOB WROTE", "F", "PR")
    assert "ANN WROTE" in ann.client.get(f"/cases/{number}").text


def test_an_amendment_recounts_the_case_and_an_emptied_row_goes(room, number):
    clerk = signed_in(room, "ann")
    Mask(clerk, number).save()
    assert "entry was forced" in clerk.get("/cases/edit-list").text
    emptied = {"people__0__role": "", "people__0__name": ""}
    assert Mask(clerk, number).save(offences__0__code="arson", **emptied) is None
    case = Case.objects.get()
    assert (case.people, case.gaps, case.figures.get().line) == ([], "", "arson")


def test_police_clerks_write_managers_read_and_the_admin_sees_no_names(room, number):
    Mask(signed_in(room, "ann"), number).save(narrative="PRIVATE")
    entry = JournalEntry.objects.latest("seq")
    for name, role, dept, reads in (
        ("m", "manager", "P", 200),
        ("sup", "supervisor", "P", 200),
        ("fire", "records", "F", 403),
        ("d", "dispatcher", "P", 403),
        ("a", "admin", "P", 403),
    ):
        client = signed_in(room, name, role, dept=dept)
        assert client.get(f"/cases/{number}").status_code == reads
        assert client.post(f"/cases/{number}/mask").status_code == 403
        assert client.get("/cases").status_code == 403
    page = client.get(f"/admin/agency/journalentry/{entry.seq}/change/").text
    assert "(restricted)" in page
    assert not any(word in page for word in ("PRIVATE", "CALLER ONE", "TALL"))


def test_a_fire_events_case_number_is_not_the_police_clerks(room, number):
    Event.objects.update(dept="F")
    assert not queries.waiting()
    assert signed_in(room, "ann").get(f"/cases/{number}").status_code == 404


def test_a_clerk_clears_a_case_by_keyboard_through_a_reload_and_a_mistake(seat):
    page = seat("clerk", path="/records/report").page
    page.locator("[name=LOC]").fill("602 MAIN ST")
    for name, value in {"TYPE": "ROBB", "mir": "031"}.items():
        page.locator(f"[name={name}]").select_option(value)
    page.get_by_label("Narrative").fill("HELD UP LAST NIGHT")
    page.get_by_role("button", name="File it").click()
    number = page.locator("tbody td").nth(2).inner_text()

    def keys(*steps):
        for step in steps:
            named = step in ("Enter", "Tab", "ArrowDown") or "+" in step
            (page.keyboard.press if named else page.keyboard.type)(step)

    page.goto("/cases")
    page.get_by_label("Case number").focus()
    keys(number, "Enter")
    expect(page.get_by_label("Classification")).to_be_focused()
    page.wait_for_load_state()
    keys("Enter", "Enter", "Enter", "liq", "Alt+2", "Enter", "Enter", "hand", "ArrowDown", "Enter")
    keys("Enter", "Alt+3", "v", "Tab", "MUÑOZ <i>", "Enter", "40", "Enter", "Enter")
    keys("arr", "Enter", "SUBJECT 1", "Enter", "16", "Enter", "Enter", "Enter", "Enter")
    keys("curr", "Enter", "Enter", "250", "Alt+6", "juv", "Tab")
    page.reload()
    expect(page.get_by_text("not saved yet")).to_be_visible()
    keys("Control+Enter")
    expect(page.get_by_text("Give the date of the clearance.")).to_be_visible()
    expect(page.get_by_label("Cleared on")).to_be_focused()
    keys("t", "Control+Enter")
    expect(page.locator(".note[role=status]")).to_have_text(f"CASE {number} SAVED")
    page.wait_for_function("() => !location.search")  # its script has dropped the draft
    page.goto(f"/cases/{number}")
    for text in (
        "Liquor store",
        "120 Robbery · Completed · weapon: handgun",
        "Victim · MUÑOZ <i> · age 40",
        "Arrestee · SUBJECT 1 · age 16",
        "Currency · $250",
        "Juvenile arrest",
    ):
        expect(page.locator(".values")).to_contain_text(text)
    page.get_by_role("link", name="Amend it").click()
    page.wait_for_load_state()
    expect(page.get_by_text("not saved yet")).to_have_count(0)
