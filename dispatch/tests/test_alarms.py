import io
import re
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone
from rest_framework.test import APIClient

from agency.actions.people import issue_token
from agency.actors import Actor
from agency.authentication import find_token
from agency.errors import BadInput
from agency.models import Alert, ApiToken, EventType, JournalEntry
from complaints.models import Event
from dispatch.alarms import actions
from dispatch.alarms.models import AlarmSignal, AlarmSite
from dispatch.tests.room import NORTH, SOUTH, load

SITES = f"""site,name,address,type,dept,advice
0042,BANK,{SOUTH},ALAR S,,KEEP OUT OF SIGHT
7,DEPOT,{NORTH},ALAR F,C,
"""


def bearing(token):
    return APIClient(headers={"Authorization": f"Bearer {token}"})


def receiver(*words):
    call_command("receiver", "central", *words, stdout=(out := io.StringIO()))
    return out.getvalue().strip()


@pytest.fixture
def token(room):
    load("alarms", SITES)
    return receiver()


@pytest.fixture
def post(token):
    def send(site, key="", status=200, **more):
        body, headers = {"site": site, **more}, {"Idempotency-Key": key}
        response = bearing(token).post("/api/v1/alarms", body, headers=headers)
        assert response.status_code == status, response.data
        return response.data

    return send


def test_a_signal_opens_an_event_at_the_site_with_its_advice(room, post):
    answer = post(42, text="ZONE 3")
    event = room.do("S", "Q")["event"]
    assert answer == {"ok": True, "event": event["number"], "known": True, "repeat": False}
    assert (event["type"], event["location"]["label"]) == ("ALAR S", "950 TERN WAY")
    assert event["remarks"][0]["text"] == "ALARM 42; BANK; ZONE 3; KEEP OUT OF SIGHT"
    assert AlarmSignal.objects.get().site.name == "BANK"


def test_repeats_join_the_open_event_without_flooding_it(room, post, monkeypatch):
    [number] = {post("42")["event"] for _ in range(8)}
    event = Event.objects.get()
    assert (event.remarks.count(), event.alert) == (2, "REMARK FROM ALARM")
    post("42", text="VAULT")
    later = timezone.now() + timedelta(minutes=6)
    monkeypatch.setattr(timezone, "now", lambda: later)
    post("42")
    said = [remark.text for remark in event.remarks.all()]
    assert said[2:] == ["ALARM 42 AGAIN, SIGNAL 9; VAULT", "ALARM 42 AGAIN, SIGNAL 10"]

    stays = room.call("R", LOC=SOUTH)
    room.do("S", f"DU.{stays['number']}", {"number": number})
    assert post("42")["event"] == stays["number"]
    room.do("S", "CA", stays)
    assert not post("42")["repeat"]


def test_a_stuck_panel_does_not_hide_a_new_signal_from_its_site(post, monkeypatch):
    for name, value in {"QUIET": timedelta(0), "MAX_REMINDED": 3, "MAX_REMARKED": 4}.items():
        monkeypatch.setattr(actions, name, value)
    for text in ["DOOR"] * 5 + ["HOLDUP", "FIRE", "FIRE", "PANIC"]:
        post("42", text=text)
    said = [remark.text for remark in Event.objects.get().remarks.all()]
    assert said[2:] == ["ALARM 42 AGAIN, SIGNAL 3; DOOR", "ALARM 42 AGAIN, SIGNAL 6; HOLDUP"]
    assert Alert.objects.get().text == (
        "ALARM 42 SAYS 'FIRE', BUT EVENT 0001 TAKES NO MORE OF ITS SIGNALS: ASK CENTRAL"
    )
    assert AlarmSignal.objects.count() == 9


def test_a_combined_site_calls_both_sides_again_once_one_has_left(room, post):
    load("areas", "area,kind,dept\nF,radio,F")
    post("7")
    assert post("7")["repeat"]
    twin = Event.objects.get(area="F")
    assert twin.remarks.count() == 2
    room.do("CD", "CA", {"number": twin.number})
    assert not post("7")["repeat"]


