"""Generated clearances for the demo's past. Nobody named in them exists."""

from datetime import date, timedelta
from itertools import islice
from random import Random
from typing import Any
from zoneinfo import ZoneInfo

from django.db import transaction
from django.utils import timezone

from addressing.imports.storing import analyze
from agency.models import Settings
from complaints.cases import actions, codes, counting, queries
from complaints.cases.models import Case, Figure
from complaints.models import Event
from demo.bulk import copy_rows

BATCH = 20_000
#: How many of the newest cases wait for the clerk.
WAITING = 6
OFFENCE_OF_MIR = codes.OFFENCE_OF_MIR | {"090": "200", "241": "13B", "242": "13B"}
#: By offense: where it happens, how it is done, and what is taken. A repeat is a weight.
HABITS = {
    "120": ("13 13 13 18 07 23 24 02 20", "TH TH ST SN", "01 01 01 02 11"),
    "220": ("05 24 21 52 19", "PR PR BG BG KI UL UL CU KE", "01 02 02 05 06 06 07 08 11"),
    "23B": ("13 18 54", "SN", "01 11"),
    "23C": ("08 12 07 17 24", "CO", "03 09 09 11"),
    "23F": ("13 13 18 20", "BG BG UL PR", "05 06 01 03 11"),
    "23G": ("13 18", "CU OT", "VP"),
    "23H": ("20 20 13 49 52", "UL CU UN", "BI BI 08 11"),
    "240": ("13 13 18 20", "HW KE UN TO", ""),
}
ANYWHERE = ("20 20 20 13 13 03 18 49", "", "")
WEAPONS = {"031": "12 12 11 20 30", "032": "40", "042": "12 20 20 30 30 40", "010": "12 20"}
#: The median dollars, where they are not 250.
WORTH = {"01": 140, "02": 900, "03": 70, "05": 600, "07": 550, "09": 30, "11": 90, "04": 7500}


class Story:
    """Fills in one case."""

    def __init__(self, random: Random, event: Event, zone: ZoneInfo, today: date) -> None:
        self.random, self.event, self.today = random, event, today
        self.case = queries.prefilled(event, zone)

    def pick(self, words: str) -> str:
        return self.random.choice(words.split() or [""])

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def later(self, mean_days: float) -> date | None:
        day = self.case.day + timedelta(days=int(self.random.expovariate(1 / mean_days)))
        return day if day <= self.today else None

    def person(self, role: str, age: int, **more: Any) -> None:
        word = "VÍCTIMA" if role == "V" and self.chance(0.02) else codes.ROLES[role].upper()
        name = f"{word} {self.random.randint(1000, 9999)}"
        self.case.people.append({"role": role, "name": name, "age": age, **more})

    def loss(self, category: str, chance_back: float) -> dict[str, Any]:
        value = 1 + int(WORTH.get(category, 250) * self.random.lognormvariate(0, 0.8))
        arrested = self.event.disposition != "C"
        found = self.case.day if arrested else self.chance(chance_back) and self.later(18)
        back = {"recovered": value, "recovered_on": found.isoformat()} if found else {}
        return {"value": value, **back}

    def tell(self) -> Case:
        case, event = self.case, self.event
        case.narrative = f"GENERATED FOR THE DEMO. {event.type_name.upper()} AT {event.place}."
        case.action = "REPORT TAKEN" if event.disposition == "C" else "SUSPECT CITED OR BOOKED"
        if code := OFFENCE_OF_MIR.get(event.mir):
            self.offence(code)
            self.outcome()
        actions.derive(case, event)
        return case

    def offence(self, code: str) -> None:
        case, random = self.case, self.random
        places, methods, goods = HABITS.get(code, ANYWHERE)
        done = code not in ("11A", "120", "220", "240") or self.chance(0.9)
        case.offences = [{"code": code, "stage": "C" if done else "A"}]
        case.location_type = case.location_type or self.pick(places)
        case.method = self.pick(methods)
        # A few are left incomplete, for the edit list.
        careless = (self.today - case.day).days < 60 and self.chance(0.04)
        if self.event.mir in WEAPONS and not careless:
            case.offences[0]["weapon"] = self.pick(WEAPONS[self.event.mir])
        if self.event.mir == "241":
            case.attributes = ["DV"]
        if code == "220":
            case.entry = "" if careless else "N" if case.method in ("UL", "KE") else "F"
            case.entry_point = "WI" if case.method == "BG" else self.pick("FD RD RD SL GA WI")
            case.time = None if self.chance(0.12) else case.time
            if case.entry == "F" and self.chance(0.2):
                case.offences.append({"code": "290", "stage": "C"})
        for _ in range(1 + (code in counting.AGAINST_PERSONS and self.chance(0.12))):
            self.person("V", random.randint(16, 85))
        if done and goods and not careless:
            taken = sorted({self.pick(goods) for _ in range(random.randint(1, 2))})
            case.property = [{"category": kind, **self.loss(kind, 0.07)} for kind in taken]
        if done and code == "240":
            vehicle = {
                "role": "S",
                "year": case.day.year - random.randint(1, 20),
                "make": self.pick("FORD HONDA TOYOTA KIA NISSAN"),
                "style": self.pick("4D 4D 4D 2D SU SU PK VN MC"),
                "colour": self.pick("WHITE BLACK SILVER RED BLUE"),
                "plate": f"DEMO{random.randint(100, 999)}",
            }
            case.vehicles = [vehicle | self.loss("04", 0.6)]

    def outcome(self) -> None:
        case = self.case
        if self.event.disposition != "C":
            case.cleared_on, kind = case.day, "A"
        elif self.chance(0.16):
            case.cleared_on, kind = self.later(25), self.pick("A A A E U")
        if not case.cleared_on:
            return
        age = self.random.randint(13, 17) if self.chance(0.15) else self.random.randint(18, 55)
        case.clearance = "J" if kind == "A" and age < counting.ADULT else kind
        if kind != "U":
            self.person("A" if kind == "A" else "S", age)


def load_cases(random: Random) -> None:
    """Clear the worklist in bulk, but for its newest few."""
    zone = Settings.current().zone
    today = timezone.localdate(timezone=zone)
    events = queries.waiting().order_by("case_number", "opened_at").distinct("case_number")
    read = ("case_number", "opened_at", "mir", "disposition", "nam", "susp", "loc", "location")
    events = events.only(*read, "area", "beat", "type", "type_name", "precedence", "parties")
    columns = [field.attname for field in Case._meta.concrete_fields]
    with transaction.atomic():
        due = events[: max(events.count() - WAITING, 0)].iterator()
        while cases := [Story(random, event, zone, today).tell() for event in islice(due, BATCH)]:
            copy_rows({Case: [{name: vars(case)[name] for name in columns} for case in cases]})
            actions.recount(cases)
        analyze(Figure)
