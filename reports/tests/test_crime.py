"""The returns and the crime reports, over stored cases."""

from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from random import Random
from zoneinfo import ZoneInfo

import pytest

from agency.models import Role, User
from complaints.cases import actions, codes, counting
from complaints.cases.models import Case
from reports.building.catalog import reports
from reports.building.scope import Scope
from reports.crime import change, returns
from reports.documents.parts import LINKS
from reports.models import Call

pytestmark = pytest.mark.django_db
ZONE = ZoneInfo("America/Los_Angeles")
MARCH = Scope(date(2025, 3, 1), date(2025, 3, 31), ZONE)
RETURNS = ("return-a", "property-supplement", "bcs", "edit-list")
CRIME = ("crime-by-district", "trends", "morning", "name-index")


def run(name, scope=MARCH, **changes):
    document = reports()[name].build(replace(scope, **changes))
    return {table.name: list(table.rows) for table in document.tables} | {"": document.summary}


def store(*cases):
    for serial, case in enumerate(cases, Case.objects.count() + 1):
        case.number, case.hour = f"25-{serial:06}", case.time and case.time.hour
    actions.recount(Case.objects.bulk_create(cases))


def burglary(day, **more):
    return Case(day=day, offences=[{"code": "220", "stage": "C"}], **more)


def calls(day, count, **more):
    at = datetime.combine(day, time(12), ZONE).astimezone(UTC)
    fixed = {"imported": True, "kind": "call", "received": at, "hour": 12, "weekday": 1}
    first = Call.objects.count()
    Call.objects.bulk_create(Call(number=first + n, day=day, **fixed, **more) for n in range(count))


def any_case(random):
    day = date(2025, 1, 1) + timedelta(days=random.randrange(120))

    def later():
        return day + timedelta(days=random.randrange(50))

    def loss():
        back = {"recovered": 20, "recovered_on": str(later())} if random.random() < 0.4 else {}
        return {"value": random.randrange(20, 300), **back}

    def some(make):
        return [make() for _ in range(random.randrange(3))]

    def code(table):
        return random.choice(list(table))

    listed = random.sample([*counting.HIERARCHY, "200", "64A", "290"], random.randint(1, 3))
    clearance = code(["", *codes.CLEARANCES])
    return Case(
        day=day,
        time=random.choice([None, time(3), time(14)]),
        rd=code("123"),
        location_type=code(["20", "19", *codes.LOCATIONS]),
        entry=code("FN"),
        offences=[{"code": c, "stage": code("CCA"), "weapon": code(codes.WEAPONS)} for c in listed],
        people=some(lambda: {"role": code("VVA"), "age": random.randrange(12, 24)}),
        vehicles=some(lambda: {"role": "S", "style": code(codes.STYLES), **loss()}),
        property=some(lambda: {"category": code(codes.PROPERTY), **loss()}),
        clearance=clearance,
        cleared_on=later() if clearance else None,
    )


def by_line(rows):
    return {row["line"]: row for row in rows}


@pytest.mark.parametrize("seed", range(3))
def test_lines_add_up_to_totals_and_the_returns_agree(seed):
    random = Random(seed)
    store(*(any_case(random) for _ in range(400)))
    lines, supplement = by_line(run("return-a")["offences"]), run("property-supplement")
    for measure in returns.OFFENCE_MEASURES:
        for head in "23457":
            under = [row[measure] for line, row in lines.items() if line[:-1] == head]
            assert lines[head][measure] == sum(under)
        assert lines[""][measure] == sum(lines[h][measure] for h in ("1a", "1b", *"234567")) > 0
    for row in lines.values():
        assert row["actual"] == row["reported"] - row["unfounded"]
        assert row["juvenile"] <= row["cleared"]
    classes, natures = by_line(supplement["by_offence"]), by_line(supplement["larcenies"])
    for ours, theirs in {"12": "1a", "20": "2", "30": "3", "50": "5", "60": "6", "70": "7"}.items():
        assert classes[ours]["actual"] == lines[theirs]["actual"]
    *types, whole = supplement["by_type"]
    assert whole["stolen"] == sum(row["stolen"] for row in types) == classes["77"]["stolen"]
    assert all(natures["80"][key] == classes["60"][key] for key in ("actual", "stolen"))

    ends = (date(2025, 1, 31), date(2025, 2, 28), MARCH.last)
    months = [run("bcs", first=last.replace(day=1), last=last) for last in ends]
    for at, row in enumerate(months[-1]["year_to_date"]):
        for measure in returns.OFFENCE_MEASURES:
            assert row[measure] == sum(month["month"][at][measure] for month in months)
    *districts, every = run("crime-by-district")["offences"]
    assert every["part_one"] == sum(row["part_one"] for row in districts)
    assert every["part_one"] == run("morning")["part_one"][-1]["month"] > 0


