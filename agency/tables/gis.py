"""Shapefiles, GeoPackages and File Geodatabases, through GDAL.

GDAL sees only links, under names of ours, to files that `wholeness` has checked.
This is the only module that touches pyogrio's private parts: its `_register_drivers`.
"""

import codecs
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any

import pyogrio
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from agency.errors import BadInput
from agency.tables import limits, truncation
from agency.tables.archives import Scratch
from agency.tables.fields import GEOMETRY, fold
from agency.tables.projection import to_degrees
from agency.tables.sheet import Layer, Sheet, as_text

DRIVERS = frozenset(("ESRI Shapefile", "GPKG", "OpenFileGDB"))
GEODATABASE_PART = re.compile(r"a[0-9a-f]{8}\.gdbtabl[ex]")
_BATCH = 20_000
_SHAPES = {"Point": "point", "Line": "line", "Curve": "line", "Polygon": "polygon"}


@cache
def allow_only_our_drivers() -> None:
    """Others, such as VRT and WFS, follow a file to more files or to the network.

    pyogrio cannot pass GDAL a list of drivers, so the rest are removed from the whole process.
    """
    unwanted = set(pyogrio.list_drivers()) - DRIVERS
    pyogrio.set_gdal_config_options({"GDAL_SKIP": ",".join(unwanted) + ","})
    pyogrio.core._register_drivers()
    if left := set(pyogrio.list_drivers()) - DRIVERS:
        raise RuntimeError(f"GDAL kept the drivers {sorted(left)}")


@contextmanager
def _gdal(path: Path) -> Iterator[None]:
    allow_only_our_drivers()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of heights and measures, which are dropped
            yield
    except (DataSourceError, DataLayerError) as error:
        cause = str(error).replace(str(path), "it").split(";")[0].rstrip(".")
        raise BadInput(f"The file is damaged or cut short: {cause[:200]}.") from None
    except UnicodeError:
        raise BadInput("The text is not in the encoding declared. Use --encoding.") from None
    except UnboundLocalError:  # what pyogrio makes of a projection that is not UTF-8
        raise BadInput("The file's projection is damaged. Export it again.") from None


def read_shapefile(
    name: str, parts: Mapping[str, Path], scratch: Scratch, encoding: str, headings: set[str]
) -> Sheet:
    truncation.check_shapefile(name, parts)
    path = scratch.path(".shp")
    for ending, part in parts.items():
        path.with_suffix(ending).symlink_to(part.resolve())
    notes = []
    if encoding:
        try:
            encoding = codecs.lookup(encoding).name
        except LookupError:
            raise BadInput(f"There is no encoding called {encoding}.") from None
    elif ".cpg" not in parts:
        encoding = truncation.unmarked_dbf_encoding(parts[".dbf"])
        if encoding == "cp1252":
            notes.append(f"{name} has no .cpg: read as Windows-1252. If it is not, use --encoding.")
    missing = f"{name}.prj is {'not readable' if '.prj' in parts else 'missing'}"
    sheet = _read(path, None, headings, missing, encoding)
    sheet.warnings += notes
    return sheet


def geopackage_layers(source: Path, scratch: Scratch, headings: set[str]) -> list[Layer]:
    tables = truncation.geopackage_tables(source)
    (path := scratch.path(".gpkg")).symlink_to(source.resolve())
    return [layer for layer in _layers(path, headings) if layer.name.lower() in tables]


def geodatabase_layers(
    parts: Mapping[str, Path], scratch: Scratch, headings: set[str]
) -> list[Layer]:
    truncation.check_geodatabase(parts)
    (path := scratch.path(".gdb")).mkdir()
    for name, part in parts.items():
        if GEODATABASE_PART.fullmatch(name):
            (path / name).symlink_to(part.resolve())
    return _layers(path, headings)


def _layers(path: Path, headings: set[str]) -> list[Layer]:
    with _gdal(path):
        names = [str(name) for name, _ in pyogrio.list_layers(path)]
    return [
        Layer(name, partial(_read, path, name, headings, f"Layer {name} declares none", ""))
        for name in names
    ]


def _read(path: Path, layer: str | None, headings: set[str], missing: str, encoding: str) -> Sheet:
    source = {"layer": layer, "encoding": encoding or None}
    with _gdal(path):
        info = pyogrio.read_info(path, force_feature_count=True, **source)
    limits.check_count("rows", info["features"], limits.MAX_ROWS)
    names = [name for name in info["fields"].tolist() if fold(name) != GEOMETRY]
    # Columns that no field could come from stay blank: a NENA layer has sixty.
    wanted = [name for name in names if fold(name) in headings]
    drawn = info["geometry_type"] or ""

    def rows() -> Iterator[tuple[int, list[Any]]]:
        if drawn and (not info["crs"] or "undefined" in info["crs"][:40].lower()):
            raise BadInput(f"The file has no projection: {missing}. Export it again with one.")
        convert = to_degrees(info["crs"]) if drawn else None
        number = 0
        for start in range(0, info["features"], _BATCH):
            with _gdal(path):
                meta, _, shapes, data = pyogrio.raw.read(
                    path,
                    columns=wanted,
                    force_2d=True,
                    skip_features=number,
                    max_features=_BATCH,
                    datetime_as_string=True,
                    **source,
                )
            read = dict(zip(meta["fields"], data, strict=True))
            size = len(shapes) if convert else max(map(len, data), default=0)
            columns = [
                list(map(as_text, read[name].tolist())) if name in read else [""] * size
                for name in names
            ]
            if convert:
                columns.append(_shapes(shapes, convert))
            yield from enumerate(map(list, zip(*columns, strict=True)), start + 1)
            number += size
        if number < info["features"] and layer is not None:  # a shapefile counts deleted rows
            raise BadInput(f"Only {number} of {info['features']} rows can be read. Is it damaged?")

    shape = next((plain for word, plain in _SHAPES.items() if word in drawn), "")
    columns = [*names, GEOMETRY] if drawn else names
    return Sheet(columns, rows(), shape=shape, empty=not info["features"])


def _shapes(stored: Any, convert: Callable[[Any], Any]) -> list[Any]:
    """A shape that cannot be read becomes text, for the row to refuse."""
    shapes = convert(shapely.from_wkb(stored, on_invalid="ignore"))
    return [
        shape if shape is not None else "a broken shape" if raw else ""
        for shape, raw in zip(shapes.tolist(), stored.tolist(), strict=True)
    ]