def test_a_retry_acts_once(post):
    first = post("42", key="a")
    head = JournalEntry.objects.latest("seq").seq
    assert post("42", key="a") == first
    assert "ANOTHER SIGNAL" in post("7", key="a", status=409)["message"]
    assert JournalEntry.objects.latest("seq").seq == head


def test_an_unknown_site_or_one_in_no_area_reaches_a_dispatcher_and_the_supervisor(room, post):
    assert not post("999")["known"]
    assert post("999")["repeat"]
    load("areas", "area,kind,dept,beats\nS,radio,P,04")
    EventType.objects.update(retired=True)
    post("42")
    assert list(Event.objects.values_list("area", "state")) == [("CD", "queued")] * 2
    assert [alert.text for alert in Alert.objects.all()] == [
        "ALARM 999 IS FROM AN UNKNOWN SITE: EVENT 0001 WENT TO CD",
        "ALARM 42 IS IN NO AREA: EVENT 0002 WENT TO CD",
    ]


@pytest.mark.parametrize("site", ["", "9" * 21, None, ["42"]])
def test_a_malformed_signal_is_told_why(post, site):
    assert post(site, status=400)["message"].startswith("*site: ")


def test_the_token_does_nothing_else_and_no_other_token_posts_alarms(room, token, post):
    admin = room.hire("admin", "1", "admin")
    own = bearing(issue_token(actor=Actor.of(admin), token=ApiToken(user=admin)).subject)
    assert own.post("/api/v1/alarms", {"site": "42"}).status_code == 401
    paths = own.get("/api/v1/schema?format=json").json()["paths"]
    assert paths.pop("/api/v1/alarms")
    client = bearing(token)
    for path in (*paths, "/api/v1/schema", "/api/v1/docs"):
        path = path.replace("{uuid}", "00000000-0000-0000-0000-000000000000")
        path = re.sub(r"{\w+}", "1", path.replace("{number}", "26-000001"))
        assert client.get(path).status_code == client.post(path).status_code == 401, path
    assert client.get("/admin/").status_code == client.get("/").status_code == 302
    # Sockets admit only what this finds.
    assert find_token(f"Bearer {token}") is None
    assert not JournalEntry.objects.filter(body__contains=token).exists()
    post("42")
    receiver("--revoke")
    post("42", status=401)


def test_a_replacing_import_retires_the_sites_that_it_lacks_and_a_later_one_restores_them(
    token, tmp_path
):
    (file := tmp_path / "sites.csv").write_text(f"site,name,address\n007,DEPOT,{NORTH}\n")
    call_command("import", "alarms", str(file), "--replace", stdout=io.StringIO())
    assert dict(AlarmSite.objects.values_list("number", "retired")) == {"42": True, "7": False}
    load("alarms", SITES)
    assert dict(AlarmSite.objects.values_list("number", "retired")) == {"42": False, "7": False}


def test_a_site_needs_an_address_that_verifies(room, client):
    with pytest.raises(BadInput, match="Row 2, address: '110 KLEP': STREET NAME INVALID"):
        load("alarms", "site,name,address\n1,SHOP,110 KLEP")
    client.force_login(room.hire("admin", "1", "admin"))
    form = {"number": "01", "name": "SHOP", "address": "110 KLEP", "type": "ALAR A", "dept": "P"}
    assert "Did you mean 110 KELP AVE" in client.post("/admin/dispatch/alarmsite/add/", form).text
    client.post("/admin/dispatch/alarmsite/add/", form | {"address": NORTH})
    page = client.post("/admin/dispatch/alarmreceiver/add/", {"name": "desk"}, follow=True)
    token = re.search(r"again: (alarm_[\w-]+)", page.text)[1]
    assert bearing(token).post("/api/v1/alarms", {"site": 1}).data["known"]
    assert AlarmSite.objects.get().number == "1"
