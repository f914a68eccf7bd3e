"""The records terminal."""

from uuid import uuid4

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from addressing.lists.models import Element
from addressing.models import Street
from addressing.verification import verify
from complaints.models import Event
from dispatch.tests.replica import Replica
from dispatch.tests.room import NORTH, TOWN, Room, load
from dispatch.tests.test_lists import browser_of

WARRANT = {"address": NORTH, "name": "SUBJECT, ONE", "reference": "W-1", "source": "COURT"}


@pytest.fixture
def room(db):
    return Room()


@pytest.fixture
def clerk(room):
    return browser_of(room.hire("clerk", "41", "records"))


def mask(**typed):
    return {"form_id": uuid4(), "review_on": "2040-01-01", **WARRANT, **typed}


@pytest.mark.parametrize(
    ("kind", "typed", "cause"),
    [
        ("warrant", {"bail": "lots"}, "should look like"),
        ("warrant", {"born": "2999-01-01"}, "in the future"),
        ("warrant", {"reference": ""}, "required"),
        ("gun", {"address": "110 KELB"}, "Try 110 KELP AVE"),
        ("medical", {"blood_type": "Q"}, "should look like"),
        ("situation", {"expires_at": "2001-01-01T00:00"}, "has passed"),
    ],
)
def test_a_wrong_field_is_named_and_the_rest_stays_typed(clerk, kind, typed, cause):
    page = clerk.post(f"/records/new/{kind}", mask(text="<b>KEPT</b>", **typed)).text
    assert cause in page and "&lt;b&gt;KEPT" in page
    assert not Element.objects.exists()


def test_a_double_click_adds_one_element_and_a_warrant_number_is_on_file_once(clerk):
    twice = mask()
    assert [clerk.post("/records/new/gun", twice).status_code for _ in range(2)] == [302, 302]
    clerk.post("/records/new/warrant", mask())
    assert "already on file" in clerk.post("/records/new/warrant", mask(reference="w1")).text
    assert Element.objects.count() == 2


def test_one_clerks_change_does_not_silently_undo_anothers(clerk):
    path = clerk.post("/records/new/warrant", mask()).url
    seen = Element.objects.get().changed_at.isoformat()
    clerk.post(path, mask(seen=seen, text="THEIRS"))
    page = clerk.post(path, mask(seen=seen, text="MINE")).text
    assert "Someone else changed" in page and "THEIRS" in page and "MINE" in page
    assert Element.objects.get().text == "THEIRS"


def test_the_worklist_has_what_is_due_for_review(clerk):
    clerk.post("/records/new/gun", mask(name="LATER"))
    clerk.post(
        "/records/new/sex", mask(name="OVERDUE", review_on=timezone.now().date().replace(2020, 1))
    )
    page = clerk.get("/records/review").text
    assert "OVERDUE" in page and "LATER" not in page


def test_reviewing_an_entry_leads_back_to_the_worklist(clerk):
    due = [clerk.post("/records/new/gun", mask(review_on="2020-01-01")).url for _ in range(2)]
    assert f'href="{due[0]}?review" autofocus' in clerk.get("/records/review").text
    assert clerk.post(f"{due[0]}?review", mask()).url == "/records/review"
    assert f"{due[1]}/end?review" in clerk.get(f"{due[1]}?review").text
    page = clerk.post(f"{due[1]}/end?review", {"how": "removed"}, follow=True).text
    assert "Removed." in page and "Nothing is due" in page


def test_a_call_needing_no_unit_gets_its_numbers_and_never_reaches_a_board(room, clerk):
    board = Replica(room.users["N"])
    codes = {"origin": "IMPOUND", "TYPE": "ABAND", "mir": "410", "disposition": "C"}
    typed = {"form_id": uuid4(), "LOC": "THE JETTY", "RE": "TOWED", **codes}
    assert "NO BEAT" in clerk.post("/records/report", typed).text
    for _ in range(2):
        clerk.post("/records/report", typed | {"LOC": NORTH})
    event = Event.objects.get()
    assert (event.state, event.beat, event.case_number[3:]) == ("closed", "01", "000001")
    board.assert_current()
    assert board.rows["event"] == {}


