"""A verified place is the place that was meant."""

import pytest
from django.utils import timezone

from addressing.imports import addresses as address_import
from addressing.imports import streets as street_import
from addressing.lists.actions import place
from addressing.lists.models import Element
from addressing.models import Address
from addressing.tests.town import box, load, street, streets, table
from addressing.verification import complete, locate, verify
from agency.actors import Actor
from agency.errors import BadInput
from agency.journal import writing
from agency.tables import open_table

pytestmark = pytest.mark.django_db

ASHBY = {"town": "Ashby", "zip": "11111", "beat": "A"}
BEXLEY = {"town": "Bexley", "zip": "22222", "beat": "B"}


@pytest.fixture
def geofile(tmp_path):
    def add(*segments, points=(), kind="addresses", header="number street lon lat", **options):
        if segments:
            return load(tmp_path, "streets", streets(*segments), **options)
        return load(tmp_path, kind, table(header, *points), **options)

    return add


def at(x, y):
    return round(-90 + x / 100, 6), round(30 + y / 100, 6)


def elm(x, low=100, **values):
    """About 190 m long. One unit of x is about 960 m."""
    return street("Elm St", low, (x, 0), (x + 0.2, 0), **values)


def beats(*texts):
    return [found.beat if (found := locate(text)).verified else found.status for text in texts]


def test_no_word_that_may_mean_another_place_is_dropped(geofile):
    geofile(
        street("Fern St NW", 100, (0, 0), (0.2, 0)),
        street("Fern St NE", 900, (5, 0), (5.2, 0)),
        street("8th St NW", 100, (0.1, -0.1), (0.1, 0.1)),
        street("Casa Rd", 100, (0, 1), (0.2, 1)),
        street("Casa Blanca Rd", 500, (0, 2), (0.2, 2)),
    )
    geofile(points=[("Depot", 110, "Casa Rd")], kind="places", header="name number street")
    doubtful = """
        8th & Fern St & Owl Rd NE|8th & Fern St near Owl Rd GA|8th & Fern, Owl Rd|8th & Fern Knob
        /8TH/FERN KNOB/|8th & Fern Space Center|1BL Fern Knob|110 Fern St, NE 11111
        110 Fern St, NE Ashby|110 Fern St, North East|110 Fern St, Apt 4, NE|110 Fern St #4, NE
        110 Fern St #4 NE|110 Fern St (NE)|110 Fern St, Ashby, NE|110 Fern St, Ashby, SE
        110/FERN ST/NE|110/FERN ST/X/NE/APT 4|110 Casa Rd Estates Ct|110 Casa, Ct 11111
        110 Casa La 11111|110 Casa, Blanca|110 Casa Trailer Park Rd|110 Casa, Loop|110 Casa, CO
        110 Casa (across the river)|110 Casa, behind the school|Depot, 110 Casa Knob|Depot (north)
    """
    texts = [text for line in doubtful.strip().splitlines() for text in line.strip().split("|")]
    assert [text for text in texts if locate(text).verified] == []
    harmless = """
        110 Fern St, NW|110 Fern St #4, NW|110/FERN ST/NW|110 Fern St (Apt 4)
        110 Fern (near 8th St NW)|110 Casa Apt 4 & 5
        110 Fern St NW, Omaha, NE 68102|110 Casa Rd, Hartford, CT|110 Casa Rd Two Forks MT 59001
        110 Casa Rd, West Haven|110 Casa Rd, St Paul|110 Casa Apt 4 E|110 Casa, Apt 4 Ely
        110 Casa #4 upstairs|8th & Fern Apt 4|Depot, 110 Casa Rd, Ashby|110 Casa CA 92648
    """
    texts = [text for line in harmless.strip().splitlines() for text in line.strip().split("|")]
    assert [text for text in texts if not locate(text).verified] == []
    assert locate("Depot, 110 Casa Apt 4").apt == "4"


