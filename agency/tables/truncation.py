"""Compares GIS files with the sizes in their own headers. GDAL reads a short one in silence."""

import codecs
import sqlite3
import struct
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path

from agency.errors import BadInput
from agency.tables.limits import MB
from agency.tables.sheet import check_western

_WINDOWS_CODE_PAGES = (0, 3, 87)  # as a .dbf numbers them: unstated, 1252 and ANSI


def _header(name: str, path: Path, layout: str) -> tuple[int, ...]:
    _at_least(name, path, size := struct.calcsize(layout))
    with path.open("rb") as file:
        return struct.unpack(layout, file.read(size))


def _at_least(name: str, path: Path, expected: int) -> None:
    if (size := path.stat().st_size) < expected:
        raise BadInput(f"{name} is cut short: it has {size:,} bytes of {expected:,}.")


def check_shapefile(name: str, parts: Mapping[str, Path]) -> None:
    if missing := [name + ending for ending in (".shp", ".shx", ".dbf") if ending not in parts]:
        raise BadInput(
            f"The shapefile lacks {' and '.join(missing)}. Keep its files together, or zip them."
        )
    for ending in (".shp", ".shx"):
        mark, words = _header(name + ending, parts[ending], ">I20xI72x")
        if mark != 9994:
            raise BadInput(f"{name}{ending} is not part of a shapefile.")
        _at_least(name + ending, parts[ending], words * 2)
    shapes = (words * 2 - 100) // 8
    rows, start, width = _header(f"{name}.dbf", parts[".dbf"], "<4xIHH20x")
    _at_least(f"{name}.dbf", parts[".dbf"], start + rows * width)
    if rows != shapes:
        raise BadInput(f"{name}.dbf has {rows} rows for {shapes} shapes: they are not one file's.")


def unmarked_dbf_encoding(path: Path) -> str:
    """Empty where the .dbf names a code page of its own, for GDAL to apply."""
    start, code_page = _header(path.name, path, "<8xH19xB")
    decoder = codecs.getincrementaldecoder("utf-8")()
    with path.open("rb") as file:
        file.seek(start)
        try:
            while chunk := file.read(MB):
                decoder.decode(chunk)
        except UnicodeDecodeError:
            if code_page not in _WINDOWS_CODE_PAGES:
                return ""
            check_western(path, "The .dbf has no .cpg and", start)
            return "cp1252"
    return "utf-8"


def check_geodatabase(parts: Mapping[str, Path]) -> None:
    for name, path in parts.items():
        if name.endswith(".gdbtable"):
            _at_least(name, path, *_header(name, path, "<24xQ8x"))
            if (index := f"{name[:-1]}x") not in parts:
                raise BadInput(f"The geodatabase lacks {index}.")
            blocks, width = _header(index, parts[index], "<4xI4xI")
            _at_least(index, parts[index], 16 + blocks * 1024 * width)


def geopackage_tables(path: Path) -> set[str]:
    """The names of its plain tables. A view is a program, which need never finish."""
    page, pages = _header("The GeoPackage", path, ">16xH10xI")
    _at_least("The GeoPackage", path, (65536 if page == 1 else page) * pages)
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as database:
            stored = dict(
                database.execute(
                    "SELECT lower(name), rootpage FROM sqlite_master WHERE type IN ('table','view')"
                )
            )
    except sqlite3.Error as error:
        raise BadInput(f"The GeoPackage is damaged: {error}.") from None
    own = [root for name, root in stored.items() if name.startswith("gpkg_")]
    if "gpkg_contents" not in stored or not all(own):
        raise BadInput("The file is a database, but not a GeoPackage.")
    return {name for name, root in stored.items() if root}
