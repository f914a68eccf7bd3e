"""A worked case for each counting rule, and for each reason to be on the edit list."""

from collections import Counter
from datetime import date

import pytest

from complaints.cases import codes, edits
from complaints.cases.counting import Facts, figures

MARCH, MAY = date(2026, 3, 31), date(2026, 5, 1)


def case(offences, *people, **more):
    """Offenses as "120/12 220?": a weapon follows a slash, and a question mark is an attempt."""
    rows = [
        {"code": word[:3], "stage": "A" if "?" in word else "C", "weapon": word.partition("/")[2]}
        for word in offences.split()
    ]
    return Facts(MARCH, offences=rows, people=people, **more)


def victim(*offences):
    return {"role": "V", "offences": list(offences)}


def arrestee(age, role="A"):
    return {"role": role, "age": age}


def car(style="4D", **more):
    return {"role": "S", "style": style, "value": 9000, **more}


def goods(category, value, **more):
    return {"category": category, "value": value, **more}


def scored(facts, measure="reported", day=MARCH, *, supplement=False):
    sums = Counter()
    for figure in figures(facts):
        if figure.day == day and (figure.line[0] in "PSNV") == supplement:
            sums[figure.line] += getattr(figure, measure)
    return {line: amount for line, amount in sums.items() if amount}


def test_only_the_highest_of_several_offences_counts():
    order = ["09A", "09B", "11B", "120/20", "13A/12", "220", "23C", "13B", "290"]
    lines = ["1a", "1b", "2a", "3b", "4a", "5b", "6", "4e", "other"]
    for at, line in enumerate(lines):
        assert scored(case(" ".join(reversed(order[at:])))) == {line: 1}


def test_an_offence_against_persons_counts_its_own_victims_and_a_robbery_counts_once():
    assert scored(case("09A 13A/12", victim("09A"), victim("09A"), victim("13A"))) == {"1a": 2}
    assert scored(case("120/40", victim(), victim(), victim())) == {"3d": 1}


def test_a_victim_of_two_kinds_of_rape_counts_once_and_an_attempt_on_another_apart():
    both = case("11A? 11B 11C", victim("11A", "11B", "11C"), victim("11A"))
    assert scored(both) == {"2a": 1, "2b": 1}


@pytest.mark.parametrize(("weapon", "letter"), [("14", "a"), ("20", "b"), ("95", "c"), ("99", "d")])
def test_robbery_and_assault_split_by_weapon(weapon, letter):
    assert scored(case(f"120/{weapon}")) == {f"3{letter}": 1}
    assert scored(case(f"13A/{weapon}")) == {f"4{letter}": 1}


def test_burglary_splits_by_entry_and_counts_each_storage_unit():
    assert scored(case("220", entry="F")) == {"5a": 1}
    assert scored(case("220?", entry="F")) == {"5c": 1}
    assert scored(case("220", entry="N", location_type="19", premises=4)) == {"5b": 4}
    assert scored(case("220", entry="N", location_type="14", premises=4)) == {"5b": 1}


def test_arson_and_trafficking_count_in_addition():
    assert scored(case("200 09A 220", victim("09A"))) == {"1a": 1, "arson": 1}
    held = case("64A 64B 11A", victim("64A", "11A"), victim("64A", "64B"))
    assert scored(held) == {"2a": 1, "64A": 2, "64B": 1}


def test_each_stolen_vehicle_counts_even_with_other_things_taken():
    theft = case("23F 240", vehicles=[car(), car(), car("PK"), car("MC"), car(role="U")])
    assert scored(theft) == {"7a": 2, "7b": 1, "7c": 1}
    laden = case("23F 240", vehicles=[car()], property=[goods("05", 800)])
    assert scored(laden, "stolen", supplement=True) == {"S70": 9800, "P04": 9000, "P05": 800}


def test_a_vehicle_taken_in_a_burglary_or_not_taken_at_all_does_not_outrank_it():
    assert scored(case("240 220", vehicles=[car()])) == {"5b": 1}
    assert scored(case("240? 23F")) == {"6": 1}
    assert scored(case("240?", vehicles=[car("TK")])) == {"7a": 1}


