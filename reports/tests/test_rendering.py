"""Every format carries all of a document, and a user's text stays text."""

import csv
import io
import json
import re
import zipfile
from datetime import date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from addressing.models import Zone
from reports.documents.parts import (
    LINKS,
    STYLE,
    Bars,
    Column,
    DistrictMap,
    Document,
    HeatMap,
    Lines,
    Series,
    Table,
)
from reports.rendering import TooLong, as_pdf, as_xlsx, maps, page, paper, render

COLUMNS = (
    Column("who", "Name", width=3),
    Column("at", "When", "moment"),
    Column("loss", "Loss", "money"),
)
EVENING = datetime(2026, 3, 8, 23, 30, tzinfo=ZoneInfo("America/Los_Angeles"))
TYPED = ["José Łukasz Nguyễn", "<b>bold</b> &amp;", "<r>x</r>", "=1+1", "+1", "-1", "@SUM(A1)"]


def table(names, name="people", **more):
    rows = [{"who": who, "at": EVENING, "loss": Decimal("-2.5"), LINKS: {}} for who in names]
    return Table(name, name.title(), COLUMNS, rows, **more)


def written(format, *tables):
    render(
        Document("Test", tables, {"Period": "May"}, ["All is well."]), format, out := io.BytesIO()
    )
    return out.getvalue()


def pages(*tables):
    return PdfReader(io.BytesIO(written("pdf", *tables))).pages


def test_json_has_each_row_s_columns_and_nothing_else():
    unmeasured = Table("gaps", "", COLUMNS, [{"loss": np.float64("nan"), STYLE: "total"}])
    found = json.loads(written("json", table(["=1"]), unmeasured, table([], "none")))
    assert found["title"] == "Test"
    assert {one["name"]: one["rows"] for one in found["tables"]} == {
        "people": [{"who": "=1", "at": "2026-03-08T23:30:00-07:00", "loss": -2.5}],
        "gaps": [{"who": None, "at": None, "loss": None}],
        "none": [],
    }


def test_csv_disarms_formulas_and_leaves_negative_numbers_alone():
    lines = list(csv.reader(io.StringIO(written("csv", table(TYPED), table([], "none")).decode())))
    assert [line[0] for line in lines[1:8]] == [*TYPED[:3], *(f"'{text}" for text in TYPED[3:])]
    assert lines[1][2] == "-2.5"
    assert lines[8:] == [[], ["none"], ["who", "at", "loss"]]


def test_a_workbook_has_real_numbers_and_local_times_and_goes_on_past_a_full_sheet(monkeypatch):
    monkeypatch.setattr(as_xlsx, "SHEET_ROWS", 4)
    content = written("xlsx", table(TYPED))
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    assert book.sheet_names == ["people", "people (2)", "About"]
    rows = [row for at in (0, 1) for row in book.get_sheet_by_index(at).to_python()[1:]]
    assert rows == [[text, EVENING.replace(tzinfo=None), -2.5] for text in TYPED]
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")


def test_a_pdf_prints_text_as_typed_and_repeats_its_heads_on_numbered_pages(room):
    room.set(name="Ciudad de Peñasco")
    story = [f"w{number}" for number in range(3000)]
    texts = [p.extract_text() for p in pages(table([*TYPED, " ".join(story)]), table([], "none"))]
    assert len(texts) > 2
    assert all(text in texts[0] for text in [*TYPED, "May", "All is well.", "-$2.50"])
    for number, text in enumerate(texts, 1):
        assert f"Page {number} of {len(texts)}" in text and "Ciudad de Peñasco" in text
    assert all("Loss" in text for text in texts[:-1])
    assert set(story) <= set(" ".join(texts).split())
    assert "Nothing in this period." in texts[-1]


def test_a_long_narrow_table_is_set_in_lanes_and_keeps_its_order(db):
    names = [f"row{number}" for number in range(250)]
    texts = [one.extract_text() for one in pages(table(names))]
    assert [text.count("Loss") for text in texts] == [3, 3]
    assert re.findall(r"row\d+", " ".join(texts)) == names
    for unsuited in (names[:20], [*names, "two\nlines"]):
        assert pages(table(unsuited))[0].extract_text().count("Loss") == 1


