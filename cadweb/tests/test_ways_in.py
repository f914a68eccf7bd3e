"""Every route and both sockets, for each kind of account and each kind of credential."""

import io
from datetime import timedelta

import pytest
from django.conf import settings
from django.core.management import call_command
from django.db.models import F
from django.test import Client
from django.utils import timezone

from agency.actors import Actor
from agency.models import ApiToken, BrowserSession, Guard, JournalEntry, User
from agency.people.actions import issue_token
from cadweb.tests.routes import ANYONE, SIGNED_IN, A, O, S, roles_for, routes
from cadweb.tests.test_access import is_let_in, people, room
from dispatch.live import access
from dispatch.live.consumer import ConsoleConsumer, FieldConsumer

__all__ = ["people", "room"]

OWN_SESSION = {"GET api/v1/session", "POST api/v1/session", "POST api/v1/session/renew"}
WATCHING = {f"GET api/v1/{name}" for name in ("board", "map", "me", "positions", "reference")}


def bearing(secret):
    return Client(headers={"Authorization": f"Bearer {secret}"})


def by_token(user):
    return bearing(issue_token(actor=Actor.system("test"), token=ApiToken(user=user)).subject)


def by_session(user):
    (client := Client()).force_login(user)
    return client


def printed(*command):
    call_command(*command, stdout=(out := io.StringIO()))
    return out.getvalue().strip()


def credential_of(client):
    headers = {"host": "localhost", "origin": "http://localhost"}
    if cookie := client.cookies.get(settings.SESSION_COOKIE_NAME):
        headers["cookie"] = f"{cookie.key}={cookie.value}"
    if token := client.defaults.get("HTTP_AUTHORIZATION"):
        headers["authorization"] = token
    return access.identify(headers)


def reach(client, under="", skip=()):
    """What the client can do that a stranger cannot."""
    reached = set()
    for name, path in routes().items():
        # The admin site has one door, so one page stands for the rest.
        inner = name.startswith("admin/") and name != "admin/agency/user/"
        if name.startswith(under) and roles_for(name) != ANYONE and not (inner or name in skip):
            post = client.post(path, {"command": "?"}, "application/json")
            for method, answer in (("GET", client.get(path)), ("POST", post)):
                if answer.status_code != 405 and is_let_in(answer):
                    reached.add(f"{method} {name}")
    credential = credential_of(client)
    sockets = {"live": ConsoleConsumer, "field": FieldConsumer}
    return reached | {
        name for name, one in sockets.items() if credential and one.admits(credential)
    }


def test_a_token_and_a_session_open_the_same_routes_and_sockets(people):
    slow = ("api/v1/schema", "api/v1/docs")
    for role in SIGNED_IN:
        session, token = (reach(way(people[role]), "api/", slow) for way in (by_session, by_token))
        assert session - OWN_SESSION == token != set(), role


@pytest.mark.parametrize("role", [S, A, O])
def test_a_wall_display_only_watches_by_every_way_in(room, role):
    wall = room.hire("wall", "9", role, wall=True)
    session, token = reach(by_session(wall)), reach(by_token(wall))
    pages = {"GET (home)", "GET monitor", "GET map"}
    assert session - OWN_SESSION - pages == token <= {*WATCHING, "live"}
    assert ("live" in token) == (role != O)


def test_a_socket_closes_when_its_account_becomes_a_wall_display(room):
    user = room.users["CD"]
    opened = {credential_of(way(user)) for way in (by_session, by_token)}
    assert not access.lapsed(opened)
    User.objects.filter(pk=user.pk).update(wall=True)
    assert access.lapsed(opened) == opened


def _half_way(user):
    user.set_password("a long pass phrase")
    user.save()
    Guard(user=user, key="A" * 32).save()
    door = Client()
    answer = door.post("/sign-in", {"username": user.username, "password": "a long pass phrase"})
    assert answer["Location"] == "/sign-in/code"
    return door


def test_a_credential_that_has_ended_or_is_half_given_opens_nothing(room):
    def after(way, model, **change):
        serial = str(User.objects.count())
        client = way(user := room.hire(f"user{serial}", serial, S))
        rows = model.objects.filter(**{"pk" if model is User else "user": user.pk})
        assert credential_of(client) and rows.update(**change)
        return reach(client)

    assert after(by_token, ApiToken, revoked_at=timezone.now()) == set()
    assert after(by_token, User, is_active=False) == set()
    assert after(by_session, User, is_active=False) == set()
    assert after(by_session, User, password="changed") == set()
    assert after(by_session, BrowserSession, expire_date=timezone.now()) == set()
    for clock in ("active_at", "proved_at"):
        assert after(by_session, BrowserSession, **{clock: F(clock) - timedelta(1)}) == OWN_SESSION
    assert reach(_half_way(room.hire("half", "99", S))) == set()


@pytest.mark.parametrize(("kind", "route"), [("tracker", "positions"), ("receiver", "alarms")])
def test_a_device_s_token_opens_one_route_until_it_is_revoked(room, kind, route):
    device = bearing(secret := printed(kind, "north"))
    assert reach(device) == {f"POST api/v1/{route}"}
    assert not JournalEntry.objects.filter(body__contains=secret).exists()
    printed(kind, "NORTH", "--revoke")
    assert reach(device, "api/") == set()


def test_a_tracker_from_the_admin_posts_fixes_as_a_dispatcher_s_token_does(room, people):
    page = by_session(people[A]).post("/admin/agency/tracker/add/", {"name": "vans"}, follow=True)
    secret = page.text.partition("not shown again: ")[2].partition("<")[0]
    for client, lat in ((bearing(secret), 33.6), (by_token(room.users["N"]), 33.7)):
        fixes = [{"unit": unit, "lat": lat, "lon": -118.1} for unit in ("1A", "9Z")]
        answer = client.post("/api/v1/positions", {"fixes": fixes}, "application/json").json()
        assert answer["message"] == "RECORDED 1, REFUSED 1"
        [fix] = by_session(room.users["N"]).get("/api/v1/positions").json()["positions"]
        assert fix["lat"] == lat


def test_signing_out_through_the_admin_is_journalled_too(people):
    by_session(people[A]).post("/admin/logout/")
    assert JournalEntry.objects.latest("seq").action == "sign_out"
