"""Loading the geofile, and loading it again."""

import io
import json

import pytest
from django.core.management import call_command
from django.db import connection

from addressing.imports import Kind, import_file, kinds
from addressing.models import Address, Segment
from addressing.tests.town import FILES, box, line, load, load_town, street, streets, table
from addressing.verification import verify
from agency.actors import Actor
from agency.errors import BadInput, Denied
from agency.journal import WRITE_LOCK
from agency.models import Area, JournalEntry, Role

pytestmark = pytest.mark.django_db
ELM = street("Elm St", 100, (0, 0), (0, 0.2), rd="A")


def test_kinds_load_in_any_order_with_the_same_result(tmp_path):
    texts = ["4115 shore rd", "120 grey gdns e", "130 nash", "town hall", "duck pond", "oak & fir"]
    load_town(tmp_path)
    forward = [verify(text) for text in texts]
    with connection.cursor() as cursor:
        for name in ("address", "crossing", "segment", "street", "zone", "place", "alias"):
            cursor.execute(f"DELETE FROM addressing_{name}")
    load_town(tmp_path, reversed(FILES))
    assert all(location.verified for location in forward)
    assert [verify(text) for text in texts] == forward


def test_the_same_files_again_change_nothing(tmp_path):
    load_town(tmp_path)
    for kind, text in FILES.items():
        report = load(tmp_path, kind, text)
        assert (set(+report.counts), report.warnings) == ({"rows read", "unchanged"}, [])


def test_a_changed_file_updates_in_place_and_keeps_the_site(tmp_path):
    load(tmp_path, "streets", streets(ELM))
    site = verify("110 Elm").site
    halves = [
        street("ELM STREET", 0, (0, 0), (0, 0.1), ranges=(101, 149, 100, 148), rd="B"),
        street("ELM STREET", 0, (0, 0.1), (0, 0.2), ranges=(151, 179, 150, 178), rd="C"),
    ]
    load(tmp_path, "streets", streets(*halves))
    assert (verify("110 Elm").rd, verify("190 Elm").status) == ("B", "invalid")
    for use in ("HOUSE", "SHOP"):
        load(tmp_path, "addresses", table("number street use", (110, "Elm St", use)))
    assert (verify("110 Elm").use, verify("110 Elm").site) == ("SHOP", site)
    assert (Segment.objects.count(), Address.objects.count()) == (2, 1)


def test_a_second_file_adds_to_the_first_unless_told_to_replace_it(tmp_path):
    header = "number street town"
    load(tmp_path, "addresses", table(header, (1, "Elm St", "Easton"), (2, "Fir St", "Easton")))
    second = table(header, (1, "Elm St", "Weston"))
    report = load(tmp_path, "addresses", second)
    assert (verify("1 Elm").status, verify("2 Fir").status) == ("ambiguous", "verified")
    assert "Kept 2 " in report.warnings[0]
    load(tmp_path, "addresses", second, replace=True)
    assert (verify("1 Elm").town, verify("2 Fir").message) == ("WESTON", "STREET NAME INVALID")


def test_replacing_a_joint_powers_city_leaves_the_home_city_alone(tmp_path):
    load(tmp_path, "streets", streets(ELM))
    neighbour = street("Fir St", 100, (5, 0), (5, 1), city_code="RV")
    load(tmp_path, "streets", streets(neighbour), replace=True)
    assert verify("110 Elm").verified and verify("110 Fir", dept="F", city="RV").verified


def test_new_beats_replace_old_beats_and_leave_the_fire_boxes(tmp_path):
    load(tmp_path, "streets", streets(ELM))
    load(tmp_path, "zones", table("beat geometry", ("01", box(-1, -1, 1, 1))))
    load(tmp_path, "zones", table("fire_box geometry", ("7", box(-1, -1, 1, 1))))
    load(tmp_path, "zones", table("beat geometry", ("02", box(-2, -2, 2, 2))))
    assert (verify("110 Elm").beat, verify("110 Elm").fire_box) == ("02", "7")


def test_a_moved_place_moves(tmp_path):
    load(tmp_path, "streets", streets(ELM))
    for number in (110, 120):
        load(tmp_path, "places", table("name number street", ("Depot", number, "Elm St")))
    assert verify("Depot").label == "120 ELM ST"


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("FULLNAME LFROMADD LTOADD RFROMADD RTOADD MTFCC ZIPL", ("N Elm St", 1, 9, 2, 8, "S1400")),
        ("FULLNAME LFROMHN LTOHN RFROMHN RTOHN", ("N Elm St", 1, 9, 2, 8)),
        ("Street L_F_ADD L_T_ADD R_F_ADD R_T_ADD", ("N Elm St", "1.0", 9, 2, 8)),
        (
            "St_PreDir St_Name St_PosTyp FromAddr_L ToAddr_L FromAddr_R ToAddr_R",
            ("North", "Elm", "Street", 1, 9, 2, 8),
        ),
    ],
)
def test_the_usual_layouts_need_no_map(tmp_path, header, row):
    load(tmp_path, "streets", table(header, row))
    assert [verify(f"{n} elm").label for n in (3, 4, 10)] == ["3 N ELM ST", "4 N ELM ST", ""]


def test_a_census_range_with_letters_is_left_out_and_its_road_is_kept(tmp_path):
    header = "FULLNAME MTFCC LFROMADD LTOADD RFROMADD RTOADD"
    report = load(tmp_path, "streets", table(header, ("Elm St", "S1400", "H1", "H99", 2, 98)))
    assert report.warnings == ["Left out 1 ranges with letters or hyphens in them."]
    assert (verify("4 Elm").status, verify("5 Elm").status) == ("verified", "invalid")