def test_a_clerks_failed_sign_in_alerts_the_supervisor_on_duty(room, clerk, client):
    board = Replica(room.users["CD"])
    for username in ("N", "nobody", "CLERK"):
        client.post("/sign-in", {"username": username, "password": "wrong"})
    board.assert_current()
    assert [alert["text"] for alert in board.rows["alert"].values()] == [
        "FAILED SIGN-IN AS RECORDS CLERK clerk"
    ]
    assert not Replica(room.users["N"]).rows["alert"]


def test_a_warrant_added_by_a_clerk_flags_the_next_call_and_a_gun_alerts_under_it(
    seat, writer, dispatcher
):
    page = seat("clerk").page

    def add(title, label, reference):
        page.goto("/records")
        page.locator(".cards").get_by_role("link", name=title).click()
        page.wait_for_load_state()
        expect(page.locator("[name=address]")).to_be_focused()
        page.keyboard.type("602 MAIN ST")
        expect(page.locator(".verified")).to_contain_text("✓ 602 MAIN ST")
        page.locator("[name=name]").fill("<i>SUBJECT</i>, NINE")
        page.get_by_label(label).fill(reference)
        page.get_by_label("Source").fill("Court")
        page.get_by_role("button", name="Save").click()
        expect(page.get_by_text("Saved.")).to_be_visible()

    add("Warrant", "Warrant number", "W-77")
    writer.fill_call(location="602 MAIN ST")
    expect(writer.pane.locator(".facts")).to_contain_text("W-------")
    writer.send("R.2.N")
    dispatcher.send("Q")
    lists = dispatcher.pane.locator(".lists")
    expect(lists).to_contain_text("<i>SUBJECT</i>, NINE · W-77")
    add("Gun registration", "Serial", "G-77")
    expect(lists).to_contain_text("G-77")
    expect(dispatcher.pane.locator(".heading")).to_contain_text("NEW LIST ENTRY")
    assert "W-77" not in writer.page.content()
    assert "W-77" not in dispatcher.page.evaluate("JSON.stringify(localStorage)")


def test_a_served_warrant_s_number_is_entered_again_only_on_purpose(clerk):
    clerk.post(clerk.post("/records/new/warrant", mask()).url + "/end", {"how": "served"})
    again, box = mask(reference="w1", text="KEPT"), f"again_{Element.objects.get().pk}"
    page = clerk.post("/records/new/warrant", again).text
    assert "was marked served on" in page and "KEPT" in page and box in page
    assert Element.objects.count() == 1
    clerk.post("/records/new/warrant", again | {box: "on"})
    assert Element.objects.get(ended="").text == "KEPT"


def test_saving_a_stranded_entry_moves_it_to_where_its_address_now_leads(clerk):
    path = clerk.post("/records/new/gun", mask()).url
    load("aliases", "alias,street\nKELP AVE,REEF RD")
    Street.objects.filter(label="KELP AVE").delete()
    load("streets", TOWN["streets"].replace("KELP AVE", "REEF RD"))
    assert "address gone" in clerk.get(path).text
    clerk.post(path, mask(address="110 KELP AVE"))
    assert verify("110 REEF").flags == "--G-----" and "address gone" not in clerk.get(path).text


def test_the_clerk_is_asked_about_a_town_that_the_geofile_cannot_check(clerk):
    typed = WARRANT | {"address": f"{NORTH}, Farley"}
    assert "whether FARLEY is your town" in clerk.post("/records/new/warrant", mask(**typed)).text
    clerk.post("/records/new/warrant", mask(**typed, town_FARLEY="away"))
    assert Element.objects.get().elsewhere and "W" not in verify(NORTH).flags
    clerk.post("/records/new/warrant", mask(**typed | {"reference": "W-2"}, town_FARLEY="ours"))
    assert "W" in verify(NORTH).flags
