"""Every route and every verb, as every role and as nobody."""

import pytest
from django.test import Client

from cadweb.tests.routes import ANYONE, NOBODY, OPEN_TO, SIGNED_IN, D, O, S, W, roles_for, routes
from dispatch.language import VERBS
from dispatch.tests.conftest import room

__all__ = ["room"]

VERB_TABLE = [
    ({W, D, S}, "HI B CN R Q CA DU IN CK LT LO S ES US P PF VF RF"),
    ({W, D, S, O}, "N EN ER UP MS RM ML ? TD DR"),
    ({D, S, O}, "SG TR TA EM UL OV QN QV QG QA TS AD E A I T O AV C M"),
    ({D, S}, "BU PE X H PA CE CH CR RO AK EO AL HL HX REC BT LW LR D RD F"),
    ({D, S, O}, "BO"),
    ({D, S}, "BX TW"),
    ({W, D, S}, "SC SX PN PX"),
    ({W, D, S}, "RP"),
    ({W, D, S, O}, "NP NV NC NX NL"),
    ({D, S, O}, "NQ"),
    ({S}, "AA"),
    ({O}, "RC OK SN TK"),
]


@pytest.fixture
def people(room):
    """One of each role. The operators hold areas, and the officer's unit is on the event."""
    room.working("1A")
    seated = {W: "P1", D: "N", S: "CD"}
    for role in SIGNED_IN - set(seated):
        room.hire(role, "81A" if role == O else role[:3].upper(), role)
    return {role: room.users[seated.get(role, role)] for role in SIGNED_IN}


def is_let_in(response):
    assert response.status_code < 500
    to_the_door = response.get("Location", "").startswith(("/sign-in?", "/admin/login/"))
    return response.status_code not in (401, 403) and not to_the_door


def test_the_table_knows_every_route_and_no_other():
    assert [name for name in routes() if roles_for(name) is None] == []
    assert set(OPEN_TO) - set(routes()) == set()


def test_each_route_lets_in_its_roles_and_no_others(room, people):
    paths, wrong = routes(room.summary("N")[0]), []
    for role in sorted(ANYONE):
        client = Client()
        # Signing out gives up the user's area, so it goes last.
        for name, path in sorted(paths.items(), key=lambda route: route[0] == "sign-out"):
            if role != NOBODY and "_auth_user_id" not in client.session:
                client.force_login(people[role])
            body = {"data": {"command": "?"}, "content_type": "application/json"}
            answers = [client.get(path), client.post(path, **body)]
            let_in = any(is_let_in(a) for a in answers if a.status_code != 405)
            # The admin site refuses even an admin some acts, such as deleting a user.
            if let_in != (role in roles_for(name)) and (let_in or name in OPEN_TO):
                wrong.append((name, role, [answer.status_code for answer in answers]))
    assert not wrong, "\n".join(map(str, wrong))


def test_fire_staff_reach_no_police_case_by_page_or_report(room, client):
    client.force_login(room.hire("chief", "9", "manager", dept="F"))
    offered = {report["name"] for report in client.get("/api/v1/reports").json()}
    assert "workload" in offered and offered.isdisjoint({"name-index", "return-a", "trends"})
    assert not is_let_in(client.get("/cases/26-000001"))


def test_each_verb_is_open_to_its_roles_and_no_others(people):
    table = {verb: roles for roles, verbs in VERB_TABLE for verb in verbs.split()}
    assert set(table) == {verb.name for verb in VERBS.values()}
    for role, user in people.items():
        client = Client()
        client.force_login(user)
        for spelling, verb in VERBS.items():
            # More fields than any verb takes, so that few of them do anything.
            body = {"command": spelling + ".1A" * 9}
            answer = client.post("/api/v1/commands", body, "application/json")
            assert (answer.status_code != 403) == (role in table[verb.name]), (spelling, role)
