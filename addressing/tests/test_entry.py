"""The ways in which a location may be typed."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from addressing.rules.names import parse_street
from addressing.rules.words import DIRECTIONS, TYPES
from addressing.verification import verify
from agency.actors import Actor
from agency.journal import writing
from agency.models import Settings

pytestmark = pytest.mark.usefixtures("town")


def verified(text, **options):
    location = verify(text, **options)
    assert location.status == "verified", (text, location)
    return location


@pytest.mark.parametrize(
    "text",
    [
        "4115-/HARBOR-----/-----/APT ----/DPT P/RD --/",
        "4115/HARBOR/A.B.C. RENTALS & SALES/APT --/DPT P/RD --/",
        "4115/harbor",
        "  4115   harbor  blvd. ",
        "4115, Harbor Boulevard",
        "4115 Harbor Blvd, Portside, LA 70010-1234, USA",
        "4115 Harbor Blvd Portside LA 70010",
        "4115 harbor portside",
        "4115 Harbor 70010",
        "4115 Shore Rd",
    ],
)
def test_case_padding_stops_firm_town_and_alias_do_not_change_the_address(text):
    location = verified(text)
    assert (location.label, location.apt, location.message) == ("4115 HARBOR BLVD", "", "")


@pytest.mark.parametrize(
    ("text", "apt"),
    [
        ("4115/HARBOR/---/APT 12B-/DPT P/RD --/", "12B"),
        ("4115 Harbor #12b", "12B"),
        ("4115 Harbor Blvd Apt. 12-B", "12B"),
        ("4115 Harbor, Unit 12B, Portside", "12B"),
        ("4115 Harbor Apt 12B Portside LA 70010", "12B"),
        ("4115 Harbor 12B", "12B"),
        ("4115 Harbor Bldg 3 Apt C", "3C"),
        ("110--/MILL/---/APT 1/2-/DPT P/RD --/", "1/2"),
        ("110 1/2 Mill", "1/2"),
        ("110½ Mill St", "1/2"),
        ("110 Mill #1/2", "1/2"),
    ],
)
def test_apartments_and_halves_are_read_in_every_form(text, apt):
    location = verified(text)
    assert (location.apt, location.message) == (apt, "")


@pytest.mark.parametrize(
    "text",
    [
        "41-BL/HARBOR/---/APT --/DPT P/RD --/",
        "41BL Harbor",
        "41XX Harbor",
        "4100 block of Harbor",
        "4100 blk Harbor Blvd",
    ],
)
def test_hundred_block_forms(text):
    location = verified(text)
    assert (location.kind, location.label) == ("block", "4100 BLOCK HARBOR BLVD")


@pytest.mark.parametrize(
    "text",
    [
        "-----/HARBOR--/MILL--/APT 9/DPT P/RD --/",
        "harbor & mill",
        "Harbor/Mill",
        "Harbor and Mill St",
        "harbor at mill",
        "corner of Shore Rd @ Mill",
    ],
)
def test_intersection_forms(text):
    location = verified(text)
    assert (location.label, location.apt, location.message) == ("HARBOR BLVD & MILL ST", "", "")


@pytest.mark.parametrize(
    ("label", "spellings"),
    [
        ("CASA DE LA PENA DR", "casa de la peña, CASADELAPENA, CASA DELA PENA DRIVE"),
        ("ST IVES RD", "saint ives, St. Ives Road, STIVES, SAINTIVES RD"),
        ("ODELL TPKE", "O'Dell, o\u2019dell turnpike, O DELL TPK"),
        ("NORTH POINT BLVD", "north point, N POINT BLVD, NORTHPOINT"),
        ("WEST ST", "west, west street"),
        ("W ST", "w, w street"),
        ("AVENUE N", "avenue n, AVE N"),
        ("N RIVER CIR E", "north river circle east, N RIVER, RIVER CIR"),
        ("US HWY 17", "U.S. Highway 17, US 17, hwy 17, US-17"),
        ("GREY GDNS E", "grey gardens east, GREY GDNS E"),
        ("LOCK AND DAM RD", "lock and dam, LOCK & DAM RD"),
        ("SPACE CENTER DR", "space center, SPACE CTR DR"),
    ],
)
def test_a_street_answers_to_each_of_its_spellings(label, spellings):
    for spelling in spellings.split(", "):
        assert verified(f"120 {spelling}").label == f"120 {label}"


@pytest.mark.parametrize("name", ["HARBOR-FR", "Harbor Frontage", "harbor frontage rd"])
def test_a_frontage_road_is_its_own_street(name):
    assert verified(f"4110 {name}").label == "4110 HARBOR-FR"
    assert verify("4110 HARBOR").status == "invalid"


def test_a_numbered_street_has_many_spellings_and_its_county_namesake_is_another():
    assert {verified(f"310 {name}").rd for name in ("7", "07", "7th", "Seventh St")} == {"CITY7"}
    assert {verified(f"310 {name}").rd for name in ("07CO", "7-CO", "SEVENTH-CO")} == {"CO7"}
    assert verified("310 21st").label == verified("310 twenty first").label


@pytest.mark.parametrize("text", ["7 & oak", "7/oak", "7 st and oak", "7th at oak"])
def test_a_number_before_a_cross_street_is_a_numbered_street(text):
    assert verified(text).label == "7TH ST & OAK ST"


def test_names_may_hold_the_words_that_join_streets():
    assert verified("lock and dam and n bay").label == "LOCK AND DAM RD & N BAY RD"
    assert verified("bait and tackle").place == "BAIT & TACKLE"


def test_digits_of_a_house_number_are_a_setting():
    assert verified("0 Mixed Way").kind == "range"
    agency = Settings.current()
    agency.min_number_digits, agency.max_number_digits = 3, 5
    with writing(Actor.system("test")):
        agency.save()
    assert verify("5 Quad Walk").message == "HOUSE NUMBER MUST HAVE 3 TO 5 DIGITS"
    assert verified("110 Mill").kind == "address"


def test_dpt_in_the_mask_line_wins_over_the_default():
    assert verified("4115/HARBOR/--/APT --/DPT F/RD --/", dept="P").dept == "F"
    assert verified("4115/HARBOR/--/APT --/DPT -/RD --/", dept="C").dept == "C"
    assert verify("4115/HARBOR/--/APT --/DPT X/RD --/").message == "DPT MUST BE P, F OR C"


def test_a_typed_rd_is_kept_only_where_the_geofile_has_no_answer():
    assert verify("1/NOWHERE/--/APT --/DPT P/RD 77/").rd == "77"
    assert verified("4115/HARBOR/--/APT --/DPT P/RD 77/").rd == "WEST"


def test_town_or_zip_chooses_between_like_addresses():
    assert verified("110 Church, Weston").town == verified("110 Church 70002").town == "WESTON"


@pytest.mark.parametrize(
    ("ending", "shown"),
    [(", Elsewhere", "PORTSIDE"), (" 99999", "70010"), (" Blvd Elsewhere LA 70010", "PORTSIDE")],
)
def test_a_town_or_zip_that_disagrees_is_ambiguous_and_the_choice_shows_how(ending, shown):
    location = verify(f"4115 Harbor{ending}")
    assert (location.status, location.suggestions) == ("ambiguous", (f"4115 HARBOR BLVD, {shown}",))


def test_a_town_is_passed_over_where_the_geofile_has_none():
    assert verified("110 Mill St, Elsewhere, LA 99999").label == "110 MILL ST"


def test_a_city_code_picks_a_joint_powers_city_for_a_fire_call():
    location = verified("4118 Harbor", dept="F", city="rv")
    assert (location.rd, location.fire_box, location.beat, location.city) == ("900", "90", "", "RV")
    assert verified("4118/HARBOR/--/APT --/DPT F/CITY RV/RD --/") == location
    assert verify("4118 Harbor", dept="F").status == "invalid"
    assert verify("4115 Harbor", dept="P", city="RV").message == "A CITY CODE NEEDS DPT F OR C"
    assert verify("4115 Harbor", dept="F", city="ZZ").message == "CITY CODE ZZ INVALID"


WORDS = ["OAK", "9", "NINTH", "CO", "FR", "SAINT", "POINT", "B", *DIRECTIONS, *list(TYPES)[::9]]


def test_a_label_reads_back_as_the_same_street():
    @settings(max_examples=500)
    @given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=4).map(" ".join))
    def check(text):
        name = parse_street(text)
        assert parse_street(name.label).key == name.key

    check()