def test_a_town_s_address_points_hide_only_its_own_ranges(geofile):
    geofile(elm(0, **ASHBY), elm(9, **BEXLEY))
    for town in ("Ashby", "", "Postville"):
        point = (110, "Elm St", *at(0.02, -0.01), town)
        geofile(points=[point], header="number street lon lat town", replace=True)
        assert beats("110 Elm", "110 Elm, Bexley", "110 Elm 11111") == ["ambiguous", "B", "A"]
        assert beats("112 Elm, Bexley", "112 Elm, Ashby") == ["B", "ambiguous"]


def test_with_no_towns_a_street_stays_covered_where_it_runs_on_into_another_zip_code(geofile):
    geofile(elm(0, zip="11111"), elm(0.2, 200, zip="11112"), elm(9, 300, zip="22222", beat="B"))
    geofile(points=[(190, "Elm St")], header="number street")
    assert beats("192 Elm", "210 Elm", "310 Elm") == ["invalid", "invalid", "B"]


def test_type_ahead_offers_the_ranges_of_a_town_with_no_points(geofile):
    geofile(elm(0, **ASHBY), elm(9, **BEXLEY))
    geofile(points=[(110, "Elm St", "Ashby")], header="number street town")
    assert [(found.text, found.hint) for found in complete("112 el")] == [("112 ELM ST", "BEXLEY")]


def test_a_point_does_not_hide_an_unnamed_stretch_where_the_numbers_start_again(geofile):
    geofile(elm(0), elm(9))
    geofile(points=[(110, "Elm St", *at(0.02, -0.01))])
    assert beats("110 Elm", "112 Elm") == ["ambiguous", "invalid"]


@pytest.mark.parametrize(
    ("x", "values"), [(0.03, {"town": "Bexley"}), (0.03, {"zip": "22222"}), (0.22, {})]
)
def test_one_number_in_two_towns_or_zip_codes_or_100_m_apart_is_two_places(geofile, x, values):
    geofile(elm(0, **ASHBY))
    geofile(street("Elm St", 100, (x, 0.02), (x + 0.2, 0.02), **ASHBY | values | {"beat": "B"}))
    for text in ("150 Elm", "1BL Elm"):
        assert sorted(beats(*locate(text).suggestions)) == ["A", "B"]


def test_an_address_outside_every_range_is_not_put_on_one_of_two_stretches(geofile):
    geofile(elm(0, ranges=(101, 149, 100, 148)), elm(9, ranges=(101, 151, 100, 150)))
    geofile(points=[(160, "Elm St")], header="number street")
    assert locate("160 Elm").status == "ambiguous"


def test_a_second_town_s_file_leaves_the_first_town_s_addresses(geofile):
    for point in ((110, "Elm St", *at(0, 0), "Ashby"), (110, "Elm St", *at(0.1, 0), "Bexley")):
        geofile(points=[point], header="number street lon lat town")
    for x in (0, 9):
        geofile(points=[(5, "Oak St", *at(x, 0))])
    assert beats("110 Elm", "5 Oak") == ["ambiguous"] * 2


def test_a_block_that_only_address_points_show_may_be_in_two_towns(geofile):
    rows = [(110, "Elm St", "Ashby"), (150, "Elm St", "Bexley")]
    geofile(points=rows, header="number street town")
    assert locate("1BL Elm").suggestions == ("100 BLOCK ELM ST, ASHBY", "100 BLOCK ELM ST, BEXLEY")


def test_a_slip_in_a_town_s_name_does_not_choose_the_twin_with_no_town(geofile):
    geofile(elm(0, **ASHBY), elm(9, beat="B"))
    assert beats("110 Elm, Ashbee", "110 Elm 11112", "110 Elm, Ashby") == ["ambiguous"] * 2 + ["A"]


def test_a_town_does_not_choose_a_street_that_could_only_be_offered(geofile):
    geofile(
        street("Forest St", 100, (0, 0), (0.2, 0), **ASHBY),
        street("Frost St", 100, (9, 0), (9.2, 0), **BEXLEY),
    )
    assert beats("110 Frst St, Bexley") == ["ambiguous"]


