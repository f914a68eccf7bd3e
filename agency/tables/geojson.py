"""GeoJSON: a feature collection, or one feature a line. Shapes come out in WGS 84."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import orjson
import shapely

from agency.errors import BadInput
from agency.tables import limits
from agency.tables.fields import GEOMETRY, fold
from agency.tables.projection import to_degrees
from agency.tables.sheet import Sheet, as_text

Json = dict[str, Any]


def read_geojson(path: Path, encoding: str) -> Sheet:
    features: Callable[[], Iterator[Any]]
    if _is_one_feature_a_line(path, encoding):
        features, convert = lambda: _lines(path, encoding), None
    else:
        collection = _collection(path, encoding)
        features, convert = collection["features"].__iter__, _transformer(collection)
    names = list({name: 0 for feature in features() for name in _properties(feature)})
    names = [name for name in names if fold(name) != GEOMETRY]

    def rows() -> Iterator[tuple[int, list[Any]]]:
        for number, feature in enumerate(features(), 1):
            properties = _properties(feature)
            cells = [as_text(properties.get(name)) for name in names]
            yield number, [*cells, _shape(feature.get("geometry"), convert)]

    return Sheet([*(name.strip() for name in names), GEOMETRY], rows())


def _parse(text: str, first_line: int = 1) -> Any:
    try:
        return orjson.loads(text)
    except orjson.JSONDecodeError as error:
        where = f"Line {first_line + error.lineno - 1}"
        raise BadInput(f"{where} is not JSON: {error.msg}. Is the file cut short?") from None


def _is_one_feature_a_line(path: Path, encoding: str) -> bool:
    with path.open(encoding=encoding) as file:
        try:
            return bool(orjson.loads(file.readline(1 << 20).strip("\x1e"))["type"] == "Feature")
        except (orjson.JSONDecodeError, KeyError, TypeError):
            return False


def _lines(path: Path, encoding: str) -> Iterator[Any]:
    with path.open(encoding=encoding) as file:
        for number, line in enumerate(file, 1):
            if line.strip():
                yield _parse(line.strip(), number)


def _collection(path: Path, encoding: str) -> Json:
    if path.stat().st_size > limits.MAX_PARSED:
        raise BadInput(
            f"A GeoJSON collection may be {limits.MAX_PARSED // limits.MB} MB at most. Save it"
            " with one feature per line, or as CSV."
        )
    document = _parse(path.read_text(encoding))
    if isinstance(document, dict) and document.get("type") == "Feature":
        return {"features": [document]}
    if not isinstance(document, dict) or not isinstance(document.get("features"), list):
        raise BadInput("The file is JSON, but not a GeoJSON feature collection.")
    return document


def _properties(feature: Any) -> Json:
    if not isinstance(feature, dict) or not isinstance(feature.get("properties") or {}, dict):
        raise BadInput(f"This is not a GeoJSON feature: {str(feature)[:60]}")
    return feature.get("properties") or {}


def _transformer(collection: Json) -> Callable[[Any], Any] | None:
    if not (declared := collection.get("crs")):
        return None
    try:
        own = declared["properties"]
        return to_degrees(str(own["name"]) if "name" in own else f"EPSG:{own['code']}")
    except (KeyError, TypeError):
        raise BadInput(f"The file's projection is unknown: {str(declared)[:100]}") from None


def _shape(geometry: Any, convert: Callable[[Any], Any] | None) -> Any:
    """A shape that cannot be read stays text, for the row to refuse."""
    if not geometry:
        return ""
    try:
        text = orjson.dumps(geometry).decode()
    except orjson.JSONEncodeError:  # it writes less deeply than it reads
        text = ""
    if not text or limits.too_deep(text, "{}"):
        return f"a shape nested more than {limits.MAX_NESTING} deep"
    shape = shapely.from_geojson(text, on_invalid="ignore")
    if shape is None:
        return text
    return convert(shape) if convert else shape
