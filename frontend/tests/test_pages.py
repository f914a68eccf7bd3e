import re
from datetime import timedelta

import pytest
from django.template.loader import render_to_string
from django.test import Client
from django.utils import timezone

from addressing.models import Zone
from agency.actors import Actor
from agency.journal import writing
from agency.models import Guard, Role, Settings, User
from agency.signin import totp
from dispatch.tests.room import Room
from frontend.tests.authenticator import code_of

pytestmark = pytest.mark.django_db
PASSWORD = "a long pass phrase"
PATHS = ("/calls", "/dispatch", "/monitor", "/setup", "/mobile", "/events")


def make_user(role):
    user = User(username=role, serial=str(9000 + Role.values.index(role)), role=role)
    user.set_password(PASSWORD)
    with writing(Actor.system("test"), "add_user"):
        user.save()
    return user


@pytest.mark.parametrize(
    ("role", "lands_on", "opens"),
    [
        ("complaint", "/calls", {"/calls", "/monitor", "/events"}),
        ("dispatcher", "/dispatch", {"/calls", "/dispatch", "/monitor", "/events"}),
        ("supervisor", "/supervisor", {"/calls", "/dispatch", "/monitor", "/events"}),
        ("manager", "/reports", {"/monitor", "/events"}),
        ("admin", "/setup", {"/monitor", "/setup"}),
        ("officer", "/mobile", {"/mobile"}),
        ("records", "/records", {"/events"}),
    ],
)
def test_each_role_lands_on_its_own_page_and_opens_no_others(client, role, lands_on, opens):
    client.force_login(make_user(role))
    assert client.get("/", follow=True).request["PATH_INFO"] == lands_on
    statuses = {path: client.get(path).status_code for path in PATHS}
    assert statuses == {path: 200 if path in opens else 403 for path in PATHS}


def test_nobody_sees_a_page_before_signing_in(client):
    for path in ("/", *PATHS):
        assert client.get(path).url == f"/sign-in?next={path}"


def test_the_admin_pages_have_no_second_door(client):
    assert client.get("/admin/", follow=True).request["PATH_INFO"] == "/sign-in"


@pytest.mark.parametrize(
    ("wanted", "goes_to"),
    [("/monitor", "/monitor"), ("//elsewhere.invalid/", "/"), ("nonsense", "/")],
)
def test_signing_in_returns_only_to_a_page_of_ours(client, wanted, goes_to):
    key = totp.new_key()
    Guard(user=make_user("dispatcher"), key=key).save()
    client.post(f"/sign-in?next={wanted}", {"username": "DISPATCHER", "password": PASSWORD})
    assert client.post("/sign-in/code", {"code": code_of(key)}).url == goes_to


def test_a_wrong_password_is_told_and_no_demo_password_is_offered(client):
    make_user("dispatcher")
    text = client.post("/sign-in", {"username": "dispatcher", "password": "wrong"}).text
    assert "do not match" in text
    assert "Try the demo" not in text


def test_a_link_or_another_site_cannot_sign_someone_out():
    client = Client(enforce_csrf_checks=True)
    client.force_login(make_user("dispatcher"))
    assert client.get("/sign-out").status_code == 405
    assert "That form has expired" in client.post("/sign-out").text
    assert client.get("/dispatch").status_code == 200


def test_an_empty_installation_tells_its_admin_what_to_load_next(client):
    client.force_login(make_user("admin"))
    text = client.get("/setup").text
    assert "Next: agency name and time zone" in text
    links = set(re.findall(r'href="(/admin/[^"]*)"', text))
    assert len(links) >= 4
    for kind in ("places", "aliases", "personnel", "roster", "runcards", "alarms", "history"):
        assert f"?kind={kind}" in text
    assert all(client.get(link, follow=True).status_code == 200 for link in links)


def test_no_page_has_an_inline_script_or_style(client):
    for role, paths in (("supervisor", PATHS[:3]), ("admin", ("/setup", "/sign-in", "/missing"))):
        client.force_login(make_user(role))
        for path in paths:
            text = client.get(path).text
            assert "theme.css" in text
            # A block of JSON is data, which the browser never runs.
            code = r'<script(?![^>]* (src=|type="application/json"))'
            assert not re.search(rf"{code}|<style| style=| on\w+=", text)


def test_the_error_page_needs_no_database(django_assert_num_queries):
    with django_assert_num_queries(0):
        assert "could not do that" in render_to_string("500.html")


def test_set_up_is_not_ready_while_a_beat_belongs_to_no_area(client):
    Room()
    client.force_login(make_user("admin"))
    with writing(Actor.system("test"), "name_the_agency"):
        agency = Settings.current()
        agency.name = "Anytown"
        agency.save()
    assert "Ready to take calls" in client.get("/setup").text
    Zone.objects.bulk_create(
        Zone(zones={"beat": beat}, rings=[], area=1, digest=0) for beat in ("1", "11R")
    )
    assert "the area of a call in 11R." in client.get("/setup").text


def test_the_morning_report_starts_from_yesterday_and_is_scheduled_daily(client):
    client.force_login(make_user("manager"))
    asked = client.get("/reports/morning").context
    today = timezone.localdate(timezone=Settings.current().zone)
    assert asked["form"]["to"].value() == today - timedelta(days=1)
    assert (asked["timing"]["every"].value(), asked["timing"]["covering"].value()) == (
        "day",
        "yesterday",
    )


def test_the_api_reference_has_every_request_and_no_dead_link(client):
    client.force_login(make_user("dispatcher"))
    text = client.get("/api/v1/docs").text
    for path, methods in client.get("/api/v1/schema?format=json").json()["paths"].items():
        assert all(f"{method.upper()} {path}<" in text for method in methods)
    assert set(re.findall(r'href="#(\w+)"', text)) <= set(re.findall(r'id="(\w+)"', text))
    assert 'list of <a href="#UnitRow">' in text and "form.LOC" in text
