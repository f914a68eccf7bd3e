"""The one filter of who sees what."""

import pytest
from django.apps import apps

from agency.actors import Actor
from agency.models import Role, Tracked, User
from dispatch.audience import SEEN_BY, Audience

CALL = {"form": {"LOC": "1 MAIN", "NAM": "PAT DOE"}, "location": {}}


@pytest.mark.parametrize("role", Role.values)
def test_nobody_sees_a_kind_of_row_that_has_no_rule(role):
    audience = Audience(role, "")
    assert not audience.sees("diary", {"text": "x"})
    assert audience.rows([{"kind": "diary", "key": "1", "state": None}]) == []


def test_each_kind_of_live_row_has_a_rule():
    live = [model for model in apps.get_models() if issubclass(model, Tracked) and model.live]
    assert {model.kind_name() for model in live} <= set(SEEN_BY)


@pytest.mark.parametrize("role", Role.values)
def test_a_wall_display_sees_no_caller_narrative_or_alert_whatever_its_role(role):
    audience = Audience.of(Actor.of(User(role=role, wall=True)))
    assert audience.shown("event", CALL)["form"] == {"LOC": "1 MAIN", "NAM": ""}
    assert not audience.sees("remark", {}) and not audience.sees("alert", {})
    assert not audience.sees("message", {"police_only": True})
    assert audience.sees("unit", {})
