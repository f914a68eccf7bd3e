"""A flag is true: what a file says, and what becomes of an entry when the geofile changes."""

import io
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from addressing.actions.streets import rename_street
from addressing.lists import queries
from addressing.lists.actions import link_warrants
from addressing.lists.models import Element, ListRule
from addressing.models import Address, Street
from addressing.tasks import check_flags, check_lists
from addressing.verification import verify
from agency.errors import BadInput
from dispatch.tests.test_lists import SYSTEM, add, browser_of

HOUSES = "number,street,town\n" + "".join(f"{n},KELP AVE,Seaton\n" for n in (110, 120, 130, 140))
COURT = """Warrant No,Last Name,First Name,Address,City,Bond,Status
A-1,Subject,Ann,110 Kelp Ave,Seaton,"$2,000",Active
A-2,Subject,Bo,120 Kelp Ave,Seaton,500,QUASHED
A-3,Subject,Cy,130 Kelp Ave,Seaton,500,served
A-4,Subject,Di,140 Kelp Ave,Farley,500,Active
"""
WARRANTS = ("--set", "kind=warrant")


@pytest.fixture
def load(room, tmp_path):
    room.hire("clerk", "41", "records")

    def run(kind, text, *options):
        (file := tmp_path / "file.csv").write_text(text)
        call_command(
            "import", kind, str(file), *options, stdout=(said := io.StringIO()), stderr=said
        )
        return said.getvalue()

    return run


def flagged():
    return [n for n in (110, 120, 130, 140) if verify(f"{n} KELP").flags.strip("-")]


def worklist():
    return [element.address for element in queries.due_for_review(SYSTEM)]


def test_only_an_active_warrant_in_this_town_flags(load):
    load("addresses", HOUSES)
    load("lists", COURT, *WARRANTS)
    link_warrants()
    assert flagged() == [110]
    first = Element.objects.get(reference="A-1")
    assert (first.name, first.particulars) == ("Subject, Ann", {"bail": "$2,000"})


def test_where_the_geofile_has_no_towns_the_import_asks_which_is_ours(load):
    with pytest.raises(BadInput, match=r"FARLEY, SEATON.*--value town"):
        load("lists", COURT, *WARRANTS)
    load("lists", COURT, *WARRANTS, "--value", "town:Seaton=")
    link_warrants()
    assert flagged() == [110]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("kind,address,reference\nwarrant,110 KELP,A-1", "name: is empty"),
        ("kind,address,name,reference\nwarrant,110 KELP,ANN,-", "reference: is empty"),
        ("kind,name,reference,status\nwarrant,ANN,A-1,HOLD", "--value status:HOLD="),
        ("kind,name,reference,status,date served\nW,ANN,A-1,OPEN,2020-01-31", "was served"),
        ("kind,address,name\nsituation,110 KELP,PARTY", "needs an end"),
    ],
)
def test_a_row_that_the_clerk_could_not_enter_is_refused(load, text, cause):
    with pytest.raises(BadInput, match=cause):
        load("lists", text)
    assert not Element.objects.exists()


def test_a_hazard_with_no_name_flags_and_goes_to_the_clerk(load):
    assert "no name" in load("lists", "kind,address,text\nhazmat,110 KELP,CHLORINE")
    assert (flagged(), worklist()) == ([110], ["110 KELP AVE"])


def test_a_later_file_ends_a_warrant_and_an_older_one_never_revives_it(load):
    active = "name,reference,address\nANN,0042,110 KELP\nBO,43,120 KELP"
    assert "assumes that every warrant is active" in load("lists", active, *WARRANTS)
    load("lists", "name,reference,status\nANN,0042,Recalled\nBO,43,Active", *WARRANTS)
    assert flagged() == [120]
    for stale in (active, active.replace("0042", "42")):
        assert "stay inactive: row 2." in load("lists", stale, *WARRANTS)
    assert flagged() == [120]


