"""Random commands from several positions never break the rules of the room."""

import os
from collections import Counter

from django.db import transaction
from django.utils import timezone

from agency.models import JournalEntry
from complaints.models import Event
from dispatch.models import Assignment, Unit
from dispatch.recommendation.choosing import recommend
from dispatch.scheduled.models import ScheduledCall
from dispatch.scheduled.opening import open_due_calls
from dispatch.tests.replica import Replica
from dispatch.tests.room import NORTH, SOUTH, STAFF, load
from dispatch.tests.walk import invariant, rule, walk

UNITS = ("1A1", "1A2", "1A3")
COMPANIES = ("E1", "E2")
#: The departments that each type and each DPT call for.
NEEDS = {"SUSP": "P", "ROBB*": "P", "FIRE V": "F", "FIRE S": "PF", "ACC I": "PF"}
GIVEN = {"P": "P", "F": "F", "C": "PF"}
MOVES = (
    *("PE.{event}.{unit}", "X.{unit}.{other}", "H.{event}.{unit}", "H.{event}", "PA.{event}.S"),
    *("CE.{event}.052C.01", "CH.{event}.TAC", "N.{event}.7HOT777", "BU.{unit}.{other}"),
    *("RO.{event}", "CR.{unit}.9{other}"),
)
ON_A_CALL = (
    *("SG.{unit}", "SG.{unit}.290 KELP", "TR.{unit}.JAIL.100", "N.{unit}.TEXT"),
    *("BU.{unit}.{other}", "X.{unit}.{other}", "CR.{unit}.7{other}"),
)
ASIDE = ("BO.VAN 8LOOK88, GETAWAY", "BX.{key}", "TW.{event}", "HI.1A1", "PN.ROAD CLOSED")
MUST_SUCCEED = {
    *("R", "D", "C", "F", "M", "DU", "RO", "UP", "AD", "LO", "AL", "RD", "EM", "AK", "EO", "UL"),
    *("TS", "HL", "HX", "N", "SG", "TR", "TA", "BU", "PE", "X", "H", "PA", "CE", "CH", "CR", "TK"),
    *("SC", "BO", "TW", "HI", "PN", "NP", "NV"),
}
anyone = sorted(STAFF)
radio = ["N", "S", "CD"]
unit = UNITS + COMPANIES
pick = range(4)
places = [NORTH, SOUTH, "THE JETTY"]
edits = [{"RE": "A"}, {"WPN": "A"}, {"LOC": "A"}, {"LOC": NORTH}, *({"DPT": d} for d in "PFC")]


def crew(chance):
    return ".".join(chance.sample(unit, chance.randint(1, 3)))


def new_form(chance):
    return {
        "LOC": chance.choice(places),
        "TYPE": chance.choice(sorted(NEEDS)),
        "RE": chance.choice(["", "TEXT", "PLATE 7HOT777"]),
        "DPT": chance.choice(["", *"PFC"]),
    }


