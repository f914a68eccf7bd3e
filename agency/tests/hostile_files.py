"""Small files that ask a reader for a great deal."""

import bz2
import gzip
import io
import math
import struct
import zipfile

import xlsxwriter

SHEET = "xl/worksheets/sheet1.xml"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return packed.getvalue()


def workbook_parts():
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate([("number", "street"), (12, "Oak Ave"), (14, "Elm St")]):
            sheet.write_row(at, 0, row)
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _workbook_ending_with(xml):
    parts = workbook_parts()
    return zipped(parts | {SHEET: parts[SHEET].replace(b"</sheetData>", xml + b"</sheetData>")})


def far_cell():
    """Without `r=`, a cell's place is found by counting."""
    return _workbook_ending_with(b'<row r="1048576">' + b"<c/>" * 16_000 + b"<c><v>1</v></c></row>")


def unclosed_tag():
    return _workbook_ending_with(b'<row r="9"><c ' + b'r="A9" ' * 140_000)


def understated_bzip2():
    """It says that it holds 100 bytes."""
    stream = bz2.compress(bytes(50 << 20), 1)
    packed = bytearray(zipped({"a.csv": stream}, zipfile.ZIP_STORED))
    for method_at in (8, packed.rindex(b"PK\1\2") + 10):
        struct.pack_into("<H", packed, method_at, zipfile.ZIP_BZIP2)
        struct.pack_into("<I", packed, method_at + 14, 100)
    return bytes(packed)


def nested_wkt(depth=100_000):
    shape = "GEOMETRYCOLLECTION(" * depth + "POINT(1 1)" + ")" * depth
    return gzip.compress(f'number,street,geometry\n1,Oak,"{shape}"\n'.encode())


def nested_geojson(depth=400):
    point = '{"type":"Point","coordinates":[1,1]}'
    shape = '{"type":"GeometryCollection","geometries":[' * depth + point + "]}" * depth
    feature = f'{{"properties":{{"number":1,"street":"Oak"}},"geometry":{shape}}}'
    return f'{{"features":[{feature}]}}'.encode()


def many_columns():
    return gzip.compress(b"number,street" + b",a" * 30_000_000 + b"\n", 1)


def many_projections():
    rows = (f"1,Oak,SRID={32601 + zone};POINT(500000 0)\n" for zone in range(60))
    return f"number,street,geometry\n{''.join(rows)}".encode()


def star(points=101):
    """Nearly every side crosses every other."""
    angles = (2 * math.pi * (at % points) * (points // 2) / points for at in range(points + 1))
    outline = ", ".join(f"{math.cos(angle):.6f} {math.sin(angle):.6f}" for angle in angles)
    return f'number,street,geometry\n1,Oak,"POLYGON (({outline}))"\n'.encode()


def swelling_rows():
    point = b"POINT(1." + b"0" * 1_000_000 + b" 1)"
    return gzip.compress(b"number,street,geometry\n" + (b"1,Oak," + point + b"\n") * 3)
