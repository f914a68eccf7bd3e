"""The door, the lockout and the locks, as a browser's requests meet them."""

import io
import re
from contextlib import ExitStack
from datetime import timedelta

import pytest
from django.conf import settings
from django.core.management import call_command
from django.db.models import F
from django.test import Client

from agency.alerts.actions import open_alerts
from agency.models import Area, BannedWord, BrowserSession, Guard, JournalEntry, User
from agency.signin import throttle, totp
from agency.web.downloads import inline_file
from dispatch.live import access
from dispatch.tests.conftest import room
from frontend.tests.authenticator import code_of

__all__ = ["room"]
PASSWORD = "a long pass phrase"
KEY = totp.new_key()


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(throttle, "FAILURE_SECONDS", 0)


def equip(user, key=KEY):
    user.set_password(PASSWORD)
    user.save()
    Guard(user=user, key=key).save()
    return user


def browser_of(user):
    client = Client()
    client.force_login(user)
    return client


def knock(name, password=PASSWORD, code=None):
    client = Client()
    client.page = client.post("/sign-in", {"username": name, "password": password}, follow=True)
    if code:
        client.page = client.post("/sign-in/code", {"code": code})
    return client


def post(client, path, **body):
    return client.post(f"/api/v1/{path}", body, "application/json")


def socket_of(client):
    cookie = f"{settings.SESSION_COOKIE_NAME}={client.session.session_key}"
    return access.identify({"host": "localhost", "origin": "http://localhost", "cookie": cookie})


def is_in(client):
    """The API and the sockets must agree."""
    answered = client.get("/api/v1/reference").status_code == 200
    assert answered == bool(socket_of(client))
    return answered


def wait(**span):
    ago = timedelta(**span)
    BrowserSession.objects.update(proved_at=F("proved_at") - ago, active_at=F("active_at") - ago)
    Area.objects.update(held_since=F("held_since") - ago)


def complaint(page):
    return re.search(r'role="alert">(.*?)<', page.text)[1]


def test_a_password_alone_reaches_nothing(room):
    equip(room.hire("boss", "1", "admin"))
    client = knock("boss")
    assert "Your code" in client.page.text and not is_in(client)
    for path in ("/", "/setup", "/admin/", "/account"):
        assert client.get(path, follow=True).request["PATH_INFO"] == "/sign-in"
    assert post(client, "session/renew", password=PASSWORD, code=code_of(KEY)).status_code == 401
    client.post("/sign-in/code", {"code": code_of(KEY)})
    assert client.get("/admin/").status_code == 200


def test_a_code_works_once_and_only_near_its_time(room):
    equip(room.users["N"])
    code = code_of(KEY)
    assert not is_in(knock("N", code=code_of(KEY, steps_ahead=4)))
    assert is_in(knock("N", code=code))
    assert not is_in(knock("N", code=code))


def test_recovery_codes_work_once_and_no_secret_reaches_the_journal(room):
    equip(room.users["N"], key="")
    client = knock("N")
    key = re.search(r'id="key">(.*?)<', client.page.text)[1]
    assert "Check the key" in client.post("/sign-in/code", {"code": code_of(KEY)}).text
    shown = client.post("/sign-in/code", {"code": code_of(key)}).text
    issued = re.findall(r"<li><code>(.*?)<", shown)
    assert len(issued) == 10 and is_in(client)
    assert is_in(knock("N", code=issued[0].lower()))
    assert not is_in(knock("N", code=issued[0]))
    journal = str(list(JournalEntry.objects.values()))
    assert key.replace(" ", "") not in journal and "USED A RECOVERY CODE" in journal
    assert issued[1].replace("-", "") not in (journal + str(Guard.objects.values())).replace(
        "-", ""
    )
    client.post("/account", {"password": PASSWORD, "code": issued[1]})
    assert not is_in(knock("N", code=issued[2]))


def test_five_failures_lock_the_door_but_not_the_console_inside(room):
    console = browser_of(equip(room.users["N"]))
    for _ in range(3):
        knock("N", "wrong")
    knock("N", code="no code")
    assert not open_alerts()
    knock("N", code="no code")
    assert "ACCOUNT N LOCKED" in open_alerts().get().text
    answers = [knock("N"), knock("N", "wrong"), knock("nobody"), knock("S", "wrong")]
    assert len({(one.page.status_code, complaint(one.page)) for one in answers}) == 1
    assert is_in(console) and console.get("/api/v1/session").json()["account_locked"]

    wait(hours=12)
    assert post(console, "session/renew", password=PASSWORD, code=code_of(KEY)).status_code == 200
    assert is_in(console)

    assert post(console, "locked-accounts/release", username="N").status_code == 403
    supervisor = browser_of(room.users["CD"])
    assert [one["serial"] for one in supervisor.get("/api/v1/locked-accounts").json()] == ["701"]
    assert post(supervisor, "locked-accounts/release", username="n").json()["ok"]
    assert not open_alerts() and is_in(knock("N", code=code_of(KEY, 1)))


def test_failures_older_than_fifteen_minutes_do_not_count(room):
    user = equip(room.users["N"])
    for _ in range(4):
        knock("N", "wrong")
    guard = Guard.of(user)
    guard.failures = [at - timedelta(minutes=15) for at in guard.failures]
    guard.save()
    knock("N", "wrong")
    assert is_in(knock("N", code=code_of(KEY)))


def test_a_stranger_at_a_signed_in_console_gets_five_guesses_too(room):
    console = browser_of(equip(room.users["N"]))
    for _ in range(5):
        post(console, "session/renew", password="wrong", code=code_of(KEY))
    right = {"password": PASSWORD, "code": code_of(KEY)}
    assert "have locked" in post(console, "session/renew", **right).json()["message"]
    assert is_in(console)
    call_command("account", "release", "N", stdout=io.StringIO())
    assert post(console, "session/renew", **right).status_code == 200


