"""The people and vehicles that an event lists, and their checks."""

from datetime import timedelta

import pytest
from django.utils import timezone

from agency.actors import Actor
from agency.models import JournalEntry
from complaints.models import Event
from dispatch.events.search import find_events
from dispatch.inquiries import answers
from dispatch.inquiries.switch import Verdict
from dispatch.models import Inquiry, Message, Unit
from dispatch.tests.replica import Replica
from dispatch.tests.room import NORTH, SOUTH, load

WARRANT = 'kind,number,street,name,reference,charge\nwarrant,950,TERN WAY,"SUBJECT, ONE",W-1,Arson'
SWITCH = Actor.system("switch")


@pytest.fixture
def slow_state(settings):
    """The test's transaction never commits, so no question is sent, and the test answers it."""
    settings.SWITCH_URL = "http://127.0.0.1:9/"


def state_says(hit):
    answers.record_verdict(actor=SWITCH, key=Inquiry.objects.last().pk, verdict=Verdict(hit, "X"))


def listed(room, event, who="N"):
    shown = room.show(event, who)
    return {one["id"]: one for one in shown["people"] + shown["vehicles"]}


def texts(room, event):
    return {key: one["text"] for key, one in listed(room, event).items()}


def test_they_are_added_changed_and_removed_and_an_id_is_never_used_again(room):
    event = room.call()
    room.do(
        "P1", "np..s.subject, one.3/4/1980..m.ADDRESS=12 N. Kelp.desc=Tall. AGE=? Limps.", event
    )
    room.do("P2", f"NV.{event['number']}.stolen.7ab 123.wa.2019.ford")
    assert texts(room, event) == {
        "P1": "SUSPECT SUBJECT, ONE; BORN 1980-03-04; SEX M; OF 12 N. KELP; TALL. AGE=? LIMPS.",
        "V1": "STOLEN 7AB 123; WA; 2019; FORD",
    }
    room.do("N", "NC..V1.ROLE=SUS.YEAR=.COLOR=red", event)
    room.do("N", "NX..P1", event)
    room.do("N", "NP.. W.DESC=ON THE PORCH", event)
    assert texts(room, event) == {
        "P2": "WITNESS ON THE PORCH",
        "V1": "SUSPECT 7AB 123; WA; FORD; RED",
    }


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("NP..COOK.SUBJECT, ONE", "ROLE MUST BE"),
        ("NP..NAME=SUBJECT, ONE", "ROLE MISSING"),
        ("NP..S", "SAY SOMETHING"),
        ("NP..S.MALE 20S, GRAY HOOD", "AFTER DESC="),
        ("NP..S.SUBJECT, ONE.02/30/1980", "NOT MM/DD/YYYY"),
        ("NP..S.SUBJECT.NAME=OTHER", "TWICE"),
        ("NP..S.PLATE=7AB", "HAS NO PLATE"),
        ("NP..S.DESC=" + "X" * 201, "OVER 200"),
        ("NV..S.7AB123", "ROLE MUST BE"),
        ("NC..P1.RED", "NAMES NO PARTICULAR"),
        ("NX..P9", "HAS NO P9"),
        ("NQ..P1", "LAST, FIRST"),
        ("NQ..V1", "WHOLE PLATE"),
    ],
)
def test_what_could_be_misfiled_or_give_a_false_miss_is_refused(room, line, cause):
    event = room.call()
    room.do("N", "NP..S.ONE SUBJECT", event)
    room.do("N", "NV..SU.7AB???", event)
    assert cause in room.refused("N", line, event)