def test_random_commands_hold_the_rules(room):
    room.units(*UNITS)
    load("areas", "area,kind,dept,beats\nF,radio,F,21 22 23")
    load("runcards", "box,first,second\n21,E1,E2")
    load("tows", "name,telephone\nHook,555-0101")
    room.do("CD", "LT.703.F")
    for name in COMPANIES:
        room.do("CD", f"LR.{name}.F.8{name}")
    room.hire("F", "801", "dispatcher", dept="F")
    room.set(officers_take_calls=True)
    for name in unit:
        room.hire(name, f"8{name}", "officer")
    boss = room.hire("boss", "1", "manager")
    done = Counter()

    class Machine:
        def __init__(self):
            self.savepoint = transaction.savepoint()
            self.boards = [Replica(room.users["N"]), Replica(boss), Replica(room.users["F"])]
            self.numbers, self.cases, self.sent = [], {}, []
            self.needs, self.in_trouble, self.hot = [], set(), False
            # Most rules need an event, so each run starts with a police call and a combined one.
            for dept in "PC":
                self.send("P1", "R", LOC=NORTH, TYPE="SUSP", DPT=dept)
            for board in self.boards:
                board.assert_current()

        def teardown(self):
            transaction.savepoint_rollback(self.savepoint)

        def event(self, index):
            return self.numbers[-1 - index % len(self.numbers)] if self.numbers else "00-000000"

        def busy(self):
            jobs = self.boards[0].rows["assignment"].values()
            return sorted(job["unit"] for job in jobs if not job["ended_at"])

        def send(self, who, line, on=None, **form):
            call = (who, line, on and {"number": on}), {"id": str(len(self.sent)), **form}
            answer = room.send(*call[0], **call[1])
            self.sent.append((call, answer))
            if answer.status != 200:
                assert not JournalEntry.objects.filter(seq__gt=self.boards[0].seq).exists()
                return
            done[line.split(".")[0]] += 1
            self.follow()
            return answer.body

        def follow(self):
            self.numbers = list(Event.objects.order_by("pk").values_list("pk", flat=True))
            for board in self.boards:
                board.follow()

        def need(self, answer, depts, *, or_marked=False):
            """These departments must now have an open event for the answer's call."""
            if answer:
                event = answer["event"]
                self.needs.append((event["duplicate_of"] or event["number"], depts, or_marked))

        @rule(
            who=anyone,
            how=["R", "R.1.F", "R.0.S", "R.3.N", "R.2.P2"],
            form=new_form,
        )
        def take_call(self, who, how, form):
            self.need_of_new(self.send(who, how, **form), form)

        def need_of_new(self, answer, form):
            if form["DPT"]:
                self.need(answer, GIVEN[form["DPT"]])
            else:
                self.need(answer, NEEDS[form["TYPE"]], or_marked=True)

        @rule(who=anyone, index=pick, form=new_form)
        def second_caller(self, who, index, form):
            answer = self.send(who, f"DU.{self.event(index)}", **form)
            self.need(answer, GIVEN.get(form["DPT"]) or NEEDS[form["TYPE"]])

        @rule(index=pick, code=sorted(NEEDS), how=["UP", "R"])
        def retype(self, index, code, how):
            was = Event.objects.get(pk=self.event(index)).type
            answer = self.send("CD", how, self.event(index), TYPE=code)
            if code.rstrip("*") != was:
                self.need(answer, NEEDS[code])

        @rule(weight=2, who=radio, name=unit, how=["EM", "AK", "EO"])
        def emergency(self, who, name, how):
            name = name if how == "EM" else min(self.in_trouble, default=name)
            on_duty = name in self.boards[0].rows["unit"]
            answer = self.send(who, f"{how}.{name}")
            if how == "EM" and on_duty:
                assert answer
                self.in_trouble.add(name)
                found = Unit.objects.get(name=name, logged_off_at=None)
                on = found.open_assignment
                sendable = found.help_event or (on and on.event.kind != "admin" and on.event)
                assert sendable and (sendable.is_open or on)
            if answer and how == "EO":
                self.in_trouble.remove(name)

        @rule(name=unit, how=["UL.{}.{}", "TS.{}.7HOT777.{}"], place=places)
        def move(self, name, how, place):
            if self.send("CD", how.format(name, place)) and name in self.in_trouble:
                [best, *_] = Unit.objects.get(name=name, logged_off_at=None).last_known
                assert best["loc"] == place

        @rule(weight=5, who=radio, index=pick, name=unit, other=unit, how=MOVES)
        def rearrange(self, who, index, name, other, how):
            before = self.boards[0].rows["unit"].get(name, {})
            answer = self.send(who, how.format(event=self.event(index), unit=name, other=other))
            if before.get("in_trouble") or before.get("status") == "transporting":
                assert not (answer and how.startswith(("PE", "X")))

        @rule(weight=3, when=busy, who=radio, index=pick, other=unit, how=ON_A_CALL)
        def go_on(self, who, index, other, how):
            name = self.busy()[index % len(self.busy())]
            self.send(who, how.format(unit=name, other=other))
            if how.startswith("TR") and index % 2:
                self.send(who, f"TA.{name}.112.5")

        @rule(who=radio, name=unit)
        def hold(self, who, name):
            waiting = [n for n, e in self.boards[0].rows["event"].items() if e["state"] == "queued"]
            self.send(who, f"H.{min(waiting, default='')}.{name}")

        @rule(index=pick, area=["N", "S"])
        def pass_on(self, index, area):
            self.send("CD", f"PA.{self.event(index)}.{area}")

        @rule(form=new_form)
        def schedule(self, form):
            before = len(self.numbers)
            if not self.send("P1", "SC.+30", **form):
                return
            assert len(self.numbers) == before
            ScheduledCall.objects.filter(pk=ScheduledCall.objects.latest("id").pk).update(
                due_at=timezone.now()
            )
            for _ in range(2):
                open_due_calls()
            self.follow()
            assert 1 <= len(self.numbers) - before <= 2
            depts = GIVEN.get(form["DPT"]) or NEEDS[form["TYPE"]]
            self.needs.append((self.numbers[before], depts, not form["DPT"]))

        @rule(name=unit, index=pick)
        def take_from_the_car(self, name, index):
            if answer := self.send(name, f"TK.{self.event(index)}"):
                assert answer["event"]["units"] == [name]
                assert Event.objects.get(pk=self.event(index)).is_fire == (name in COMPANIES)

        @rule()
        def hot_list(self):
            if self.send("CD", "HX.V.7HOT777" if self.hot else "HL.V.7HOT777.GETAWAY"):
                self.hot = not self.hot
            self.list_parties(self.event(len(self.sent)), len(self.sent))

        def list_parties(self, number, turn):
            self.send("P1", f"NP.{number}.VICTIM.SUBJECT, ONE")
            self.send("P1", f"NV.{number}.SUSPECT.7HOT777")
            self.send("CD", ("NC.{}.V1.COLOR=RED", "NQ.{}.V1", "NX.{}.V1")[turn % 3].format(number))
            assert "SUBJECT" not in str(self.boards[1].rows)

        @invariant
        def both_sides_list_the_same_people_and_vehicles(self):
            events = self.boards[0].rows["event"]
            for event in events.values():
                twin = events.get(event["twin"], event)
                assert (twin["people"], twin["vehicles"]) == (event["people"], event["vehicles"])

        @rule(who=radio, index=pick, how=ASIDE)
        def aside(self, who, index, how):
            key = min(self.boards[0].rows["lookout"], default=0)
            self.send(who, how.format(key=key, event=self.event(index)))

        @rule(who=anyone, index=pick, form=edits, how=["UP", "UP.0", "R.1.S", "Q"])
        def edit(self, who, index, form, how):
            self.send(who, how, self.event(index), **form)

        @rule(who=radio, index=pick, how=["CA", "IN", "DU.{}"])
        def close(self, who, index, how):
            if how == "IN" and index % 2:
                how = "RP.062"
            before = Event.objects.select_related("area").get(pk=self.event(index))
            answer = self.send(who, how.format(self.event(index + 1)), self.event(index))
            if how == "DU.{}" and before.area.dept:
                self.need(answer, before.dept if before.twin_id else before.area.dept)

        @rule(index=pick)
        def reopen(self, index):
            self.send("CD", f"RO.{self.event(index)}")

        @rule(index=pick, level=["", "1", "3"])
        def alarm(self, index, level):
            self.send("CD", f"AL.{self.event(index)}.{level}")

        @rule(weight=2, who=radio, index=pick, units=crew)
        def dispatch(self, who, index, units):
            self.send(who, f"D.{self.event(index)}.{units}")

        @rule(who=radio, units=crew, form=new_form, how=["D..", "RD."])
        def on_view(self, who, units, form, how):
            self.need_of_new(self.send(who, how + units, **form), form)

        @rule(who=radio, name=unit, how=["A", "E", "T", "O", "AV", "F", "M"])
        def report(self, who, name, how):
            self.send(who, f"{how}.{name}")

        @rule(weight=3, when=busy, who=radio, index=pick, how=["F.{}", "M.{}", "C.{}.051C"])
        def work(self, who, index, how):
            self.send(who, how.format(self.busy()[index % len(self.busy())]))

        @rule(who=radio, name=unit, code=["", "X", "051C", "244I", "330A.01"])
        def clear(self, who, name, code):
            self.send(who, f"C.{name}.{code}")

        @rule(name=unit, how=["AD.{}.931", "AD.{}.990.X", "LO.{}", "LR.{}.S.1"])
        def duty(self, name, how):
            if self.send("CD", how.format(name)) and how == "LO.{}":
                self.in_trouble.discard(name)

        @rule(who=["N", "S"], on=[False, True, True])
        def seat(self, who, on):
            self.send(who, f"LT.{STAFF[who][0]}.{who}" if on else f"LO.{who}")

        @rule(index=pick)
        def retry(self, index):
            if self.sent:
                (args, more), first = self.sent[index % len(self.sent)]
                assert room.send(*args, **more) == first
                assert not JournalEntry.objects.filter(seq__gt=self.boards[0].seq).exists()

        @invariant
        def old_snapshot_plus_changes_is_a_fresh_snapshot(self):
            # Each board is read afresh in its turn, which takes most of this test's time.
            self.boards[len(self.sent) % len(self.boards)].assert_current()

        @invariant
        def a_need_for_help_is_never_dropped(self):
            while self.needs:
                number, depts, or_marked = self.needs.pop()
                event = Event.objects.get(pk=number)
                sides = [side for side in (event, event.twin) if side and side.is_open]
                reached = {e.area.dept or ("F" if e.dept == "F" else "P") for e in sides}
                if or_marked:
                    reached.add(event.unnotified)
                assert reached >= set(depts), self.sent[-1]

        @invariant
        def a_unit_is_in_trouble_until_it_is_ended_and_is_never_recommended(self):
            for board in self.boards:
                marked = {name for name, row in board.rows["unit"].items() if row["in_trouble"]}
                assert marked == self.in_trouble
            for event in Event.objects.filter(closed_at=None)[: 2 if self.in_trouble else 0]:
                offered = recommend(event)
                names = {one.unit.name for one in (*offered.units, *offered.others)}
                assert names.isdisjoint(self.in_trouble)

        @invariant
        def a_hot_plate_is_marked_and_only_police_read_why(self):
            police, *others = (board.rows for board in self.boards)
            named = {r["event"] for r in police["remark"].values() if "7HOT777" in r["text"]}
            assert all(bool(police["event"][number]["hits"]) == self.hot for number in named)
            assert "GETAWAY" not in str(others)

        @invariant
        def units_and_events_agree(self):
            open_ = list(Assignment.objects.filter(ended_at=None))
            busy = [assignment.unit_name for assignment in open_]
            assert len(busy) == len(set(busy))
            dispatched = Event.objects.filter(state="dispatched").values_list("pk", flat=True)
            assert {assignment.event_id for assignment in open_} == set(dispatched)
            units = self.boards[0].rows["unit"]
            assert all(units[name]["status"] != "available" for name in busy)

        @invariant
        def only_a_waiting_event_is_held_and_only_for_a_unit_on_duty(self):
            rows = self.boards[0].rows
            for event in rows["event"].values():
                if event["held_for"]:
                    assert event["state"] != "dispatched" and event["held_for"] in rows["unit"]

        @invariant
        def numbers_are_gapless_and_a_case_number_never_changes(self):
            events = dict(Event.objects.order_by("pk").values_list("pk", "case_number"))
            assert [int(number[3:]) for number in events] == list(range(1, len(events) + 1))
            cases = {number: case for number, case in events.items() if case}
            assert sorted(int(case[3:]) for case in cases.values()) == [*range(1, len(cases) + 1)]
            assert self.cases.items() <= cases.items()
            self.cases = cases

    runs = int(os.environ.get("CADWEB_WALKS", 6))
    walk(Machine, runs=runs, steps=100, missing=lambda: MUST_SUCCEED - set(done))
