"""Finds a polygon too tangled to fix: a star of 200 points would hold an importer for minutes."""

from typing import Any

from agency.tables import limits


def is_tangled(cell: Any) -> bool:
    """Takes a shape, or any text. What cannot be read is left for its row to refuse."""
    written = isinstance(cell, str)
    if "POLYGON" not in (cell[:40] if written else type(cell).__name__).upper():
        return False
    if written and limits.too_deep(cell, "()"):
        return False
    import shapely

    try:
        shape = shapely.from_wkt(cell.rpartition(";")[2]) if written else cell
        if shape.is_valid:
            return False
        pieces = shapely.get_num_geometries(shapely.node(shape.boundary))
    except (shapely.errors.ShapelyError, NotImplementedError, UnicodeError):
        return False
    rings = len(shapely.get_rings(shapely.get_parts(shape)))
    # Each crossing cuts two lines. Rings that touch cut each other too, so each is allowed a few.
    return bool(pieces - 4 * rings > 2 * limits.MAX_CROSSINGS)
