"""The ways of naming and numbering that the invented town lacks."""

import pytest

from addressing.tests.town import load, street, streets, table
from addressing.verification import verify
from agency.errors import BadInput

pytestmark = pytest.mark.django_db


def load_named(folder, *names):
    """Parallel streets of the 100 block, all crossed by ZED RD."""
    rows = [street(name, 100, (0, y), (0.2, y)) for y, name in enumerate(names)]
    load(folder, "streets", streets(*rows, street("Zed Rd", 100, (0.1, -1), (0.1, 50))))


def test_a_direction_left_out_is_treated_alike_at_a_number_and_a_corner(tmp_path):
    rows = streets(
        street("Church St", 500, (9, 9), (9, 9.2)),
        street("N Church St", 100, (0, 0), (0, 0.4)),
        street("N Church St", 200, (0, 0.4), (0, 0.6)),
        street("S Church St", 100, (0, 0), (0, -0.4)),
        street("W Grubb St", 100, (0, 0.2), (-0.2, 0.2)),
        street("Bow Dr", 100, (0, 0.3), (0.2, 0), (0, -0.3)),
    )
    load(tmp_path, "streets", rows)
    for text, only in (("210 {}", "210 N CHURCH ST"), ("{} & Grubb", "N CHURCH ST & W GRUBB ST")):
        assert verify(text.format("Church")).label == only
        for other_street in ("Church St", "S Church"):
            location = verify(text.format(other_street))
            assert (location.status, location.suggestions[0]) == ("invalid", only)
    assert verify("110 Church").status == verify("Church & Bow").status == "ambiguous"


def test_a_whole_name_verifies_and_its_directed_namesakes_are_offered(tmp_path):
    load_named(tmp_path, "E St", "E St NW")
    location = verify("112 E St")
    assert (location.label, location.suggestions) == ("112 E ST", ("112 E ST NW",))


@pytest.mark.parametrize("other", ["First", "Frost"])
def test_an_abbreviated_name_that_may_be_a_slip_for_another_street_is_not_chosen(tmp_path, other):
    load_named(tmp_path, "Forest St", f"{other} St", "Center St")
    load(tmp_path, "streets", streets(street(f"{other} St", 300, (5, 5), (5.2, 5))))
    for text in ("112 {} St", "{} & Zed"):
        choices = {verify(text.format(name)).label for name in ("Forest", other)}
        location = verify(text.format("Frst"))
        assert (location.status, set(location.suggestions)) == ("ambiguous", choices)
    assert verify("312 Frst St").status == "invalid"
    assert verify("112 Ctr St").label == "112 CENTER ST"


SPELLINGS = {
    "STATE ROUTE 9": "SR 9, state hwy 9, RT 9, ST RT 9",
    "US HWY 9W": "US 9W, route 9w",
    "US 17": "US HWY 17, US ROUTE 17",
    "US HWY 17 BUS": "US 17 BUSINESS, hwy 17 bus",
    "OLD US HWY 17": "old US 17, OLD HWY 17",
    "I 95": "I-95, I95, interstate 95",
    "CO RD 14": "CR 14, county road 14",
    "CR 15": "county rd 15",
    "COUNTY ROAD F": "CR F, CO RD F",
    "FM 1960": "FM1960, farm to market 1960",
    "CALLE DEL SOL": "CLL DEL SOL, del sol",
    "CAM REAL": "camino real",
    "AVENIDA PICO": "ave pico, pico",
    "W 400 S": "west 400 south, 400 S",
    "38 1/2 ST": "38½ St",
    "K ST NE": "K St N.E., K ST NE Washington DC",
}


def test_routes_grids_and_spanish_names_answer_to_their_spellings(tmp_path):
    load_named(tmp_path, *SPELLINGS)
    for label, spellings in SPELLINGS.items():
        for spelling in (label, *spellings.split(", ")):
            assert verify(f"112 {spelling}").label == f"112 {label}", spelling
        assert verify(f"{label} & Zed").label == f"{label} & ZED RD"
    assert {verify(f"112 {name}").status for name in ("US 14", "CR 9", "I 17")} == {"invalid"}


def test_a_number_that_is_not_one_whole_number_is_named_and_never_verifies(tmp_path):
    load(
        tmp_path, "addresses", table("number street", *((n, "31 Ave") for n in (12, 14, 37, 3712)))
    )
    for text, number, offered in (
        ("37-12 31 Ave", "37-12", (3712,)),
        ("37-12/31 AVE/--/APT --/DPT P/RD --/", "37-12", (3712,)),
        ("12 - 14 31 Ave", "12 - 14", (12, 14)),
        ("n88w16783 31 Ave", "N88W16783", ()),
        ("12 1/4 31 Ave", "12 1/4", (12,)),
    ):
        location = verify(text)
        assert location.message == f"HOUSE NUMBER {number} IS NOT ONE WHOLE NUMBER"
        assert location.suggestions == tuple(f"{n} 31ST AVE" for n in offered)
    assert verify("3,712 31 Ave").label == "3712 31ST AVE"


@pytest.mark.parametrize(
    ("kind", "header", "row", "cause"),
    [
        ("addresses", "number street", ("37-12", "Elm"), "number: '37-12' is not one whole"),
        ("addresses", "number street", ("N88W16783", "Elm"), "grid"),
        ("addresses", "AddNum_Pre Add_Number St_Name", ("N", 12, "Elm"), "'N' would be lost"),
        ("streets", "street L_From L_To", ("Elm", "37-01", "37-99"), "left_from: .* hyphenated"),
    ],
)
def test_such_a_number_in_a_file_is_a_bad_row(tmp_path, kind, header, row, cause):
    with pytest.raises(BadInput, match=cause):
        load(tmp_path, kind, table(header, row))


def test_a_nena_range_with_a_prefix_is_left_out(tmp_path):
    header = "St_Name AdNumPre_L FromAddr_L ToAddr_L FromAddr_R ToAddr_R"
    report = load(tmp_path, "streets", table(header, ("Elm", "N", 1, 99, 2, 98)))
    assert report.warnings == ["Left out 1 ranges with letters or hyphens in them."]
    assert (verify("4 Elm").status, verify("5 Elm").status) == ("verified", "invalid")


def test_a_floor_or_room_is_the_apartment_of_a_row_with_no_unit(tmp_path):
    rows = [(1, "Elm", *rest) for rest in (("", 2, ""), ("", 3, 301), ("4A", 4, ""), ("Rear",))]
    load(tmp_path, "addresses", table("Add_Number St_Name Unit Floor Room", *rows))
    for typed, apt in (("2nd floor", "FL2"), ("Rm 301", "301"), ("#4A", "4A"), ("rear", "REAR")):
        location = verify(f"1 Elm {typed}")
        assert (location.apt, location.message) == (apt, "")