def test_a_changed_row_does_not_take_the_place_of_a_removed_one(load):
    head, old = "kind,address,name,text\n", "hazmat,110 KELP,POOLS,CHLORINE\n"
    load("lists", head + old)
    Element.objects.update(ended="removed")
    load("lists", f"{head}hazmat,110 KELP,POOLS,PROPANE\n{old}")
    assert Element.objects.get(ended="").text == "PROPANE"


def test_a_skipped_row_never_ends_its_entry(load):
    text = "name,reference,address,bail\nANN,1,110 KELP,5\nBO,2,120 KELP,6"
    load("lists", text, *WARRANTS)
    with pytest.raises(BadInput, match="for good"):
        load("lists", text.replace(",6", ",lots"), *WARRANTS, "--replace", "--skip-bad-rows")
    assert flagged() == [110, 120]


def test_one_value_serves_a_whole_file_of_any_kind(load):
    said = load("addresses", "number,town\n7,X", "--set", "street=Elm St", "--set", "town=Seaton")
    assert "--set town overrules" in said
    assert verify("7 ELM").town == "SEATON"
    for wrong in ("colour=red", "street=", "street"):
        with pytest.raises(BadInput, match="--set"):
            load("addresses", "number\n7", "--set", wrong)


def test_an_import_names_the_entries_that_it_strands_and_the_clerk_gets_them(room, load):
    load("addresses", HOUSES)
    gun, event = add(room, "gun", name="SECRET"), room.call()
    without = HOUSES.replace("110,", "112,")
    said = load("addresses", without, "--replace", "--dry-run")
    assert f"Gun registration entry {gun.pk} at 110 KELP AVE" in said and "SECRET" not in said
    assert not Element.objects.get().stranded
    Element.objects.update(review_on="2999-01-01")
    load("addresses", without, "--replace")
    page = browser_of(room.users["clerk"]).get("/records/review").text
    assert "SECRET" in page and "Not flagging" in page and "Active" not in page
    assert room.show(event)["location"]["flags"] == "--G-----"
    load("addresses", HOUSES)
    assert (flagged(), worklist()) == ([110], [])


def test_a_removal_by_hand_waits_until_the_admin_has_seen_the_entries(room, load):
    load("addresses", HOUSES)
    admin, gun = browser_of(room.hire("admin", "40", "admin")), add(room, "gun", name="A")
    path = f"/geofile/address/{Address.objects.get(number=110).pk}"
    assert f"entry {gun.pk} at 110 KELP AVE" in admin.post(path, {"remove": ""}).text
    later = add(room, "sex", name="B")
    assert "2 list entries" in admin.post(path, {"remove": "", "agreed": gun.pk}).text
    assert flagged() == [110]
    admin.post(path, {"remove": "", "agreed": f"{gun.pk} {later.pk}"})
    assert Element.objects.filter(stranded=True).count() == 2


def test_an_entry_takes_its_street_s_new_name(room, load):
    add(room, "gun")
    rename_street(actor=SYSTEM, street=Street.objects.get(label="KELP AVE"), name="Reef Rd")
    gun = Element.objects.get()
    assert (gun.address, gun.stranded, verify("110 REEF").flags) == (
        "110 REEF RD",
        False,
        "--G-----",
    )


def test_an_entry_does_not_move_to_a_like_address_when_its_own_goes(room, load):
    head, west = "number,street,town,lat,lon\n", "7,ELM ST,WEST,33.6,-118.11\n"
    load("addresses", f"{head}{west}7,ELM ST,EAST,33.6,-118.1\n")
    add(room, "gun", "7 ELM, EAST")
    load("addresses", head + west, "--replace")
    assert (verify("7 ELM").flags, Element.objects.get().stranded) == ("--------", True)


def test_a_new_rule_for_house_numbers_is_caught_too(room, load):
    add(room, "gun")
    room.set(min_number_digits=4)
    check_lists()
    assert Element.objects.get().stranded


