from collections.abc import Sized
from io import BytesIO
from typing import IO

from reportlab import rl_config
from reportlab.lib.utils import ImageReader

from agency.models import Settings
from reports.documents.parts import Chart, Document, Table
from reports.rendering import TooLong
from reports.rendering.grid import Grid
from reports.rendering.paper import (
    ACCENT,
    BOLD,
    LANDSCAPE,
    LEADING,
    MARGIN,
    MUTED,
    PLAIN,
    PORTRAIT,
    Paper,
    wrap,
)
from reports.rendering.values import NOTHING

MOST_ROWS = 50_000
# Text-safe streams are a quarter larger, and slow to encode.
rl_config.useA85 = 0


def write(document: Document, out: IO[bytes]) -> None:
    rows = sum(len(table.rows) for table in document.tables if isinstance(table.rows, Sized))
    if rows > MOST_ROWS:
        raise TooLong(
            f"A PDF holds {MOST_ROWS:,} rows, and this has {rows:,}. Use CSV, or a shorter period."
        )
    agency = Settings.current()
    grids = [Grid(table) for table in document.tables]
    wide = any(grid.wanted > 1.05 * (PORTRAIT[0] - 2 * MARGIN) for grid in grids if not grid.empty)
    head = " · ".join(filter(None, [document.title, document.facts.get("Period")]))
    paper = Paper(out, LANDSCAPE if wide else PORTRAIT, head)
    paper.canvas.setTitle(head)
    paper.canvas.setAuthor(agency.name)
    paper.canvas.setCreator("cadweb")
    _opening(paper, document, agency.name)
    for at, grid in enumerate(grids):
        _section(paper, grid, f"table{at}")
    paper.finish([agency.name, "Generated demonstration data" if agency.demo else ""])


def _opening(paper: Paper, document: Document, agency: str) -> None:
    paper.text(agency, 11, BOLD, ACCENT)
    paper.y -= 2
    paper.text(document.title, 20, BOLD)
    paper.y -= 5
    paper.rule(ACCENT, 1.5)
    paper.y -= 7
    for label, value in document.facts.items():
        paper.text(value, 8.5, colour=MUTED, label=f"{label}:")
    paper.y -= 6
    for sentence in document.summary:
        paper.y -= 3
        paper.text(sentence, 9.5, label="•" if len(document.summary) > 1 else "")


def _section(paper: Paper, grid: Grid, bookmark: str) -> None:
    table = grid.table
    nothing = grid.empty and not table.charts_only
    pictures = [] if nothing else [_picture(chart, paper) for chart in table.charts]
    paper.y -= 16
    paper.need(_heading_height(table, paper) + (pictures[0][2] + 4 if pictures else 90))
    paper.canvas.bookmarkHorizontal(bookmark, 0, paper.y + 10)
    paper.canvas.addOutlineEntry(table.title or table.name, bookmark)
    paper.text(table.title, 12, BOLD, ACCENT)
    if table.note:
        paper.y -= 1
        paper.text(table.note, 8, colour=MUTED)
    paper.y -= 6
    for image, across, down in pictures:
        paper.need(down)
        left = MARGIN + (paper.width - across) / 2
        paper.canvas.drawImage(image, left, paper.y - down, across, down)
        paper.y -= down + 8
    if nothing and not table.left_empty:
        paper.text(NOTHING, 9)
    elif not (nothing or table.charts_only):
        grid.draw(paper)


def _heading_height(table: Table, paper: Paper) -> float:
    return 24 + len(wrap(table.note, PLAIN, 8, paper.width)) * 8 * LEADING


def _picture(chart: Chart, paper: Paper) -> tuple[ImageReader, float, float]:
    from reports.rendering.charts import picture

    image = ImageReader(BytesIO(picture(chart)))
    across, down = image.getSize()
    scale = min((PORTRAIT[0] - 2 * MARGIN) / across, (paper.top - 130) / down)
    return image, across * scale, down * scale