def test_a_choice_in_another_town_shows_it(geofile):
    geofile(elm(0, **ASHBY), elm(9, 200, **BEXLEY))
    geofile(points=[("Depot", 250, "Elm St")], kind="places", header="name number street")
    for text in ("250 Elm St, Ashby", "250 Elmm St, Ashby", "250 Elm Ct, Ashby"):
        assert locate(text).suggestions == ("250 ELM ST, BEXLEY",)
    assert locate("Depot, 250 Elm St, Ashby").suggestions == ("DEPOT, 250 ELM ST, BEXLEY",)
    assert beats("DEPOT, 250 ELM ST, BEXLEY") == ["B"]


def test_a_place_is_not_put_at_its_address_s_namesake(geofile):
    geofile(elm(0, **ASHBY), elm(9, **BEXLEY), elm(0.2, 200, **ASHBY))
    geofile(
        points=[(110, "Elm St", "Ashby"), (110, "Elm St", "Bexley")], header="number street town"
    )
    geofile(points=[(210, "Elm St")], header="number street")
    rows = [("Depot", 150, "Elm St"), ("Mill", 210, "Elm St", *at(9, 0))]
    geofile(points=rows, kind="places", header="name number street lon lat")
    assert sorted(beats(*locate("Depot").suggestions)) == ["A", "B"]
    assert {locate(text).lon > -89.95 for text in locate("Mill").suggestions} == {True, False}


def test_a_leading_zero_makes_another_house_where_a_street_has_both_kinds(geofile):
    rows = [("0140", "Elm St", "A"), ("140", "Elm St", "B"), ("0850", "Elm St", "A")]
    rows += [("0140", "Oak St", "P"), ("1200", "Oak St", "P")]
    for _ in range(2):
        geofile(points=rows, header="number street beat")
    assert beats("0140 Elm", "140 Elm", "850 Elm", "00140 Elm") == [
        "A",
        "B",
        "invalid",
        "ambiguous",
    ]
    assert locate("850 Elm").suggestions[0] == locate("0850/ELM").label == "0850 ELM ST"
    assert {locate(f"{number} Oak").label for number in ("140", "0140")} == {"140 OAK ST"}


def test_ranges_and_blocks_keep_their_leading_zero(geofile):
    geofile(elm(0, beat="B"), elm(-0.2, beat="A", ranges=("0199", "0101", "0198", "0100")))
    assert beats("0140 Elm", "140 Elm", "0100 block Elm", "1BL Elm") == ["A", "B", "A", "B"]


def test_an_apartment_with_its_own_point_is_at_that_point_and_in_its_district(geofile):
    rows = [(50, "Elm St", *at(x, 0), apt) for x, apt in ((0, ""), (0.35, "9"), (0.9, "20"))]
    geofile(points=rows, header="number street lon lat apt")
    zones = [("A", box(-1, -1, 0.2, 1)), ("B", box(0.2, -1, 1, 1))]
    geofile(points=zones, kind="zones", header="beat geometry")
    for apt, x in (("9", 0.35), ("20", 0.9)):
        found = locate(f"50 Elm #{apt}")
        assert (found.lon, found.lat, found.beat) == (*at(x, 0), "B")