def test_an_admin_or_the_command_line_resets_a_second_factor(room):
    boss = browser_of(equip(room.hire("boss", "1", "admin")))
    chosen = {"_selected_action": equip(room.users["N"]).pk}
    for _ in range(5):
        knock("N", "wrong")
    assert "LOCKED" in boss.get("/admin/agency/user/").text
    for action in ("release", "reset_factor"):
        boss.post("/admin/agency/user/", {"action": action, **chosen})
    call_command("account", "reset-factor", "boss", stdout=io.StringIO())
    assert all("Set up an authenticator" in knock(name).page.text for name in ("N", "boss"))
    assert post(boss, "session/renew", password=PASSWORD).status_code == 409


def test_a_crowd_at_the_door_is_turned_away_and_cannot_stop_a_renewal(room):
    console = browser_of(equip(room.users["N"]))
    with ExitStack() as crowd:
        for _ in range(3):
            crowd.enter_context(throttle.admitted(signed_in=False))
        assert knock("N").page.status_code == 429
        renewal = post(console, "session/renew", password=PASSWORD, code=code_of(KEY))
    assert renewal.status_code == 200


def test_a_flood_of_unknown_names_makes_one_entry_that_keeps_none_of_them(room):
    for _ in range(3):
        knock("my secret")
    assert "my secret" not in JournalEntry.objects.get(action="fail_sign_in").body


def test_thirty_idle_minutes_lock_all_but_positions_cars_and_walls(room):
    users = {
        "position": room.users["N"],
        "car": room.hire("car", "2", "officer"),
        "wall": room.hire("wall", "3", "manager", wall=True),
        "typing": room.hire("typing", "4", "manager"),
        "polling": room.hire("polling", "5", "dispatcher"),
    }
    browsers = {name: browser_of(user) for name, user in users.items()}
    sockets = {socket_of(client): name for name, client in browsers.items()}
    wait(minutes=29)
    assert all(map(is_in, browsers.values()))
    post(browsers["typing"], "session")
    browsers["polling"].get("/api/v1/session")
    wait(minutes=2)
    assert [name for name, client in browsers.items() if not is_in(client)] == ["polling"]
    assert [sockets[one] for one in access.lapsed(sockets)] == ["polling"]

    post(browsers["polling"], "session")
    room.do("S", "LO.S")
    room.do("polling", "LT.5.S")
    assert not is_in(browsers["polling"])
    wait(hours=12)
    assert len(access.lapsed(sockets)) == 5


def test_a_wall_display_can_only_watch(room):
    wall = browser_of(room.hire("wall", "3", "supervisor", wall=True))
    opened = [path for path in ("/monitor", "/map", "/events") if wall.get(path).status_code == 200]
    assert opened == ["/monitor", "/map"]
    assert post(wall, "commands", command="ES").status_code == 401


def test_an_overdue_car_can_call_for_help_and_do_nothing_else(room):
    room.working("1A")
    car = browser_of(room.hire("car", "81A", "officer"))
    wait(hours=12)
    assert not is_in(car) and car.get("/api/v1/field").status_code == 401
    for other in ({"command": "A.1A"}, {"command": "EM", "key": "EV-SUM"}, {"command": "EM.2A"}):
        assert post(car, "commands", **other).status_code == 401
    assert car.get("/mobile").status_code == 200
    answer = post(car, "commands", command="EM", key="SEND").json()
    assert answer["ok"] and set(answer) == {"ok", "message"}
    assert "1A" in open_alerts().get().text


def test_signing_out_of_a_locked_console_gives_up_its_area(room):
    console = browser_of(room.users["N"])
    wait(hours=12)
    assert Area.objects.get(name="N").operator
    console.post("/sign-out")
    assert not Area.objects.get(name="N").operator


def test_a_weak_or_banned_password_is_refused_wherever_it_is_set(room):
    BannedWord(word="Seaside").save()
    user = equip(room.users["N"])
    own, boss = browser_of(user), browser_of(room.hire("boss", "1", "admin"))

    def change(new):
        own.post("/account", {"password": PASSWORD, "new_password1": new, "new_password2": new})
        return User.objects.get(pk=user.pk).check_password(new)

    def set_by_admin(new):
        boss.post(f"/admin/agency/user/{user.pk}/password/", {"password1": new, "password2": new})
        return User.objects.get(pk=user.pk).check_password(new)

    for weak in ("k7#xq2z", "password123", "SEASIDE police 9"):
        assert not change(weak) and not set_by_admin(weak)
    other = browser_of(user)
    wait(hours=11)
    assert change("tide pool heron") and is_in(own) and not is_in(other)
    wait(hours=1)
    assert not is_in(own)
    boss = browser_of(room.users["boss"])
    assert set_by_admin("another tide pool")
    assert JournalEntry.objects.latest("seq").actor == "boss"


def test_a_session_costs_one_query_and_no_write(room, django_assert_num_queries):
    console = browser_of(room.users["N"])
    wait(minutes=5)
    with django_assert_num_queries(1):
        assert console.get("/api/v1/me").status_code == 200


def test_every_response_forbids_inline_code_and_an_attachment_runs_nothing(db, client):
    for path in ("/sign-in", "/api/v1/me", "/missing", "/static/frontend/icon.svg", "/?%00"):
        policy = client.get(path)["Content-Security-Policy"]
        assert "default-src 'self'" in policy and "unsafe" not in policy
    for kind in ("application/pdf", "image/png"):
        assert "script-src 'none'" in inline_file("a", kind, b"")["Content-Security-Policy"]
