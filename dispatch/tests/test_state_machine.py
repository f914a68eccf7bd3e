"""Random commands from several positions never break the rules of the room."""

from collections import Counter

from django.db import transaction
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from agency.models import JournalEntry
from complaints.models import Event
from dispatch.models import Assignment
from dispatch.tests.replica import Replica
from dispatch.tests.room import NORTH, SOUTH, STAFF, load

UNITS = ("1A1", "1A2", "1A3")
COMPANIES = ("E1", "E2")
anyone = st.sampled_from(sorted(STAFF))
radio = st.sampled_from(["N", "S", "CD"])
unit = st.sampled_from(UNITS + COMPANIES)
crew = st.lists(unit, min_size=1, max_size=3).map(".".join)
pick = st.integers(0, 30)
new_form = st.fixed_dictionaries(
    {
        "LOC": st.sampled_from([NORTH, SOUTH, "THE JETTY"]),
        "TYPE": st.sampled_from(["SUSP", "ROBB*", "WEAPN"]),
        "RE": st.sampled_from(["", "TEXT"]),
        "DPT": st.sampled_from("PFC"),
    }
)
edits = st.dictionaries(
    st.sampled_from(["RE", "WPN", "LOC"]), st.sampled_from(["A", NORTH])
) | st.fixed_dictionaries({"DPT": st.sampled_from("PFC")})


def test_random_commands_hold_the_rules(room):
    room.units(*UNITS)
    load("areas", "area,kind,dept,beats\nF,radio,F,21 22 23")
    load("runcards", "box,first,second\n21,E1,E2")
    room.do("CD", "LT.703.F")
    for name in COMPANIES:
        room.do("CD", f"LR.{name}.F.8{name}")
    boss = room.hire("boss", "1", "manager")
    done = Counter()

    class Machine(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.savepoint = transaction.savepoint()
            self.boards = [Replica(room.users["N"]), Replica(boss)]
            self.numbers, self.cases, self.sent = [], {}, []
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
            event = answer.body["event"] or {}
            for number in (event.get("number"), event.get("twin")):
                if number and number not in self.numbers:
                    self.numbers.append(number)

        @rule(who=anyone, how=st.sampled_from(["R", "R.0.S", "R.3.N", "R.2.P2"]), form=new_form)
        def take_call(self, who, how, form):
            self.send(who, how, **form)

        @rule(who=anyone, index=pick, form=edits, how=st.sampled_from(["UP", "UP.0", "R.1.S", "Q"]))
        def edit(self, who, index, form, how):
            self.send(who, how, self.event(index), **form)

        @rule(who=radio, index=pick, how=st.sampled_from(["CA", "IN", "DU.{}"]))
        def close(self, who, index, how):
            self.send(who, how.format(self.event(index + 1)), self.event(index))

        @rule(index=pick)
        def reopen(self, index):
            self.send("CD", f"RO.{self.event(index)}")

        @rule(index=pick, level=st.sampled_from(["", "1", "3"]))
        def alarm(self, index, level):
            self.send("CD", f"AL.{self.event(index)}.{level}")

        @rule(who=radio, index=pick, units=crew)
        def dispatch(self, who, index, units):
            self.send(who, f"D.{self.event(index)}.{units}")

        @rule(who=radio, units=crew, form=new_form)
        def on_view(self, who, units, form):
            self.send(who, f"D..{units}", **form)

        @rule(who=radio, name=unit, how=st.sampled_from(["A", "E", "T", "O", "AV", "F", "M"]))
        def report(self, who, name, how):
            self.send(who, f"{how}.{name}")

        @precondition(lambda self: self.busy())
        @rule(who=radio, index=pick, how=st.sampled_from(["F.{}", "M.{}", "C.{}.051C"]))
        def work(self, who, index, how):
            self.send(who, how.format(self.busy()[index % len(self.busy())]))

        @rule(who=radio, name=unit, code=st.sampled_from(["", "X", "051C", "244I", "330A.01"]))
        def clear(self, who, name, code):
            self.send(who, f"C.{name}.{code}")

        @rule(name=unit, how=st.sampled_from(["AD.{}.931", "AD.{}.990.X", "LO.{}", "LR.{}.S.1"]))
        def duty(self, name, how):
            self.send("CD", how.format(name))

        @rule(who=st.sampled_from(["N", "S"]), on=st.booleans())
        def seat(self, who, on):
            self.send(who, f"LT.{STAFF[who][0]}.{who}" if on else f"LO.{who}")

        @rule(index=pick)
        def retry(self, index):
            if self.sent:
                (args, more), first = self.sent[index % len(self.sent)]
                assert room.send(*args, **more) == first
                assert not JournalEntry.objects.filter(seq__gt=self.boards[0].seq).exists()

        @invariant()
        def old_snapshot_plus_changes_is_a_fresh_snapshot(self):
            for board in self.boards:
                board.assert_current()

        @invariant()
        def units_and_events_agree(self):
            open_ = list(Assignment.objects.filter(ended_at=None))
            busy = [assignment.unit_name for assignment in open_]
            assert len(busy) == len(set(busy))
            dispatched = Event.objects.filter(state="dispatched").values_list("pk", flat=True)
            assert {assignment.event_id for assignment in open_} == set(dispatched)
            units = self.boards[0].rows["unit"]
            assert all(units[name]["status"] != "available" for name in busy)

        @invariant()
        def numbers_are_gapless_and_a_case_number_never_changes(self):
            events = dict(Event.objects.order_by("pk").values_list("pk", "case_number"))
            assert [int(number[3:]) for number in events] == list(range(1, len(events) + 1))
            cases = {number: case for number, case in events.items() if case}
            assert sorted(int(case[3:]) for case in cases.values()) == [*range(1, len(cases) + 1)]
            assert self.cases.items() <= cases.items()
            self.cases = cases

    run_state_machine_as_test(
        Machine,
        settings=settings(
            max_examples=14, stateful_step_count=40, suppress_health_check=list(HealthCheck)
        ),
    )
    assert {"R", "D", "C", "F", "M", "DU", "RO", "UP", "AD", "LO", "AL"} <= set(done)
