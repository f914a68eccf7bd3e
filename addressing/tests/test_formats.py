"""An agency's files load as they come: in any format, projection and standard layout."""

import gzip
import zipfile
from pathlib import Path

import pytest

from addressing.imports import import_file
from addressing.models import Segment
from addressing.tests.gisfiles import write_geojson, write_layer, write_workbook, zipped
from addressing.tests.town import box, line, load, table
from addressing.verification import verify
from agency.actors import Actor
from agency.errors import BadInput
from agency.tables import limits
from agency.tables.sources import Source

pytestmark = pytest.mark.django_db

TIGER = Path(__file__).parents[3] / "shared/data/tiger/tl_2020_37143_edges.zip"
HEADER = "STREET L_F_ADD L_T_ADD R_F_ADD R_T_ADD RD"
ROWS = (
    ("Peña St", 101, 199, 100, 198, 421, line((0, 0), (0, 0.2))),
    ("Oak Ave", 201, 299, 200, 298, 422, line((0, 0.2), (0.2, 0.2))),
)
POINT = "POINT (-90.0001 30.001)"


def run(kind, path, **options):
    return import_file(kind, path, actor=Actor.system("test"), **options)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "files").mkdir()
    return tmp_path / "files"


def written(folder, name):
    path = folder / name.removesuffix(".zip")
    if path.suffix == ".xlsx":
        rows = [["Streets of the town"], [], [*HEADER.split(), "WKT"], *ROWS]
        write_workbook(path, Notes=[["Read me"]], Roads=rows)
    else:
        (write_geojson if path.suffix == ".geojson" else write_layer)(path, HEADER, *ROWS)
    return zipped(folder) if name.endswith(".zip") else path


@pytest.mark.parametrize(
    "name", ["a.geojson", "a.shp", "a.shp.zip", "a.gpkg", "a.gdb", "a.gdb.zip", "a.xlsx"]
)
def test_every_format_gives_the_same_streets_in_degrees(folder, name):
    run("streets", written(folder, name))
    corner = verify("Peña & Oak")
    assert (corner.lon, corner.lat) == pytest.approx((-90, 30.002), abs=1e-5)
    assert (verify("110 Peña").rd, verify("210 Oak").rd) == ("421", "422")


@pytest.mark.parametrize(
    ("name", "part"),
    [
        *(("a.shp", f"a{ending}") for ending in (".shp", ".shx", ".dbf")),
        *((name, name) for name in ("a.geojson", "a.gpkg", "a.xlsx")),
        ("a.shp.zip", "../files.zip"),
        ("a.gdb", "a.gdb/a00000009.gdbtable"),
    ],
)
def test_a_truncated_file_changes_nothing(folder, name, part):
    path = written(folder, name)
    (folder / part).write_bytes((folder / part).read_bytes()[:-30])
    with pytest.raises(BadInput, match="cut short"):
        run("streets", path, skip_bad_rows=True)
    assert not Segment.objects.exists()


@pytest.mark.parametrize(("part", "cause"), [("a.prj", "no projection"), ("a.dbf", "lacks a")])
def test_a_shapefile_that_lacks_a_part_changes_nothing(folder, part, cause):
    path = written(folder, "a.shp")
    (folder / part).unlink()
    with pytest.raises(BadInput, match=cause):
        run("streets", path, skip_bad_rows=True)
    assert not Segment.objects.exists()


@pytest.mark.parametrize(
    ("limit", "cause"),
    [("MAX_UNPACKED", "Unpacked"), ("MAX_MEMBERS", "members"), ("MAX_FILE", "The file is over")],
)
def test_an_archive_beyond_a_limit_is_refused_unopened(folder, monkeypatch, limit, cause):
    path = written(folder, "a.shp.zip")
    monkeypatch.setattr(limits, limit, 2)
    monkeypatch.delattr(zipfile.ZipFile, "open")
    with pytest.raises(BadInput, match=f"{cause}.*limit"):
        Source(path, "", set())


def test_a_gzip_file_is_unpacked_only_as_far_as_the_limit(folder, monkeypatch):
    (path := folder / "a.csv.gz").write_bytes(gzip.compress(b"street\n" + b"Elm St\n" * 1000))
    assert run("streets", path).counts["repeated"] == 999
    monkeypatch.setattr(limits, "MAX_FILE", 1000)
    with pytest.raises(BadInput, match="Unpacked, the file is over the limit"):
        run("streets", path)


