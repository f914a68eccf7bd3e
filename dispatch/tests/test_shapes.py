"""What the server sends is what its schema and its docs say, member for member."""

import json
import re
from pathlib import Path
from typing import get_args

import jsonschema
import pytest
from django.test import Client

from agency.alerts.actions import raise_alert
from agency.journal import writing
from agency.web.shapes import members_of
from dispatch.audience import SEEN_BY, Audience
from dispatch.live import frames
from dispatch.live.shapes import Board, Change, Heartbeat, Snapshot
from dispatch.mobile.queries import field_view

DOCS = Path(__file__).parents[2] / "docs/api.md"
RELEASED = "Answer Event EventRow FieldView Location Reference Snapshot UnitRow Verb"
RELEASED_CHOICES = "ClosedAsEnum KindEnum StateEnum StatusEnum"
STATES = {kind: get_args(rows)[1] for kind, rows in members_of(Board).items()}


def strict(schema):
    """OpenAPI 3.0 as JSON Schema, with no room for an undeclared member."""
    if isinstance(schema, list):
        return [strict(one) for one in schema]
    if not isinstance(schema, dict):
        return schema
    schema = {key: strict(value) for key, value in schema.items()}
    if "properties" in schema:
        schema["additionalProperties"] = False
    return {"anyOf": [{"type": "null"}, schema]} if schema.pop("nullable", False) else schema


def client_of(user):
    client = Client()
    client.force_login(user)
    return client


@pytest.fixture
def check(room):
    served = client_of(room.users["CD"]).get("/api/v1/schema?format=json").json()
    components = strict(served["components"])
    assert {*RELEASED.split(), *RELEASED_CHOICES.split()} <= components["schemas"].keys()

    def check(name, sent):
        schema = {"$ref": f"#/components/schemas/{name}", "components": components}
        jsonschema.Draft7Validator(schema).validate(json.loads(sent))
        return json.loads(sent)

    return check


def test_answers_and_frames_have_just_the_members_that_the_schema_declares(fire, check):
    room = fire
    room.hire("car", "81A", "officer")
    room.hire("boss", "900", "manager")
    event = room.working("1A", "2A", RE="TWO MEN", NAM="A CALLER")
    room.do("N", "UP", event, WPN="KNIFE")
    with writing(room.actor("CD")):
        raise_alert("A TEST")

    def send(who, command, **more):
        body = {"command": command, **more}
        sent = client_of(room.users[who]).post("/api/v1/commands", body, "application/json")
        return check("Answer", sent.content)

    for who, line in [("car", "A.1A"), ("car", "RC.1A"), ("N", "UL.2A.290 KELP")]:
        assert send(who, line)["ok"]
    assert send("car", "EM")["ok"] and send("N", "MS.1A.CALL IN")["ok"]
    assert send("N", "BO.RED PICKUP 8LOOK88")["ok"]
    assert send("N", "ES")["events"] and send("N", "US")["units"]
    assert all(send(who, f"EN.{event['number']}")["event"] for who in ("P1", "N", "CD"))
    stale = {"event": event["number"], "version": event["version"], "form": {"WPN": "BAT"}}
    assert send("N", "UP", **stale)["conflicts"]

    view = check("FieldView", frames.field(field_view(room.actor("car"))))
    assert view["changes"] and view["messages"] and view["unit"]["last_known"]
    check("FieldView", client_of(room.users["car"]).get("/api/v1/field").content)
    check("Snapshot", client_of(room.users["boss"]).get("/api/v1/board").content)
    kinds = set()
    for who in ("CD", "P1", "F", "boss"):
        audience = Audience.of(room.actor(who))
        [whole] = frames.catch_up(audience, None)[1]
        kinds |= {kind for kind, rows in check("Snapshot", whole)["rows"].items() if rows}
        for change in frames.catch_up(audience, 0)[1]:
            check("Change", change)
    assert kinds == set(SEEN_BY)

    heartbeat = check("Heartbeat", frames.heartbeat(1))
    for wrong in (heartbeat | {"more": 1}, {"type": "beat"}):
        with pytest.raises(jsonschema.ValidationError):
            check("Heartbeat", json.dumps(wrong))


@pytest.mark.parametrize(
    ("name", "shape"),
    [*STATES.items(), ("snapshot", Snapshot), ("change", Change), ("beat", Heartbeat)],
)
def test_the_docs_list_each_member_of_a_row_or_frame(name, shape):
    # A row's line has its key before its members, and a frame's has its meaning after them.
    lines = re.findall(rf"^\| `{name}` \| (.*) \| (.*) \|$", DOCS.read_text(), re.MULTILINE)
    [(first, second)] = lines
    cell = second if name in STATES else f"`type` {first}"
    while re.search(r"\([^()]*\)", cell):
        cell = re.sub(r"\([^()]*\)", "", cell)
    assert set(re.findall(r"`(\w+)`", cell)) == set(members_of(shape))