def test_a_figure_opens_to_exactly_its_cases(client):
    random = Random(9)
    store(*(any_case(random) for _ in range(100)))
    client.force_login(User.objects.create(username="m", serial="1", role=Role.MANAGER))
    totals = run("return-a")["offences"][-1], run("bcs")["property"][-1]
    for row in totals:
        assert len(row[LINKS]) >= 4
        for column, link in row[LINKS].items():
            assert client.get(link).context["total"].lstrip("$") == f"{row[column]:,}"
    listed = client.get(totals[0][LINKS]["unfounded"]).context["listed"]
    unfounded = Case.objects.filter(clearance="U", cleared_on__month=3).order_by("number")
    assert [row[0] for row in listed] == [c for c in unfounded if counting.highest(c.facts())]
    assert client.get("/cases/behind?line=9z").status_code == 404


def test_every_return_says_how_many_cases_stand_on_the_edit_list():
    cleared = {"clearance": "E", "cleared_on": MARCH.last}
    old = date(2024, 5, 1)
    store(burglary(MARCH.first), burglary(old, gaps="Mend.", **cleared), burglary(old, gaps="Old."))
    assert [row["problems"] for row in run("edit-list")["incomplete"]] == ["Mend."]
    for name in RETURNS:
        assert "The edit list has 1 case" in " ".join(run(name)[""])


def test_the_crime_reports_honour_filters_and_leave_out_unfounded_cases():
    people = [{"role": "V", "name": name} for name in ("ZED", "ÉBE", "ADA", "EVA")]
    store(
        burglary(MARCH.last, beat="01", rd="11", time=time(23), people=people, method="PR"),
        burglary(MARCH.last, beat="01", rd="11", clearance="U", cleared_on=date(2025, 6, 1)),
        burglary(MARCH.last, beat="02", rd="12", time=time(9)),
    )
    for filters, count in (({}, 2), ({"beat": ("01",)}, 1), ({"watch": ("EVE",)}, 1)):
        assert run("crime-by-district", filters=filters)["offences"][-1]["burglary"] == count
        assert run("morning", filters=filters)["part_one"][-1]["last_24_hours"] == count
        assert run("trends", filters=filters)["offences_by_offence"][0]["count"] == count
    assert run("crime-by-district")["detail_time"][-1]["mon"] == 2
    assert [row["name"] for row in run("name-index")["names"]] == ["ADA", "ÉBE", "EVA", "ZED"]
    for name in CRIME:
        assert "25-000001" not in str(run(name, filters={"dept": ("F",)}))


def test_the_last_24_hours_reach_into_the_day_before_when_the_clocks_go_forward():
    short = date(2025, 3, 9)
    eve = short - timedelta(days=1)
    store(burglary(eve, time=time(22, 59)), burglary(eve, time=time(23)), burglary(short))
    store(burglary(short + timedelta(days=1), time=time(0)), burglary(date(2025, 2, 9)))
    total = run("morning", last=short)["part_one"][-1]
    assert (total["last_24_hours"], total["month"], total["last_month"]) == (2, 3, 1)


def test_imported_calls_alone_give_districts_and_trends():
    monday = date(2025, 3, 3)
    for back in range(5):
        calls(monday - timedelta(weeks=back), 10 if back else 30, beat="A", type="459")
        calls(monday - timedelta(weeks=back), 10 if back else 14, beat="B", type="415")
        calls(monday - timedelta(weeks=back, days=1), 7, beat="B", type="415")
    day = Scope(monday, monday, ZONE)
    rows = run("trends", day)["calls_by_beat"]
    assert [(r["beat"], r["usual"], r["unusual"]) for r in rows] == [("A", 10, "Up"), ("B", 10, "")]
    first = run("crime-by-district", day)["calls"][0]
    assert (first["beat"], first["calls"], first["type_459"]) == ("A", 30, 30)
    total = run("morning", day)["calls"][-1]
    assert (total["last_24_hours"], total["last_year"], total["change"]) == (44, None, None)


def test_a_change_is_unusual_only_beyond_chance_and_the_usual_swing():
    assert change.unusual(60, [100, 100, 100])
    assert not change.unusual(70, [100, 100, 100])
    assert not change.unusual(160, [60, 100, 140])
    assert not change.unusual(4, [0, 0, 0])
    assert not change.unusual(100, [])
