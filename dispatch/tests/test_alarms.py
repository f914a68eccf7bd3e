import io
import re
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone
from rest_framework.test import APIClient

from agency.actors import Actor
from agency.errors import BadInput, refuse
from agency.models import Alert, ApiToken, EventType, JournalEntry
from agency.people.actions import issue_token
from agency.signin.tokens import find_token
from complaints.models import Event
from dispatch.alarms import actions
from dispatch.alarms.models import AlarmReceiver, AlarmSignal, AlarmSite
from dispatch.tests.room import NORTH, SOUTH, load

SITES = f"""site,name,address,type,dept,advice
0042,BANK,{SOUTH},ALAR S,,KEEP OUT OF SIGHT
7,DEPOT,{NORTH},ALAR F,C,
"""


def bearing(token):
    return APIClient(headers={"Authorization": f"Bearer {token}"})


def receiver(*words, name="central"):
    call_command("receiver", name, *words, stdout=(out := io.StringIO()))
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


@pytest.mark.parametrize("key", ["a", "k" * 500, "a\0b"])
def test_another_signal_under_a_used_key_is_taken_and_each_can_be_retried(post, key):
    signals = [("42", ""), ("7", ""), ("42", "HOLDUP")]
    answers = [post(site, key, text=text) for site, text in signals]
    assert [post(site, key, text=text) for site, text in signals] == answers
    assert [answer["repeat"] for answer in answers] == [False, False, True]
    assert AlarmSignal.objects.count() == 3


def test_the_same_signal_under_an_old_key_is_a_new_alarm_once_its_event_has_closed(room, post):
    first = post("42", key="1")
    room.do("S", "CA", {"number": first["event"]})
    assert post("42", key="1") == first
    AlarmSignal.objects.update(at=timezone.now() - timedelta(hours=2))
    second = post("42", key="1")
    assert Event.objects.get(pk=second["event"]).is_open
    AlarmSignal.objects.update(at=timezone.now() - timedelta(hours=2))
    assert post("42", key="1") == second