def test_an_unfounded_case_is_reported_and_taken_back_in_the_month_of_the_finding():
    at_once = case("23H", clearance="U", cleared_on=MARCH, property=[goods("01", 60)])
    assert scored(at_once) == scored(at_once, "unfounded") == {"6": 1}
    assert scored(at_once, "cleared") == scored(at_once, "stolen", supplement=True) == {}
    later = case("23H", clearance="U", cleared_on=MAY, property=[goods("01", 60)])
    assert (scored(later), scored(later, "unfounded")) == ({"6": 1}, {})
    assert scored(later, "unfounded", MAY) == {"6": 1}
    assert scored(later, "stolen", MAY, supplement=True) == {"P01": -60, "S62": -60, "N89": -60}


@pytest.mark.parametrize(
    ("clearance", "people", "juvenile"),
    [
        ("J", [arrestee(17), arrestee(None)], True),
        ("J", [arrestee(17), arrestee(18)], False),
        ("J", [], True),
        ("A", [arrestee(None)], False),
        ("J", [arrestee(15), arrestee(30, "S")], True),
        ("E", [arrestee(15, "S")], True),
    ],
)
def test_a_clearance_is_juvenile_only_when_no_adult_is_known(clearance, people, juvenile):
    cleared = case("13A/20", victim(), victim(), *people, clearance=clearance, cleared_on=MARCH)
    assert scored(cleared, "cleared") == {"4b": 2}
    assert scored(cleared, "juvenile") == ({"4b": 2} if juvenile else {})


def test_a_clearance_and_a_recovery_fall_in_their_own_month():
    found = car(recovered=7000, recovered_on=MAY.isoformat())
    theft = case("240", vehicles=[found], clearance="A", cleared_on=MAY)
    assert scored(theft, "cleared") == scored(theft, "recovered", supplement=True) == {}
    assert (scored(theft, day=MAY), scored(theft, "cleared", MAY)) == ({}, {"7a": 1})
    assert scored(theft, "recovered", MAY, supplement=True) == {"P04": 7000, "V90": 1}


@pytest.mark.parametrize(
    ("facts", "lines"),
    [
        (case("220", location_type="20", hour=5), "S51"),
        (case("220", location_type="20", hour=6), "S52"),
        (case("220", location_type="05", hour=18), "S54"),
        (case("220", location_type="05"), "S56"),
        (case("120", location_type="17"), "S32"),
        (case("120", location_type="18"), "S37"),
        (case("23A 23B", property=[goods("01", 49)]), "S63 N82"),
        (case("23F 23G", property=[goods("VP", 199)]), "S62 N85"),
        (case("23H", property=[goods("BI", 150), goods("11", 50)]), "S61 N86"),
        (case("23F 23H", property=[goods("VP", 50)]), "S62 N85"),
    ],
)
def test_the_supplement_splits_by_place_time_value_and_nature(facts, lines):
    assert scored(facts, supplement=True) == dict.fromkeys(lines.split(), 1)


@pytest.mark.parametrize(
    ("facts", "gap"),
    [
        (case("13B"), "no victim"),
        (case("13A", victim()), "no weapon"),
        (case("220", location_type="20"), "entry was forced"),
        (case("220?"), "type of location"),
        (case("240"), "no stolen vehicle"),
        (case("23C"), "nothing was stolen"),
        (case("23H", vehicles=[car()]), "no completed vehicle theft"),
        (case("23H?", property=[goods("01", 5)]), "only attempted"),
        (case("13A/40", victim(), property=[goods("01", 5)]), "a robbery?"),
        (case("23C", property=[{"category": "01"}]), "no value"),
        (case("290", clearance="A"), "no arrestee"),
        (case("290", arrestee(30)), "not cleared by arrest"),
        (case("290", arrestee(30), clearance="J"), "ages do not fit"),
        (case(""), "no offense"),
    ],
)
def test_an_incomplete_case_says_what_it_lacks(facts, gap):
    [found] = edits.gaps(facts, "051")
    assert gap in found


def test_a_code_is_taken_by_itself_its_name_or_enough_of_its_name():
    for text in ("13a", "Aggravated  assault", "agg", "13A Aggravated assault"):
        assert codes.fitting(codes.OFFENCES, text) == ["13A"]
    assert codes.fitting(codes.OFFENCES, "rape") == ["11A"]
    assert codes.fitting(codes.OFFENCES, "assault") == ["11C", "13A", "13B"]
    assert codes.fitting(codes.OFFENCES, "(*") == []
