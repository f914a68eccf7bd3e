"""Scheduled calls and lookouts, on the console and on their pages."""

from datetime import timedelta
from uuid import uuid4

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from playwright.sync_api import expect

from dispatch.models import Lookout, ScheduledCall
from dispatch.tests.conftest import room
from dispatch.tests.room import NORTH

__all__ = ["room"]


def test_the_page_schedules_a_repeating_call_once_with_its_types_departments(room, client):
    client.force_login(room.users["P1"])
    form = {"form_id": uuid4(), "LOC": NORTH, "TYPE": "ACC I", "clock": "7:45", "weekdays": [4, 0]}
    assert "ten years" in client.post("/scheduled", form | {"first_day": "9999-12-31"}).text
    for _ in range(2):
        page = client.post("/scheduled", form | {"first_day": timezone.localdate()}, follow=True)
    call = ScheduledCall.objects.get()
    assert "EVERY MON FRI" in page.text and call.form["DPT"] == "C"
    assert "No call is" in client.post(f"/scheduled/{call.pk}/cancel", follow=True).text


def test_the_page_gives_a_lookout_its_particulars_and_is_shut_to_fire(room, client):
    client.force_login(room.users["N"])
    number, photo = room.call()["number"], SimpleUploadedFile("a.png", b"\x89PNG\r\n")
    form = {"form_id": uuid4(), "text": "<b>VAN", "event": number[-4:], "photo": photo}
    assert "&lt;b&gt;VAN" in client.post("/lookouts", form, follow=True).text
    path = f"/lookouts/{Lookout.objects.get().pk}"
    assert "90 DAYS" in client.post(path, {"form_id": uuid4(), "expires_at": "2020-01-01"}).text
    later = timezone.now() + timedelta(days=9)
    client.post(path, {"form_id": uuid4(), "expires_at": later.isoformat()})
    lookout = Lookout.objects.get()
    assert (lookout.event_id, lookout.expires_at) == (number, later) and lookout.photo
    client.force_login(room.hire("F", "801", "dispatcher", dept="F"))
    assert {client.post(one).status_code for one in ("/lookouts", path, f"{path}/cancel")} == {403}


def test_a_scheduled_form_is_saved_and_leaves_a_blank_one(writer):
    writer.fill_call("CHECK THE GATE")
    answer = writer.send("SC.+600")
    assert "IN 10 H 0 MIN" in answer and "HELD" not in answer
    expect(writer.field("LOC")).to_have_value("")
    expect(writer.reload().field("RE")).to_have_value("")
    writer.page.locator("#look-up").click()
    for item in ("Scheduled calls", "List them"):
        writer.page.get_by_role("menuitem", name=item).click()
    expect(writer.pane.locator(".listing")).to_contain_text("12345 BEACH")
    assert writer.api(f"SX.{answer.split()[2]}")["ok"]