def test_an_open_event_follows_an_expiry_and_a_list_s_rule(room, load):
    add(room, "gun")
    add(room, "sex")
    ListRule.objects.filter(kind="sex").update(searched_for="F")
    event = room.call()
    Element.objects.filter(kind="gun").update(expires_at=timezone.now() - timedelta(seconds=1))
    ListRule.objects.filter(kind="sex").update(searched_for="P")
    check_flags()
    assert room.show(event)["location"]["flags"] == "-----S--"


def test_whatever_the_geofile_becomes_an_entry_flags_or_is_on_the_worklist(room, load):
    for number in (110, 121, 290):
        add(room, "gun", f"{number} KELP", name="A")
    Element.objects.update(review_on="2999-01-01")
    names, numbers = (
        st.sampled_from(["KELP AVE", "KELP", "REEF RD"]),
        st.sampled_from([110, 121, 290]),
    )
    files = st.one_of(
        st.builds("addresses|number,street\n{},{}".format, numbers, names),
        st.builds("streets|street,left_from,left_to\n{},{},{}".format, names, numbers, numbers),
        st.builds("aliases|alias,street\nKELP AVE,{}".format, names),
    )

    @settings(max_examples=25, suppress_health_check=list(HealthCheck))
    @given(files, st.booleans())
    def holds(file, replace):
        load(*file.split("|"), *["--replace"] * replace)
        for gun in Element.objects.all():
            assert ("G" in verify(gun.address).flags) != (gun.address in worklist())

    holds()


def test_a_town_inside_a_warrant_s_address_counts_as_its_town(load):
    court = 'name,reference,address\nANN,1,"110 Kelp Ave, Seaton"\nBO,2,120 Kelp Ave Farley CA'
    with pytest.raises(BadInput, match="FARLEY, SEATON"):
        load("lists", court, *WARRANTS)
    load("lists", court, *WARRANTS, "--value", "town:Seaton=")
    link_warrants()
    assert flagged() == [110]
    assert Element.objects.get(elsewhere=True).address == "120 Kelp Ave Farley CA"


def elm(town, lon):
    line = f"LINESTRING ({lon} 33.6, {lon} 33.602)"
    return f'street,left_from,left_to,town,geometry\nELM ST,100,198,{town},"{line}"'


def test_an_entry_on_a_range_does_not_spread_to_a_far_namesake(room, load):
    load("streets", elm("WEST", -118.2))
    add(room, "gun", "110 ELM")
    load("streets", elm("EAST", -118.1))
    assert ["G" in verify(f"110 ELM, {town}").flags for town in ("WEST", "EAST")] == [True, False]


def test_an_entry_that_flags_two_places_goes_to_the_clerk(room, load):
    load("addresses", "number,street,town,lat,lon\n110,ELM ST,WEST,33.6,-118.2")
    gun = add(room, "gun", "110 ELM", name="A")
    Element.objects.update(review_on="2999-01-01")
    load("streets", elm("EAST", -118.1))
    assert "G" in verify("110 ELM, EAST").flags and worklist() == ["110 ELM ST"]
    page = browser_of(room.users["clerk"]).get(f"/records/{gun.pk}").text
    assert "110 ELM ST, WEST; 110 ELM ST, EAST" in page


def test_one_courts_file_neither_overwrites_nor_removes_anothers_warrant(load):
    head = "name,reference,address,court\n"
    load("lists", f"{head}ANN,77,110 KELP,MUNICIPAL", *WARRANTS)
    with pytest.raises(BadInput, match="active warrant for somebody else"):
        load("lists", f"{head}BO,77,120 KELP,SUPERIOR", *WARRANTS)
    load("lists", f"{head}BO,S77,120 KELP,SUPERIOR", *WARRANTS, "--replace")
    assert flagged() == [110, 120]