def test_no_answer_never_reads_as_no_hit_and_nothing_hides_a_hit(room, slow_state):
    event = room.call()
    room.do("N", "NV..SU.7AB123", event)

    def reads():
        return listed(room, event)["V1"]["check"]["text"]

    room.do("N", "NQ..V1", event)
    assert reads() == "WAITING FOR THE STATE"
    Inquiry.objects.update(due_at=timezone.now() - timedelta(seconds=1))
    answers.record_silence(actor=SWITCH)
    assert reads() == "NO ANSWER: CHECK AGAIN"
    state_says(False)
    assert reads() == "NO HIT"
    room.do("P1", "NC..V1.PLATE=7AB124", event)
    assert reads() == "CHANGED SINCE ITS CHECK"
    room.do("N", "NQ..V1", event)
    state_says(True)
    assert reads() == "HIT"
    for _ in range(11):
        room.do("N", "NQ..V1", event)
    assert reads() == "HIT EARLIER; WAITING FOR THE STATE"
    assert "ONLY THEY REMOVE" in room.refused("P1", "NX..V1", event)


def test_a_hit_reaches_the_cars_on_the_call_and_only_police_read_it(fire):
    load("lists", WARRANT)
    event = fire.working("1A", DPT="C")
    fire.do("F", f"D.{event['twin']}.E1")
    boss = fire.hire("boss", "1", "manager")
    wall = fire.hire("wall", "2", "manager", wall=True)
    boards = [Replica(user) for user in (fire.users["P1"], fire.users["F"], boss, wall)]
    fire.do("P1", "NP..S.SUBJECT, ONE", event)
    fire.do("P1", "NP..V.SUBJECT, TWO", event)
    assert "PEOPLE" in fire.show(event)["alert"]
    assert Unit.objects.get(name="E1").changes[0]["text"] == "P1 SUSPECT SUBJECT, ONE"

    assert fire.do("S", "NQ.1A.P1")["hit"]
    assert {m.recipient for m in Message.objects.filter(urgent=True)} == {"S", "N", "1A"}
    fire.do("S", "NQ.1A.P2")
    assert [one["check"]["text"] for one in listed(fire, event).values()] == [
        "HIT",
        "STATE NOT CHECKED",
    ]
    assert "W-1" in str(fire.do("N", "NL", event)["lines"])
    assert JournalEntry.objects.filter(action="read_checks").count() == 1
    fire.refused("F", "NQ.E1.P1", status=403)
    for who in ("P1", "F"):
        assert len(fire.do(who, "NL", event)["lines"]) == 2
    for board, count in zip(boards, (2, 2, 0, 0), strict=True):
        board.follow()
        board.assert_current()
        for row in board.rows["event"].values():
            assert [one["check"] for one in row["people"]] == [None] * count
        assert count or "SUBJECT" not in str(board.rows)


def test_an_officer_lists_and_checks_only_on_the_units_own_event(room):
    event, other = room.working("1A"), room.call()
    room.hire("car", "81A", "officer")
    room.do("car", "NP.1A.W.SUBJECT, TWO")
    assert room.do("car", "NQ..P1", event)["event"]["people"][0]["check"]
    for line in ("NL.{}", "NP.{}.W.SUBJECT"):
        room.refused("car", line.format(other["number"]), status=403)


def test_a_listed_plate_meets_the_hot_list_whichever_came_first(room):
    before, after = room.call(), room.call(LOC=SOUTH)
    room.do("P1", "NV..SU.7HOT 777", before)
    room.do("N", "HL.V.7HOT777.GETAWAY")
    assert room.do("P1", "NV..SU.7H0T777", after)["lines"] == ["HIT"]
    room.do("N", "CA", after)
    room.do("N", "RO", after)
    for event in (before, after):
        shown = room.show(event)
        assert shown["alert"].startswith("HIT") and shown["hits"]


def test_both_sides_and_the_event_that_stays_get_them_and_a_late_answer_follows(fire, slow_state):
    stays, duplicate = fire.call(), fire.call()
    fire.do("P1", "NV..V.1AAA111", stays)
    twin = {"number": fire.do("N", "UP", stays, DPT="C")["event"]["twin"]}
    fire.do("F", "NP..PATIENT.AGE=70", twin)
    fire.do("P1", "NV..SU.2BBB222", duplicate)
    fire.do("N", "NQ..V1", duplicate)
    fire.do("N", f"DU.{stays['number']}", duplicate)
    state_says(True)
    assert list(listed(fire, stays)) == ["P1", "V1", "V2"]
    assert listed(fire, stays) == listed(fire, twin)
    assert listed(fire, stays)["V2"]["check"]["hit"]
    assert "DUPLICATE" in fire.refused("P1", "NP..W.SUBJECT", duplicate)


