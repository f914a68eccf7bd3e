import json
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.test import Client
from django.utils import timezone

from agency.actors import Actor
from agency.models import ApiToken
from agency.people.actions import issue_token
from complaints.models import Event, Remark
from dispatch.models import Receipt
from dispatch.tasks import purge_receipts
from dispatch.tests.room import NORTH, Room

CALL = {"LOC": NORTH, "TYPE": "SUSP"}


def client_of(user):
    secret = issue_token(actor=Actor.system("test"), token=ApiToken(user=user)).subject
    return Client(headers={"Authorization": f"Bearer {secret}"})


def post(client, body, path="/api/v1/commands", **headers):
    text = body if isinstance(body, str) else json.dumps(body)
    return client.post(path, text, content_type="application/json", headers=headers)


def test_a_retry_makes_one_call_and_one_remark_and_gets_the_first_answer(room):
    client = client_of(room.users["P1"])
    body = {"command": "R", "form": CALL | {"RE": "ONCE"}}
    first, again = (post(client, body, **{"Idempotency-Key": "a"}).json() for _ in range(2))
    assert first == again
    for _ in range(2):
        room.do("N", "UP", first["event"], id="b", RE="ALSO ONCE")
    assert (Event.objects.count(), Remark.objects.count()) == (1, 2)


def test_a_refusal_is_repeated_even_after_its_cause_has_gone(room):
    event = room.call()
    room.refused("N", "D..1A1", event, id="a")
    room.units("1A1")
    room.refused("N", "D..1A1", event, id="a")


def test_an_id_belongs_to_one_user_and_one_command(room):
    room.call(id="a")
    assert "USED FOR ANOTHER COMMAND" in room.refused("P1", "R", id="a", **CALL, RE="NEW TEXT")
    assert room.call(who="P2", id="a")["number"].endswith("000002")


def test_receipts_are_kept_thirty_days(room):
    for key, days in (("old", 31), ("young", 29)):
        room.call(id=key)
        Receipt.objects.filter(key=key).update(at=timezone.now() - timedelta(days=days))
    purge_receipts()
    assert [receipt.key for receipt in Receipt.objects.all()] == ["young"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("{", "not JSON"),
        ([], "dictionary"),
        ({}, "command"),
        ({"command": 5}, "command"),
        ({"command": "B\0"}, "NUL"),
        ({"command": "B" * 601}, "600"),
        ({"command": "B", "key": "F1"}, "key"),
        ({"command": "UP", "event": "0001"}, "full event number"),
        ({"command": "R", "form": {"COLOUR": "RED"}}, "no field COLOUR"),
        ({"command": "R", "form": {"LOC": 5}}, "LOC must be text"),
        ({"command": "R", "form": {"RE": "X" * 4001}}, "4000"),
        ("[" * 50 + "]" * 50, "nested"),
        ({"command": "R", "form": {"RE": "X" * 300_000}}, "256 KB"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_malformed_body_is_a_400_that_names_the_cause(room, body, cause):
    answer = post(client_of(room.users["P1"]), body)
    assert answer.status_code == 400
    assert cause in answer.json()["message"]


def test_no_token_a_revoked_token_and_a_disabled_user_are_all_401(room):
    assert post(Client(), {"command": "B"}).status_code == 401
    revoked, disabled = client_of(room.users["P1"]), client_of(room.users["P2"])
    ApiToken.objects.filter(user=room.users["P1"]).update(revoked_at=timezone.now())
    room.users["P2"].is_active = False
    room.users["P2"].save()
    assert [post(c, {"command": "B"}).status_code for c in (revoked, disabled)] == [401, 401]


def test_a_session_without_its_csrf_token_cannot_send(room):
    client = Client(enforce_csrf_checks=True)
    client.force_login(room.users["P1"])
    assert post(client, {"command": "R", "form": CALL}).status_code == 403
    assert not Event.objects.exists()


def test_the_form_check_gives_area_duplicates_and_earlier_events(room):
    room.do("N", "CA", room.call())
    open_one = room.call()
    answer = post(client_of(room.users["P2"]), {"form": CALL}, "/api/v1/calls/check").json()
    assert (answer["area"], answer["duplicates"], answer["prior"]) == ("N", [open_one["number"]], 2)


def test_the_schema_describes_the_commands_route(room):
    schema = client_of(room.users["P1"]).get("/api/v1/schema?format=json").json()
    assert {"200", "409"} <= set(schema["paths"]["/api/v1/commands"]["post"]["responses"])


def test_hot_commands_keep_their_query_counts(room, django_assert_max_num_queries):
    room.units("1A1")
    room.call()
    # Each count includes the test's own savepoint and its release.
    for most, who, line, form in [
        (19, "P1", "R.2.N", CALL | {"RE": "TEXT"}),
        (14, "N", "Q", {}),
        (15, "N", "D.2.1A1", {}),
        (12, "N", "A.1A1", {}),
        (20, "N", "C.1A1.051C", {}),
    ]:
        with django_assert_max_num_queries(most):
            room.do(who, line, id=line, **form)


def test_racing_positions_get_gapless_numbers_and_one_unit_goes_once(transactional_db):
    room = Room()
    room.units("1A1")

    def at_once(jobs):
        def run(job):
            try:
                return job()
            finally:
                connection.close()

        with ThreadPoolExecutor(8) as pool:
            return list(pool.map(run, jobs))

    events = at_once([lambda n=n: room.call(id=f"call {n // 2}") for n in range(32)])
    numbers = sorted({event["number"] for event in events})
    assert [int(number[3:]) for number in numbers] == list(range(1, 17))
    sent = at_once([lambda n=n: room.send("S", f"D.{n}.1A1").status for n in numbers])
    assert sorted(sent) == [200] + [409] * 15