def test_a_wide_table_turns_the_paper(db):
    columns = [Column(str(at), "Received", "moment") for at in range(7)]
    wide = Table("wide", "Wide", columns, [{column.key: EVENING for column in columns}])
    assert [pages(one)[0].mediabox.width for one in (table(TYPED), wide)] == [612, 792]


@given(st.text("aW é\n", max_size=200), st.integers(12, 200))
def test_wrapping_loses_no_letter_and_keeps_inside_the_cell(text, room):
    lines = paper.wrap(text, paper.PLAIN, 8, room)
    assert "".join("".join(lines).split()) == "".join(text.split())
    assert all(paper.width(line, paper.PLAIN, 8) <= room + 1e-6 for line in lines)


def test_a_format_that_cannot_hold_it_all_refuses_and_points_to_csv(db, monkeypatch):
    with pytest.raises(TooLong, match=r"50,001\. Use CSV"):
        written("pdf", table(["a"] * (as_pdf.MOST_ROWS + 1)))
    with pytest.raises(TooLong, match="Use CSV"):
        written("xlsx", table(["a" * 40_000]))
    monkeypatch.setattr(paper, "MOST_PAGES", 2)
    with pytest.raises(TooLong, match="Use CSV"):
        written("pdf", table(["a"] * 600))


def test_every_kind_of_chart_is_drawn_with_gaps_and_dollar_signs(room):
    gappy = [Series("a", [1, None], [0, None], [2, None]), Series("b", [None, None])]
    charts = [
        Bars(r"$\oops$", ["x", "y"], gappy, goal=(1, "Goal")),
        Bars("Stacked", ["x", "y"], gappy, stacked=True, horizontal=True),
        Lines("Lines", [date(2026, 1, 1), date(2026, 1, 2)], gappy),
        Lines("Empty", [], []),
        HeatMap("Heat", ["Mon"], ["0", "1"], [[None, 3]], "calls"),
        DistrictMap("Plan", "rd", {"11": "A", "12": "B"}),
    ]
    assert sum(len(one.images) for one in pages(Table("a", "A", [], [], charts))) == len(charts)
    assert page.described(charts[4]).startswith("Heat map: Heat. Highest: Mon 1, 3 calls.")


def test_a_map_shades_streets_where_there_are_no_polygons_and_names_what_it_lacks(room):
    axes = Figure().add_subplot()
    maps.draw(axes, DistrictMap("Calls", "beat", {"01": 1, "03": 9, "77": 2}))
    assert [text.get_text() for text in axes.texts] == ["01", "02", "03"]
    assert axes.get_title("left").endswith("not drawn: 77")
    light, dark = (sum(one.get_color()[0]) for one in axes.collections if one.zorder == 4)
    assert light > dark


def test_a_plan_of_many_beats_names_each_on_the_map_and_tells_them_apart(db):
    Zone.objects.bulk_create(
        Zone(zones={"rd": str(x)}, rings=[[x, 0, x + 1, 0, x + 1, 1, x, 1]], area=1, digest=0)
        for x in range(12)
    )
    plan = {str(x): f"N{x + 1}" for x in range(12)}
    maps.draw(axes := Figure().add_subplot(), DistrictMap("Plan", "rd", plan))
    key = axes.get_legend()
    assert [text.get_text() for text in key.texts] == list(plan.values())
    assert len({(one.get_facecolor(), one.get_hatch()) for one in key.get_patches()}) == 12
    assert {text.get_text() for text in axes.texts} == {*plan, *plan.values()}


def test_a_map_says_when_there_is_no_geofile(db):
    maps.draw(axes := Figure().add_subplot(), DistrictMap("Calls", "rd", {"1": 1}))
    assert "no geofile is loaded" in axes.texts[0].get_text()


def test_the_page_says_when_it_shows_only_the_first_rows_and_links_only_to_our_pages():
    long = table(["a"] * 1234)
    long.rows[0][LINKS] |= {"who": "/cases/1", "at": "//elsewhere", "loss": "javascript:x"}
    shown = page.table_of(long)
    assert shown["remark"].startswith(f"These are the first {len(shown['rows'])} of 1,234 rows.")
    assert [link for *_, link in shown["rows"][0]["cells"]] == ["/cases/1", "", ""]