def test_rows_that_are_not_named_roads_or_repeat_or_are_empty_are_counted(tmp_path):
    shape = line((0, 0), (0, 1))
    road, river, unnamed = ("Elm St", "S1400", shape), ("Elm Crk", "H3010", shape), ("", "", shape)
    report = load(tmp_path, "streets", table("FULLNAME MTFCC WKT", road, road, river, unnamed, ()))
    assert str(report) == (
        "streets: 4 rows read, 1 repeated, 2 not named roads, 1 empty, 1 new or changed"
    )


@pytest.mark.parametrize(
    ("kind", "header", "good", "bad", "field"),
    [
        ("addresses", "number street", (1, "Elm"), ("one", "Elm"), "number"),
        ("addresses", "number street", (1, "Elm"), (2, "--"), "street"),
        ("addresses", "number street lat lon", (1, "Elm"), (2, "Elm", 95, 1), "lat"),
        ("streets", "street left_from left_to", ("Elm", 1, 9), ("Fir", 1, ""), "left_to"),
        ("streets", "street geometry", ("Elm",), ("Fir", "LINESTRING (1"), "geometry"),
        ("streets", "street geometry", ("Elm",), ("Fir", "LINESTRING (9e5 1, 9e5 2)"), "geometry"),
        ("zones", "rd geometry", (1, box(0, 0, 1, 1)), (2, line((0, 0), (1, 1))), "geometry"),
        ("places", "name number street", ("A", 1, "Elm"), ("B", "", "Elm"), "number"),
        ("areas", "area kind", ("N", "radio"), ("S", "wireless"), "kind"),
    ],
)
def test_a_bad_row_stops_the_import_unless_skipped(tmp_path, kind, header, good, bad, field):
    with pytest.raises(BadInput, match=f"Row 3, {field}: "):
        load(tmp_path, kind, table(header, good, bad))
    assert not JournalEntry.objects.filter(action__contains="import")
    counts = load(tmp_path, kind, table(header, good, bad), skip_bad_rows=True).counts
    assert (counts["bad"], counts["new or changed"] + counts["saved"]) == (1, 1)


def test_a_file_with_no_rows_cannot_empty_the_geofile(tmp_path):
    load(tmp_path, "streets", streets(ELM))
    with pytest.raises(BadInput, match="no streets to import"):
        load(tmp_path, "streets", streets(), replace=True)
    assert verify("110 Elm").verified


def test_a_dry_run_reports_and_changes_nothing(tmp_path):
    assert load(tmp_path, "streets", streets(ELM), dry_run=True).counts["new or changed"] == 1
    assert not verify("110 Elm").verified


def test_an_import_takes_the_write_lock_only_for_its_journal_entry(tmp_path, monkeypatch):
    def holds_write_lock():
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT count(*) FROM pg_locks WHERE pid = pg_backend_pid() AND objid = %s",
                [WRITE_LOCK],
            )
            return bool(cursor.fetchone()[0])

    while_storing = []

    def store(job):
        kinds()["streets"].store(job)
        while_storing.append(holds_write_lock())

    streets_kind = kinds()["streets"]
    monkeypatch.setitem(
        kinds(), "watched", Kind("watched", streets_kind.fields, streets_kind.read, store)
    )
    load(tmp_path, "watched", streets(ELM))
    assert (while_storing, holds_write_lock()) == ([False], True)
    assert JournalEntry.objects.latest("seq").message.startswith("IMPORTED WATCHED: 1 ROWS READ")


def test_only_an_administrator_imports(tmp_path):
    with pytest.raises(Denied):
        import_file("streets", tmp_path / "any.csv", actor=Actor("someone", Role.DISPATCHER))


def test_areas_load_with_their_beats(tmp_path):
    load(
        tmp_path,
        "areas",
        table("area kind dept beats", ("n", "Radio", "p", "01 02"), ("P1", "phone")),
    )
    assert list(Area.objects.values_list("name", "dept", "beats")) == [
        ("N", "P", ["01", "02"]),
        ("P1", "", []),
    ]


def test_the_commands_map_columns_translate_values_and_answer_line_for_line(tmp_path, monkeypatch):
    (path := tmp_path / "a.csv").write_text("no,name,kind,what\n7,Elm,St,R1\n")
    options = ("--map", "number=no", "--map", "street=name+kind", "--map", "use=what")
    call_command(
        "import",
        "addresses",
        path,
        *options,
        "--value",
        "use:R1=house",
        stdout=(out := io.StringIO()),
    )
    assert out.getvalue().startswith("columns: number=no street=name+kind use=what\n")
    monkeypatch.setattr("sys.stdin", io.StringIO("7 elm\n\n8 elm\n"))
    call_command("locate", "--dept", "F", stdout=(out := io.StringIO()))
    answers = [json.loads(answer) for answer in out.getvalue().splitlines()]
    assert [(a["label"], a["use"], a["dept"]) for a in answers] == [
        ("7 ELM ST", "HOUSE", "F"),
        ("", "", "F"),
        ("", "", "F"),
    ]


def test_replacing_past_a_bad_row_warns_that_its_earlier_version_goes(tmp_path):
    load(tmp_path, "addresses", table("number street lat lon", (1, "Elm", 9, 9), (3, "Elm", 9, 9)))
    spoilt = table("number street lat lon", (1, "Elm", 9, 9), (3, "Elm", "north", 9))
    report = load(tmp_path, "addresses", spoilt, replace=True, skip_bad_rows=True, dry_run=True)
    assert report.counts["retired"] == 1
    assert "removes any earlier version" in report.warnings[-1]