def test_a_point_far_from_the_geofile_is_a_bad_row(geofile):
    good, (lon, lat) = (110, "Elm St", *at(0, 0)), at(0.1, 0)
    far = [(112, "Elm St", lat, lon), (114, "Elm St", -lon, lat), (116, "Elm St", lon, lat + 1.5)]
    for _ in ("alone", "beside its street"):
        with pytest.raises(BadInput, match=r"(?s)Row 3, lat.*swapped.*Row 4.*Row 5"):
            geofile(points=[good, *far], replace=True)
        geofile(elm(0))
    with pytest.raises(BadInput, match="Row 2"):
        geofile(points=[(n, "Elm St", -lon, lat) for n in range(100, 120)], skip_bad_rows=True)
    assert geofile(points=[good, *far], skip_bad_rows=True).counts["bad"] == 3
    assert list(Address.objects.values_list("number", flat=True)) == [110]
    with pytest.raises(BadInput, match="Row 2"):
        geofile(points=[("Pond", -lon, lat)], kind="places", header="name lon lat")
    with pytest.raises(BadInput, match="Row 3, geometry"):
        geofile(elm(0), elm(18000))


def test_a_village_far_out_in_the_county_is_no_mistake(geofile):
    geofile(elm(0))
    geofile(points=[(n, "Far Rd", *at(150, n / 10)) for n in range(1, 6)])
    assert locate("3 Far Rd").verified


def test_rows_stored_without_these_checks_do_not_verify_wrongly(geofile):
    geofile(elm(0))
    geofile(points=[(110, "Elm St", *at(0, 0)), *((5, "Oak St", *at(x, 0)) for x in (0, 0.4))])
    Address.objects.filter(number=110).update(lon=30, lat=-89)
    assert locate("110 Elm").lon == pytest.approx(-90, abs=0.002)
    assert locate("5 Oak").status == "ambiguous"


@pytest.mark.parametrize("module", [address_import, street_import])
def test_a_row_s_digest_leaves_out_its_padding_and_its_place_in_the_file(tmp_path, module):
    header = "number street left_from left_to geometry"
    rows = [(n, "Elm St", n, n, "LINESTRING (-90 30, -90 30.1)") for n in ("140", "0140")]
    (path := tmp_path / "rows.csv").write_text(table(header, *rows))
    [facts] = {repr(module.read(row)) for row in open_table(path, module.FIELDS)}
    assert facts.endswith(("use='', zones={})", "speed=None, not_understood=())"))


def flag(text):
    element = Element(kind="gun", name="OWNER", review_on="2099-01-01")
    place(element, text, locate(text))
    with writing(Actor.system("test")):
        element.changed_at = timezone.now()
        element.save()


def flagged(*texts):
    return ["G" in verify(text).flags for text in texts]


def test_an_entry_made_while_twins_passed_for_one_place_flags_at_both(geofile):
    geofile(elm(0, **ASHBY))
    geofile(points=[(140, "Oak St", *at(0, 1))])
    flag("110 Elm")
    flag("140 Oak")
    geofile(elm(0.44, **BEXLEY))
    geofile(points=[("0140", "Oak St", *at(0.4, 1)), (140, "Oak St", *at(0, 1))])
    assert flagged("110 Elm, Ashby", "110 Elm, Bexley", "140 Oak", "0140 Oak") == [True] * 4


def test_an_entry_made_at_one_twin_does_not_flag_the_other_however_near(geofile):
    geofile(elm(0, **ASHBY), street("Elm St", 100, (0, 0.02), (0.2, 0.02), **BEXLEY))
    geofile(points=[("0140", "Oak St"), (140, "Oak St")], header="number street")
    flag("110 Elm, Ashby")
    flag("0140 Oak")
    assert flagged("110 Elm, Ashby", "110 Elm, Bexley", "0140 Oak", "140 Oak") == [True, False] * 2


def test_a_firm_comes_back_as_the_place(geofile):
    geofile(elm(0))
    for text, firm in (
        ("110/ELM/h.b.photo", "H.B.PHOTO"),
        ("110--/ELM--/Joe's\0 Bar & Grill--/APT 1/2/DPT P/RD --/", "JOE'S BAR & GRILL"),
        ("110/NOWHERE/H.B.PHOTO", "H.B.PHOTO"),
        ("110/ELM/-----/APT ----/", ""),
        ("110/ELM/APT 4", ""),
        ("/ELM/OAK/", ""),
    ):
        assert locate(text).place == firm
