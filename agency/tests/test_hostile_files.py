"""No file kills, freezes or exhausts the process that imports it."""

import gzip
import json
import os
import random
import signal
import tempfile

import psutil
import pytest

from addressing.tests.gisfiles import write_layer
from agency.errors import BadInput
from agency.tables import BadRow, Field, limits, open_table
from agency.tests import hostile_files as files

FIELDS = (Field("number", True), Field("street", True), Field("day"), Field("geometry"))
LINE = "LINESTRING (-118.1 33.6, -118.1 33.602)"
CSV = f'number,street,day,geometry\n12,Oak Ave,3/14/2026 1:05 PM,"{LINE}"\n'.encode()
#: For a longer hunt, raise it in the environment.
ROUNDS = int(os.environ.get("CADWEB_FUZZ_ROUNDS", "60"))


@pytest.fixture(autouse=True)
def low_limits(monkeypatch):
    monkeypatch.setattr(limits, "BASE_MEMORY", 250 * limits.MB)


@pytest.fixture
def opened(tmp_path):
    def open_bytes(content, **options):
        (path := tmp_path / "file").write_bytes(content)
        return open_table(path, FIELDS, **options)

    return open_bytes


def read(table):
    found = []
    for row in table:
        if isinstance(row, BadRow):
            raise row
        row.date("day"), row.shape("geometry")
        found.append((row.integer("number"), row.text("street")))
    return found


def readers():
    children = psutil.Process().children()
    running = [child for child in children if child.status() != psutil.STATUS_ZOMBIE]
    return [child for child in running if "agency.tables.child" in " ".join(child.cmdline())]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (files.far_cell, "over 250 MB of memory.*stray cell"),
        (files.unclosed_tag, "The workbook is damaged"),
        (files.nested_wkt, "Row 2, geometry: is nested more than 16 deep"),
        (files.nested_geojson, "Row 1, geometry: .*nested more than 16 deep"),
        (lambda: files.nested_geojson(50), "Row 1, geometry: .*nested more than 16 deep"),
        (files.many_columns, "more than 2,000 columns|MB of memory"),
        (files.star, "Row 2, geometry: crosses itself more than 1,000 times"),
        (files.many_projections, "more than 16 projections"),
    ],
)
def test_a_small_file_that_asks_too_much_is_refused_and_the_next_is_read(opened, make, cause):
    with pytest.raises(BadInput, match=cause):
        read(opened(make()))
    assert read(opened(CSV)) == [(12, "Oak Ave")]


def test_a_polygon_may_have_many_holes_and_cross_itself_a_little(opened):
    assert read(opened(files.star(11))) == [(1, "Oak")]
    shape = f"POLYGON ({', '.join(['(0 0, 0 1, 1 1, 0 0)'] * 50)})"
    [row] = opened(f'number,street,geometry\n1,Oak,"{shape}"\n'.encode())
    assert len(row.shape("geometry").interiors) == 49


@pytest.mark.parametrize(
    ("limit", "figure", "make", "cause"),
    [
        ("BASE_MEMORY", 60 << 20, files.understated_bzip2, "over 60 MB of memory"),
        ("BASE_SECONDS", 0.01, lambda: gzip.compress(CSV + b"\n" * 4_000_000), r"over \d+ seconds"),
        ("BASE_YIELD", 1 << 20, files.swelling_rows, "rows come to over 1 MB"),
    ],
)
def test_reading_ends_at_each_limit(opened, monkeypatch, limit, figure, make, cause):
    monkeypatch.setattr(limits, limit, figure)
    with pytest.raises(BadInput, match=cause):
        read(opened(make()))


@pytest.mark.parametrize(
    ("sent", "cause"),
    [(signal.SIGKILL, "was killed"), (signal.SIGSEGV, "crashed"), (signal.SIGSTOP, "no progress")],
)
def test_a_reader_that_dies_never_passes_for_the_end_of_the_file_and_leaves_nothing(
    opened, tmp_path, monkeypatch, sent, cause
):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    table = opened(gzip.compress(CSV + b"14,Elm St,,\n" * 30_000))
    next(iter(table))
    [reader] = [one for one in readers() if any(str(scratch) in f.path for f in one.open_files())]
    reader.send_signal(sent)
    monkeypatch.setattr(limits, "MAX_SILENCE", 0.2 if sent == signal.SIGSTOP else 60)
    with pytest.raises(BadInput, match=cause):
        read(table)
    assert not reader.is_running() and not list(scratch.iterdir())


