import io
import re

import pytest
from django.contrib import admin
from django.core.management import call_command
from django.test import Client

from agency.errors import BadInput
from agency.models import ApiToken, Area, EventType, JournalEntry, Settings, User


@pytest.fixture
def boss(room):
    client = Client()
    client.force_login(room.hire("boss", "1", "admin"))
    return client


def test_every_set_up_page_opens_for_an_admin_and_for_nobody_else(room, boss):
    room.call()
    supervisor = Client()
    supervisor.force_login(room.users["CD"])
    for model in admin.site._registry:
        base = f"/admin/{model._meta.app_label}/{model._meta.model_name}/"
        row = model.objects.last()
        for path in [base, f"{base}?q=x", *([f"{base}{row.pk}/change/"] if row else [])]:
            page = boss.get(path, follow=True)
            assert page.status_code == 200 and page.request["PATH_INFO"].startswith(base), path
            assert supervisor.get(path).status_code == 302, path


def test_an_admins_edit_is_journalled_and_a_retired_type_stays_on_old_events(room, boss):
    event = room.call(TYPE="PARK")
    form = {"name": "Parking", "precedence": 4, "mir_group": "470", "officers": 1, "retired": "on"}
    assert boss.post("/admin/agency/eventtype/PARK/change/", form).status_code == 302
    entry = JournalEntry.objects.latest("seq")
    assert entry.actor == "boss"
    assert entry.content["changes"][0]["changed"] == {"retired": [False, True]}
    assert "RETIRED" in room.refused("P1", "R.3.N", LOC="X", TYPE="PARK")
    assert room.do("N", "UP", event, TYPE="PARK*")["event"]["type_name"] == "Parking"
    assert EventType.objects.get(code="PARK").retired


def test_a_new_area_is_covered_at_once(boss):
    boss.post("/admin/agency/area/add/", {"name": "W", "kind": "radio", "beats": "7a, 8b"})
    area = Area.objects.get(name="W")
    assert (area.beats, area.covered_by) == (["7A", "8B"], ["CD"])


def test_disabling_a_user_gives_up_the_areas_held(room, boss):
    form = {"username": "N", "serial": "701", "role": "dispatcher", "dept": "P"}
    boss.post(f"/admin/agency/user/{room.users['N'].pk}/change/", form)
    assert not User.objects.get(serial="701").is_active
    assert Area.objects.get(name="N").operator is None


def test_an_admin_adds_a_user_who_can_sign_in_with_caps_lock_on(boss):
    form = {"username": "new", "serial": "2", "role": "complaint", "dept": "P"}
    boss.post(
        "/admin/agency/user/add/", form | dict.fromkeys(("password1", "password2"), "tide 4 pool")
    )
    assert Client().login(username="NEW", password="tide 4 pool")


def test_a_token_is_shown_once_and_stored_only_as_a_digest(room, boss):
    page = boss.post("/admin/agency/apitoken/add/", {"user": room.users["N"].pk}, follow=True)
    [secret] = re.findall(r"cad_[\w-]+", page.content.decode())
    me = Client().get("/api/v1/me", headers={"Authorization": f"Bearer {secret}"})
    assert me.json()["serial"] == "701"
    assert secret not in str(ApiToken.objects.values()) + JournalEntry.objects.latest("seq").body


def test_an_unknown_time_zone_is_refused(boss):
    page = boss.post("/admin/agency/settings/1/change/", {"name": "X", "time_zone": "Mars/Base"})
    assert "not one of the available choices" in page.content.decode()
    assert Settings.current().time_zone == "America/Los_Angeles"


@pytest.mark.parametrize(
    ("name", "serial", "cause"),
    [
        ("n", "9", "already exists"),
        ("new", "701", "Serial already exists"),
        ("a b", "9", "username"),
    ],
)
def test_adduser_names_what_is_wrong(room, name, serial, cause):
    with pytest.raises(BadInput, match=cause):
        call_command("adduser", name, serial=serial, role="officer", token=True)


def test_adduser_refuses_a_weak_password(db, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("password\n"))
    with pytest.raises(BadInput, match="too common"):
        call_command("adduser", "new", serial="9", role="officer")