def test_where_two_layers_fit_the_import_asks_which(folder):
    for layer, row in zip(("old", "new"), ROWS, strict=True):
        path = write_layer(folder / "a.gpkg", HEADER, row, layer=layer)
    with pytest.raises(BadInput, match="Several layers fit: old, new"):
        run("streets", path)
    run("streets", path, layer="NEW")
    assert (verify("210 Oak").verified, verify("110 Peña").verified) == (True, False)


@pytest.mark.parametrize(
    ("name", "unit"), [("v2.gdb", "Building Unit"), ("v3.gpkg", "Structure UnitValue")]
)
def test_each_kind_finds_its_own_layer_in_a_nena_database(folder, name, unit):
    path, names = folder / name, "St_PreDir St_Name St_PosTyp LSt_Name"
    street = ("North", "Elm", "Street", "OLD ELM")
    write_layer(
        path,
        f"{names} FromAddr_L ToAddr_L FromAddr_R ToAddr_R PostComm_L RoadClass OneWay SpeedLimit",
        (*street, 101, 199, 100, 198, "Easton", "Primary", "TF", 35, ROWS[0][-1]),
        layer="RoadCenterLine",
    )
    write_layer(
        path,
        f"{names} Add_Number AddNum_Suf {unit} Post_Comm Post_Code Place_Type",
        (*street, 111, "", "Building 20", "D", "Easton", "07001", "residence", POINT),
        layer="SiteStructureAddressPoint",
    )
    write_layer(path, "DsplayName", ("County", box(-2, -2, 2, 2)), layer="PsapPolygon")
    write_layer(path, "Beat", ("07", box(-1, -1, 1, 1)), layer="Patrol")
    for kind in ("streets", "addresses", "zones"):
        run(kind, path)
    found = verify("111 N Elm St #20D, Easton 07001")
    assert (found.label, found.message, found.use) == ("111 N ELM ST", "", "RESIDENCE")
    assert (found.beat, found.lat) == ("07", pytest.approx(30.001, abs=1e-5))
    assert Segment.objects.values_list("one_way", "speed", "arterial").get() == ("TF", 35, True)


def test_openaddresses_needs_no_map(tmp_path):
    header = "LON LAT NUMBER STREET UNIT CITY DISTRICT REGION POSTCODE ID HASH"
    row = (-90.1, 30.1, "12 1/2", "ELM ST", "", "Easton", "", "LA", 7001, "", "9f")
    load(tmp_path, "addresses", table(header, row))
    found = verify("12 1/2 Elm, Easton 07001")
    assert (found.status, found.message, found.lat) == ("verified", "", 30.1)


@pytest.mark.parametrize(
    ("ends", "parity", "expected"),
    [((101, 199), "B", True), ((198, 100), "B", True), ((101, 199), "O", False)],
)
def test_a_side_marked_both_holds_odd_and_even_numbers(folder, ends, parity, expected):
    header = "FULLNAME LFROMHN LTOHN PARITYL ROAD_MTFCC"
    write_layer(folder / "addrfeat.shp", header, ("Elm St", *ends, parity, "S1400", ROWS[0][-1]))
    run("streets", zipped(folder))
    assert [verify(f"{n} Elm").verified for n in (151, 150, 200)] == [True, expected, False]


@pytest.mark.skipif(not TIGER.exists(), reason="The Census county file is not here.")
def test_a_census_county_loads_with_no_options():
    counts = run("streets", TIGER).counts
    assert counts["rows read"] == 3260 and counts["not named roads"] and not counts["bad"]
    assert verify("N Church St & W Grubb St").verified


def test_directions_and_speeds_are_kept_and_strange_ones_are_named(tmp_path):
    cells = [("FT", "25 mph"), ("-1.0", "50 km/h"), ("Two-way", 0), ("NB", 999)]
    rows = [(f"{name} St", *pair) for name, pair in zip("ABCD", cells, strict=True)]
    report = load(tmp_path, "streets", table("street ONEWAY SPEED_LIMIT", *rows))
    kept = Segment.objects.order_by("street__label").values_list("one_way", "speed")
    assert list(kept) == [("FT", 25), ("TF", 31), ("", None), ("", None)]
    assert "one_way NB, speed 999" in report.warnings[-1]


def test_a_beat_gets_back_the_zero_that_a_spreadsheet_took(folder):
    rows = [["number", "street", "beat"], [1, "Elm St", 7], [2, "Elm St", 70]]
    run("addresses", write_workbook(folder / "a.xlsx", Houses=rows))
    load(folder, "areas", table("area kind beats", ("N", "radio", "07 70")))
    assert (verify("1 Elm").beat, verify("2 Elm").beat) == ("07", "70")