@pytest.mark.parametrize(
    ("body", "known", "kept"),
    [
        (b'{"site": "42\\u0000", "text": "HOLD\\u0000UP \\ud800"}', True, "BANK; HOLD UP; KEEP"),
        (b'{"site": 42, "text": "HOLD\0UP \xff"}\0', True, "HOLD UP \ufffd"),
        (b'{"site": 42, "text": {"zone": "VAULT"}}', True, '{"zone": "VAULT"}'),
        (b'{"site": 42, "text": "%s HOLDUP"}' % (b"X" * 900), True, "X HOLDUP"),
        (b'{"site": 42, "text": "%s"}' % (b"X" * 300_000), True, "300,000 CHARACTERS); KEEP"),
        (b'{"site": "%s42"}' % (b"0" * 30), True, "ALARM 42; BANK"),
        (b'{"site": "4\\u00002"}', False, "ALARM 4?2"),
        (b'{"site": "%s"}' % (b"9" * 40), False, "9" * 40),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_damaged_signal_opens_an_event_with_what_can_be_kept(token, body, known, kept):
    answer = bearing(token).post("/api/v1/alarms", body, content_type="application/json")
    assert (answer.status_code, answer.data["known"]) == (200, known)
    assert kept in Event.objects.get().remarks.get().text
    assert Alert.objects.exists() != known


@pytest.mark.parametrize(
    ("body", "kind", "status", "cause"),
    [
        ('{"text": "HOLDUP"}', "application/json", 400, "*site: "),
        ('{"site": " ", "text": "HOLDUP"}', "application/json", 400, "*site: "),
        ('{"site": ["42"], "text": "HOLDUP"}', "application/json", 400, "*site: "),
        ('{"text": "HOLDUP", "site": 4', "application/json", 400, "*The body is not JSON"),
        ('["HOLDUP", ' + "[" * 9000, "application/json", 400, "*The body is not JSON"),
        ("HOLDUP" * 200_000, "application/json", 400, "*The body is over"),
        ("site=42&text=HOLDUP", "application/x-www-form-urlencoded", 415, "*Unsupported"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_signal_with_no_site_alerts_the_supervisor_once_however_often_it_is_sent(
    token, body, kind, status, cause
):
    for _ in range(2):
        answer = bearing(token).post("/api/v1/alarms", body, content_type=kind)
        assert answer.status_code == status and answer.data["message"].startswith(cause)
    assert re.match("AN ALARM SIGNAL FROM CENTRAL OPENED NO .*HOLDUP", Alert.objects.get().text)


def test_a_broken_receiver_cannot_bury_the_other_alerts(post):
    for count in range(14):
        post(None, text=f"ZONE {count}", status=400)
    assert Alert.objects.count() == 11 and "MORE SIGNALS" in Alert.objects.last().text
    assert JournalEntry.objects.filter(body__contains="ZONE 13").exists()


def test_a_signal_that_fails_on_its_way_to_an_event_reaches_the_supervisor(post, monkeypatch):
    monkeypatch.setattr(actions, "send_new_event", lambda *_: refuse("NO NUMBERS ARE LEFT"))
    post("42", text="VAULT", status=409)
    assert Alert.objects.get().text.endswith("NO NUMBERS ARE LEFT. IT SAID: ALARM 42 VAULT")


def test_each_signal_that_no_area_can_take_is_quoted_to_the_supervisor(post, monkeypatch):
    for name in ("home_area", "last_resort"):
        monkeypatch.setattr(actions, name, lambda *_: None)
    assert [post("42", text=text)["event"] for text in ("DOOR", "DOOR", "HOLDUP")] == [None] * 3
    _, holdup = Alert.objects.all()
    assert "950 TERN WAY; ALARM 42; BANK; HOLDUP" in holdup.text


def test_a_receiver_that_goes_on_with_a_revoked_token_is_reported_once_an_hour(post):
    receiver("--revoke")
    for _ in range(2):
        post("42", status=401)
        Alert.objects.update(ended_at=timezone.now())
    assert "CENTRAL SENDS ALARMS WITH A REVOKED TOKEN" in Alert.objects.get().text


OWNED = "site,name,address,receiver\n"


def test_a_site_that_belongs_to_a_receiver_takes_no_other_s_signals(room, token):
    def signal(token, site):
        return Event.objects.get(pk=bearing(token).post("/api/v1/alarms", site).data["event"])

    a, b = receiver(name="A"), receiver(name="B")
    load("alarms", f"{OWNED}1001,BANK,{SOUTH},a\n1001,SHOP,{NORTH},B\n42,MILL,{NORTH},B\n")
    bank, shop, unknown = (signal(one, {"site": "1001"}) for one in (a, b, token))
    assert [event.form["NAM"] for event in (bank, shop, unknown)] == ["BANK", "SHOP", ""]
    # A new token is the same receiver, and the other's signals between do not end the run.
    assert signal(receiver(name="a"), {"site": "1001"}) == bank
    assert signal(a, {"site": 42}) == signal(token, {"site": 42}) != signal(b, {"site": 42})
    assert signal(a, {"site": 5}) != signal(b, {"site": 5})
    AlarmSite.objects.filter(name="MILL").update(retired=True)
    assert signal(b, {"site": 42}).form["LOC"] == "UNKNOWN ALARM SITE 42"


def test_one_receiver_s_file_replaces_only_its_own_sites(token, tmp_path):
    receiver(name="B")
    load("alarms", f"{OWNED}1,A,{NORTH},central\n2,B,{NORTH},B\n")
    (file := tmp_path / "sites.csv").write_text(f"{OWNED}7,C,{NORTH},B\n")
    call_command(
        "import", "alarms", file, "--replace", stdout=io.StringIO(), stderr=(said := io.StringIO())
    )
    assert [site.number for site in AlarmSite.objects.filter(retired=True)] == ["2"]
    assert "both with a receiver and without one: 7." in said.getvalue()
    with pytest.raises(BadInput, match="Row 2, receiver: 'C': No alarm receiver has that name"):
        load("alarms", f"{OWNED}1,A,{NORTH},C\n")


def test_the_admin_keeps_a_number_single_and_a_receiver_with_its_sites(room, token, client):
    client.force_login(room.hire("admin", "1", "admin"))
    form = {"number": "042", "name": "SHOP", "address": NORTH, "type": "ALAR A", "dept": "P"}
    for name, refused in (("", True), ("CENTRAL", False), ("Central", True)):
        page = client.post("/admin/dispatch/alarmsite/add/", form | {"receiver": name})
        assert ("already exists" in page.text) == refused
    key = AlarmReceiver.objects.get().pk
    client.post(f"/admin/dispatch/alarmreceiver/{key}/change/", {"name": "other"})
    assert AlarmReceiver.objects.get().name == "central"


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