def test_one_reader_serves_small_files_in_turn_and_is_replaced_if_it_has_ended(opened):
    read(opened(CSV))
    before = readers()
    read(opened(CSV))
    assert readers() == before != []
    for reader in before:
        reader.kill()
    assert read(opened(CSV)) == [(12, "Oak Ave")]


def test_two_tables_can_be_read_side_by_side(tmp_path):
    for name in "AB":
        (tmp_path / name).write_text("number,street\n" + f"1,{name}\n" * 6000)
    pairs = zip(*(open_table(tmp_path / name, FIELDS) for name in "AB"), strict=True)
    assert [a.text("street") + b.text("street") for a, b in pairs] == ["AB"] * 6000


def test_a_file_can_be_named_by_its_descriptor(tmp_path):
    (path := tmp_path / "file").write_bytes(CSV)
    with path.open() as file:
        assert read(open_table(path / f"/dev/fd/{file.fileno()}", FIELDS)) == [(12, "Oak Ave")]


PIECES = (
    *(b"\0", b"\xff" * 4, b"\xff\xff\xff\x7f", b"\r", b"\n", b'"', b",", b"-", b"\x1a", b"\xc3"),
    *(b"(" * 300, b"[" * 300, b"<a>" * 300, b"9" * 30, b"1e999", b"null", b"{}", b"[]", b"SRID=1;"),
)


def mutated(content, chance):
    data = bytearray(content)
    for _ in range(chance.choice((1, 1, 2, 5))):
        at, start = chance.randrange(len(data) + 1), chance.randrange(len(data) + 1)
        piece = chance.choice(
            (chance.choice(PIECES), chance.randbytes(1), data[start : start + 20])
        )
        data[at : at + chance.choice((0, len(piece), len(piece), 8))] = piece
    return bytes(data)


def sample(form, folder):
    """A file's bytes, or those of each member of a zip."""
    line = {"type": "LineString", "coordinates": [[-118.1, 33.6], [-118.1, 33.602]]}
    feature = {"type": "Feature", "properties": {"number": 12, "street": "Oak"}, "geometry": line}
    crs = {"properties": {"name": "EPSG:4326"}}
    if form in ("shp", "gpkg"):
        write_layer(folder / f"a.{form}", "number street", [12, "Oak", LINE])
        return {part.name: part.read_bytes() for part in sorted(folder.glob("a.*"))}
    return {
        "csv": CSV,
        "utf-16": CSV.decode().encode("utf-16"),
        "gzip": gzip.compress(CSV, mtime=0),
        "zip": files.zipped({"a.csv": CSV}),
        "geojson": json.dumps({"features": [feature], "crs": crs}).encode(),
        "lines": f"{json.dumps(feature)}\n".encode() * 2,
        "xlsx": files.workbook_parts(),
    }[form]


@pytest.mark.parametrize(
    "form", ["csv", "utf-16", "gzip", "zip", "geojson", "lines", "xlsx", "shp", "gpkg"]
)
def test_a_damaged_file_is_read_or_refused_with_a_cause_that_is_known(
    form, opened, tmp_path, monkeypatch
):
    monkeypatch.setattr(limits, "BASE_SECONDS", 5)
    whole, chance, unforeseen = sample(form, tmp_path), random.Random(form), set()
    packed = isinstance(whole, dict)
    assert read(opened(files.zipped(whole) if packed else whole))[0][0] == 12
    for _ in range(ROUNDS // 3 if packed else ROUNDS):
        if packed:
            name = chance.choice(list(whole))
            content = files.zipped(whole | {name: mutated(whole[name], chance)})
        else:
            content = mutated(whole, chance)
        try:
            read(opened(content))
        except BadInput as error:
            if str(error).startswith(("The file could not be read (", "The file's reader")):
                unforeseen.add(str(error))
    assert not unforeseen, "\n".join(unforeseen)
