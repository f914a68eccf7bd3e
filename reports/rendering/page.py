"""A document as its page shows it, in JSON, so that the web process has only a template to fill."""

from collections.abc import Sized
from itertools import islice
from typing import Any

from reports.documents.parts import LINKS, STYLE, Bars, Chart, DistrictMap, HeatMap, Row, Table
from reports.rendering.values import NOTHING, NUMERIC, shown

FIRST_ROWS = 200


def table_of(table: Table) -> dict[str, Any]:
    rows = [_row(table, row) for row in islice(table.rows, FIRST_ROWS)]
    count = len(table.rows) if isinstance(table.rows, Sized) else sum(1 for _ in table.rows)
    nothing = not (rows or table.charts_only or table.left_empty)
    cut = f"These are the first {len(rows):,} of {count:,} rows. The downloads have them all."
    return {
        "title": table.title,
        "note": table.note,
        "columns": [{"label": c.label, "format": _kind(c.format)} for c in table.columns],
        "rows": rows,
        "remark": NOTHING if nothing else cut if count > len(rows) else "",
    }


def _kind(format: str) -> str:
    return "figure" if format in NUMERIC else "text" if format == "text" else "stamp"


def _row(table: Table, row: Row) -> dict[str, Any]:
    """A cell is its text, its kind and its link."""
    style, links, cells = row.get(STYLE) or "", row.get(LINKS) or {}, []
    for column in table.columns:
        text = shown(row[column.key], column.format).replace("\0", "") if column.key in row else ""
        link = links.get(column.key) or ""
        ours = link.startswith("/") and not link.startswith(("//", "/\\"))
        cells.append([text, _kind(column.format), link if ours and text else ""])
    return {"style": style, "cells": cells}


def described(chart: Chart) -> str:
    """What a reader who cannot see the picture is told."""
    points: list[tuple[Any, str]]
    if isinstance(chart, DistrictMap):
        kind, points = "Map", [(value, name) for name, value in chart.values.items()]
    elif isinstance(chart, HeatMap):
        kind = "Heat map"
        points = [
            (value, f"{row} {column}")
            for row, values in zip(chart.rows, chart.values, strict=False)
            for column, value in zip(chart.columns, values, strict=False)
        ]
    else:
        kind = "Bar chart" if isinstance(chart, Bars) else "Line chart"
        points = [
            (value, f"{place}, {series.name}" if len(chart.series) > 1 else str(place))
            for series in chart.series
            for place, value in zip(
                chart.labels if isinstance(chart, Bars) else chart.along,
                series.values,
                strict=False,
            )
        ]
    known = [point for point in points if point[0] is not None and not isinstance(point[0], str)]
    ends = [("Highest", max(known)), ("Lowest", min(known))] if known else []
    said = [
        f"{end}: {place}, {shown(value, 'number').removesuffix('.0')} {chart.unit}".strip()
        for end, (value, place) in ends
    ]
    return ". ".join([f"{kind}: {chart.title}", *said]) + "."
