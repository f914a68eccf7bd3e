import io
from datetime import timedelta
from itertools import pairwise
from random import Random

import pytest
from django.core.management import call_command
from django.utils import timezone

from agency.actors import Actor
from agency.errors import CadError
from agency.models import Area, Role, User
from complaints.models import Event
from demo.traffic import Traffic
from dispatch import commands
from dispatch.models import Assignment, Fix


def load_demo():
    call_command("demo", stdout=io.StringIO(), stderr=io.StringIO())


@pytest.mark.parametrize("command", ["demo", "traffic"])
def test_a_folder_in_real_use_gets_no_demo_accounts_and_no_traffic(db, command):
    User.objects.create(username="real", serial="1", role="admin")
    with pytest.raises(CadError, match="demo"):
        call_command(command)
    assert User.objects.count() == 1


def test_traffic_works_calls_to_their_close_and_yields_an_area_to_a_person(
    db, monkeypatch, settings
):
    settings.DEMO_DAYS = 0
    load_demo()
    load_demo()
    past = list(Event.objects.values_list("pk", flat=True))
    people = User.objects.filter(automated=False)
    assert set(people.values_list("role", flat=True)) == set(Role.values)
    clock = timezone.now()
    monkeypatch.setattr(timezone, "now", lambda: clock)
    traffic = Traffic(Random(1))

    def play(steps):
        nonlocal clock
        for _ in range(steps):
            clock += timedelta(seconds=10)
            traffic.step()

    play(2)
    parked = {fix.unit_id: fix.point for fix in Fix.objects.filter(unit__dept="P")}
    play(43)
    assert len(parked) == 17
    assert all(fix.point != parked[fix.unit_id] for fix in Fix.objects.filter(unit__dept="P"))
    played = Event.objects.exclude(pk__in=past)
    assert played.filter(closed_as="cleared").count() >= 3
    assert not played.filter(kind="call", site="").exists()
    assert played.filter(area="F", mir__startswith="7").exists()
    assert played.filter(origin="ALARM").exists()

    person = Actor.of(people.get(username="dispatcher"))
    assert commands.run(person, commands.Submission("LT.3060.N")).status == 200
    call = commands.Submission("R", form={"LOC": "12345 BEACH", "TYPE": "BURG"})
    number = commands.run(person, call).body["event"]["number"]
    play(10)
    assert Area.objects.get(name="N").operator == person.user
    assert Event.objects.filter(pk=number, area="N", state="queued").exists()


def test_the_generated_history_obeys_the_rules_of_the_room(db, settings):
    settings.DEMO_DAYS = 20
    load_demo()
    now, events = timezone.now(), Event.objects.order_by("number")
    assert len(events) > 800 and all(
        e.opened_at <= e.routed_at <= e.closed_at <= now for e in events
    )
    jobs = list(Assignment.objects.select_related("unit").order_by("unit", "dispatched_at"))
    assert all(
        j.unit.logged_on_at <= j.dispatched_at <= j.ended_at <= j.unit.logged_off_at for j in jobs
    )
    assert all(a.unit != b.unit or a.ended_at <= b.dispatched_at for a, b in pairwise(jobs))

    person = Actor.of(User.objects.get(username="dispatcher"))
    for line in ("LT.3060.N", "LR.9Z.N.1"):
        assert commands.run(person, commands.Submission(line)).status == 200
    call = commands.Submission("R", form={"LOC": "12345 BEACH", "TYPE": "BURG"})
    number = commands.run(person, call).body["event"]["number"]
    assert int(number[3:]) == Event.objects.filter(number__startswith=number[:3]).count()