def test_search_finds_an_event_by_them_even_once_corrected_or_removed(room):
    event = room.call()
    room.do("P1", "NP..W.SUBJECT, ONE.PHONE=555-0142", event)
    room.do("P1", "NV..W.7AB123", event)
    room.do("P1", "NC..V1.PLATE=7AB124", event)
    room.do("P1", "NX..P1", event)
    found = [("one subject", "name"), ("5550142", "telephone"), ("7ab123", "plate"), ("7AB124", "")]
    for text, by in found:
        assert [one.number for one in find_events(text, by)] == [event["number"]]
        assert not find_events(text, by, callers=False)
    assert not find_events("7AB124", "name") and not find_events("plate")


def test_the_timeline_and_the_events_page_show_them_but_not_to_a_manager(room, client):
    event = room.call()
    for line in ("NP..S.SUBJECT, ONE", "NC..P1.AGE=30", "NQ..P1"):
        room.do("N", line, event)
    room.hire("boss", "1", "manager")
    room.hire("clerk", "9", "records")
    for who, sees, checks in (("CD", True, True), ("clerk", True, False), ("boss", False, False)):
        client.force_login(room.users[who])
        story = str(client.get(f"/api/v1/events/{event['number']}/timeline").json()["entries"])
        assert ("P1 AGE (BLANK) → 30" in story, "INQUIRY: NAME SUBJECT" in story) == (sees, checks)
        page = client.get(f"/events/{event['number']}").text
        assert ("SUBJECT, ONE; AGE 30" in page, "STATE NOT CHECKED" in page) == (sees, checks)
        assert sees or "SUBJECT" not in page + story


def test_a_telephone_report_gets_its_case_which_its_people_and_vehicles_fill(room, client):
    answer = room.do("P1", "RP.071", LOC=NORTH, TYPE="AUTO T", NAM="One Subject", SUSP="TALL")
    event = answer["event"]
    assert event["case_number"] in answer["message"] and not room.summary("N")
    assert (event["kind"], event["origin"], event["disposition"]) == ("no_unit", "PHONE", "C")
    room.do("P1", "NP..V.SUBJECT, ONE.AGE=40", event)
    room.do("P1", "NP..S.DESC=RED CAP", event)
    room.do("P1", "NV..ST.7AB123.WA.2019.FORD.F150.RED", event)
    client.force_login(room.hire("clerk", "9", "records"))
    page = client.get(f"/cases/{event['case_number']}/mask")
    first = page.context["form"].initial
    assert first["people"] == [{"role": "V", "name": "SUBJECT, ONE", "age": 40}, {"role": "S"}]
    assert first["vehicles"] == [
        {"role": "S", "year": 2019, "make": "FORD F150", "colour": "RED", "plate": "7AB123"}
    ]
    assert first["suspect"] == "TALL\nSUSPECT RED CAP"


@pytest.mark.parametrize(
    "form", [{"TYPE": "ROBB"}, {"TYPE": "LARC*"}, {"TYPE": "SMOKE"}, {"TYPE": "LARC", "DPT": "C"}]
)
def test_a_call_that_needs_help_is_no_telephone_report(fire, form):
    assert "ROUTE IT" in fire.refused("P1", "RP.065", LOC=NORTH, **form)
    assert not Event.objects.exists()


def test_a_writer_files_a_call_kept_for_calling_back_but_not_a_dispatchers(room):
    assert room.do("P1", "RP.065C", room.call("R.4.P1", TYPE="LARC"))["event"]["case_number"]
    assert "BELONGS TO AREA N" in room.refused("P1", "RP.065", room.call(TYPE="LARC"))
