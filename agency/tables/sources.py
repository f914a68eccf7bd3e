"""Finds the layers in a file, folder or archive.

The format is told by the content, because files often have the wrong ending.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import partial
from pathlib import Path, PurePosixPath

from agency.errors import BadInput
from agency.tables import limits
from agency.tables.archives import Scratch, gunzip, open_zip, unzip
from agency.tables.delimited import read_delimited
from agency.tables.sheet import FORMATS, Layer, Sheet, find_encoding

_ZIP, _GZIP, _SQLITE = (b"PK\3\4", b"PK\5\6"), b"\x1f\x8b", b"SQLite format 3"
_SHAPES, _OLD_OFFICE = b"\0\0\x27\x0a", b"\xd0\xcf\x11\xe0"
_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
GEODATABASE_PARTS = (".gdbtable", ".gdbtablx")
_WHOLE_FILES = (".csv", ".tsv", ".geojson", ".geojsonl", ".geojsons", ".ndjson", ".gpkg", ".xlsx")
#: Usually notes and metadata, so they count only where there is nothing else.
_LAST_RESORTS = (".txt", ".json")
_USEFUL = (*_SHAPEFILE_PARTS, *GEODATABASE_PARTS, *_WHOLE_FILES, *_LAST_RESORTS)
_XML = re.compile(r"<(?:\?xml|!doctype|html|OGRVRT|kml|osm)", re.I)


class Source:
    """Keep it for as long as its layers are read: what it unpacked goes with it."""

    def __init__(self, path: Path, encoding: str, headings: set[str]) -> None:
        self._encoding = encoding
        self._headings = headings
        self._scratch = Scratch()
        if path.suffix.lower() in GEODATABASE_PARTS and path.is_file():
            path = path.parent
        self.layers = self._folder(path) if path.is_dir() else self._file(path)
        limits.check_count("layers", len(self.layers), limits.MAX_LAYERS)
        if not self.layers:
            raise BadInput(f"{path.name} holds nothing that can be imported. {FORMATS}")

    def _folder(self, path: Path) -> list[Layer]:
        files = {
            PurePosixPath(path.name, file.name): file
            for file in path.iterdir()
            if file.suffix.lower() in _USEFUL and file.is_file() and not _is_litter(file.name)
        }
        limits.check_count("members", len(files), limits.MAX_MEMBERS)
        size = sum(file.stat().st_size for file in files.values())
        limits.check_size("The folder", size, limits.MAX_UNPACKED)
        return self._gathered(files)

    def _file(self, path: Path) -> list[Layer]:
        if path.exists() and not path.is_file():
            raise BadInput(f"{path} is not an ordinary file.")
        limits.check_size("The file", path.stat().st_size, limits.MAX_FILE)
        start = _start(path)
        others = beside(path)
        if start.startswith(_SHAPES) or path.suffix.lower() in _SHAPEFILE_PARTS:
            return [self._shapefile(path.stem, {".shp": path} | others)]
        if start.startswith(_GZIP):
            return self._single(path.stem, gunzip(path, self._scratch))
        if not start.startswith(_ZIP) or _is_workbook(path):
            return self._single(path.stem, path, others.get(".prj"))
        with open_zip(path) as archive:
            named = {PurePosixPath(m.filename.replace("\\", "/")): m for m in archive.infolist()}
            return self._gathered(
                {
                    name: unzip(archive, member, self._scratch)
                    for name, member in named.items()
                    if name.suffix.lower() in _USEFUL and not _is_litter(name.name)
                }
            )

    def _gathered(self, files: Mapping[PurePosixPath, Path]) -> list[Layer]:
        sets: dict[str, dict[str, Path]] = defaultdict(dict)
        geodatabases: dict[PurePosixPath, dict[str, Path]] = defaultdict(dict)
        for name, path in files.items():
            sets[str(name.with_suffix("")).lower()][name.suffix.lower()] = path
            if name.suffix.lower() in GEODATABASE_PARTS:
                geodatabases[name.parent][name.name.lower()] = path
        layers = []
        for parts in geodatabases.values():
            from agency.tables.gis import geodatabase_layers

            layers += geodatabase_layers(parts, self._scratch, self._headings)
        for endings in ((".shp", *_WHOLE_FILES), _LAST_RESORTS):
            wanted = sorted(name for name in files if name.suffix.lower() in endings)
            stems = [name.stem.lower() for name in wanted]
            for name in wanted:
                label = name.stem if stems.count(name.stem.lower()) == 1 else str(name)
                parts = sets[str(name.with_suffix("")).lower()]
                if name.suffix.lower() == ".shp":
                    layers.append(self._shapefile(label, parts))
                else:
                    layers += self._single(label, files[name], parts.get(".prj"))
            if layers:
                break
        return layers

    def _shapefile(self, name: str, files: Mapping[str, Path]) -> Layer:
        from agency.tables.gis import read_shapefile

        parts = {ending: files[ending] for ending in _SHAPEFILE_PARTS if ending in files}
        return Layer(
            name,
            partial(read_shapefile, name, parts, self._scratch, self._encoding, self._headings),
        )

    def _single(self, name: str, path: Path, projection: Path | None = None) -> list[Layer]:
        """The GIS and Excel libraries load only for a file that needs them."""
        start = _start(path)
        if start.startswith(_SQLITE):
            from agency.tables.gis import geopackage_layers

            return geopackage_layers(path, self._scratch, self._headings)
        if start.startswith(_ZIP) and _is_workbook(path):
            from agency.tables.workbook import workbook_layers

            return workbook_layers(path, self._headings)
        if start.startswith(_OLD_OFFICE):
            raise BadInput("The workbook is an old .xls, or has a password. Save it as plain XLSX.")
        if start.startswith((*_ZIP, _GZIP)):
            raise BadInput("The archive holds another archive. Unpack it first.")
        return [Layer(name, partial(self._text, path, projection))]

    def _text(self, path: Path, projection: Path | None) -> Sheet:
        encoding, warnings = find_encoding(path, self._encoding)
        with path.open(encoding=encoding) as file:
            start = file.read(4096).lstrip()
        if _XML.match(start):
            raise BadInput(f"The file is XML or a web page. {FORMATS}")
        if start.startswith("{"):
            from agency.tables.geojson import read_geojson

            sheet = read_geojson(path, encoding)
        else:
            sheet = read_delimited(path, encoding, self._headings)
            if projection:
                with projection.open(encoding="utf-8-sig", errors="replace") as file:
                    sheet.projection = file.read(20_000).strip()
        sheet.warnings += warnings
        return sheet


def _start(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(16)


def beside(path: Path) -> dict[str, Path]:
    """The files that share its name, by ending."""
    found = {
        ending: path.parent / (path.stem + spelled)
        for ending in _SHAPEFILE_PARTS
        for spelled in (ending, ending.upper())
        if (path.parent / (path.stem + spelled)).is_file()
    }
    for part in found.values():
        limits.check_size(part.name, part.stat().st_size, limits.MAX_FILE)
    return found


def _is_workbook(path: Path) -> bool:
    with open_zip(path) as archive:
        return "xl/workbook.xml" in archive.namelist()


def _is_litter(name: str) -> bool:
    """What macOS and Excel leave beside a file."""
    return name.startswith((".", "~$"))
