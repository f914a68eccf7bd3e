"""A table on paper, a row at a time.

ReportLab's own tables hold every cell and measure the rest again at each page break, which a
listing cannot afford.
"""

import math
from collections.abc import Sequence, Sized
from itertools import islice

from reportlab.lib.colors import Color, HexColor

from reports.documents.parts import STYLE, Row, Table
from reports.rendering.paper import ACCENT, BOLD, INK, LEADING, MARGIN, PLAIN, Paper, width, wrap
from reports.rendering.values import NUMERIC, shown

SIZE, SMALLEST = 8.0, 5.5
PAD, PAD_Y = 4.0, 2.6
#: Rows that are measured to choose the columns' widths. A wider value further on is wrapped.
MEASURED = 1000
LONGEST_WORD, COMFORTABLE, LONGEST_LINE = 90, 130, 320
#: A narrow table with more rows than a page holds is set in lanes, like a directory.
PAGE_ROWS, MOST_LANES, GUTTER, LANE_PAD_Y, LANE_SCALE = 42, 3, 14, 1.5, 0.85
HEAD = HexColor("#dfe7f0")
SHADES = {"total": HexColor("#f1f4f7"), "marked": HexColor("#fff3cf")}
Cells = list[list[str]]


class Grid:
    def __init__(self, table: Table) -> None:
        self.table = table
        #: For each column: the width that breaks no word, and the width that wraps no value.
        self.least = [_widest_word(column.label, BOLD) + 2 * PAD + 1 for column in table.columns]
        self.most = list(self.least)
        self.empty = self.one_line = True
        for row in islice(table.rows, MEASURED):
            self.empty, font = False, BOLD if row.get(STYLE) else PLAIN
            for at, (column, text) in enumerate(zip(table.columns, self._texts(row), strict=True)):
                whole = min(width(text, font, SIZE), LONGEST_LINE)
                self.one_line &= whole < LONGEST_LINE and text.isprintable()
                word = _widest_word(text, font) if column.format == "text" else whole
                self.least[at] = max(self.least[at], word + 2 * PAD + 1)
                self.most[at] = max(self.most[at], whole + 2 * PAD + 1)
        self.size, self.widths = SIZE, self.least
        self.x: float = MARGIN
        self.pad_y = PAD_Y

    @property
    def wanted(self) -> float:
        """The width at which it reads well."""
        pairs = zip(self.least, self.most, strict=True)
        return sum(max(least, min(most, COMFORTABLE)) for least, most in pairs)

    def draw(self, paper: Paper) -> None:
        if (lanes := self._lanes(paper.width)) > 1:
            self._draw_lanes(paper, lanes)
        else:
            self._draw_across(paper)

    def _lanes(self, room: float) -> int:
        """How many lanes fit side by side. It is 1 unless every row is known to fit on one line."""
        rows = self.table.rows
        if not (isinstance(rows, Sized) and PAGE_ROWS < len(rows) <= MEASURED and self.one_line):
            return 1
        return min(MOST_LANES, int((room + GUTTER) // (LANE_SCALE * sum(self.most) + GUTTER)))

    def _draw_lanes(self, paper: Paper, lanes: int) -> None:
        """Each page is read down its first lane, then down the next."""
        room = (paper.width + GUTTER) / lanes - GUTTER
        self.size, self.pad_y = SIZE * min(1, room / sum(self.most)), LANE_PAD_Y
        self.widths = [each * room / sum(self.most) for each in self.most]
        step = self.size * LEADING
        head = self._wrapped([column.label for column in self.table.columns], BOLD)
        head_height, height = max(map(len, head)) * step + 2 * self.pad_y, step + 2 * self.pad_y
        rows = list(self.table.rows)
        while rows:
            paper.need(head_height + 5 * height)
            down = min(int((paper.left - head_height) // height), math.ceil(len(rows) / lanes))
            top = paper.y
            for lane in range(lanes):
                paper.y, self.x = top, MARGIN + lane * (room + GUTTER)
                self._head(paper, head)
                for row in rows[lane * down : (lane + 1) * down]:
                    style = row.get(STYLE, "")
                    cells = [[text] for text in self._texts(row)]
                    self._row(paper, cells, BOLD if style else PLAIN, SHADES.get(style))
                    paper.rule(span=self._span)
            paper.y = top - head_height - down * height
            rows = rows[down * lanes :]

    def _draw_across(self, paper: Paper) -> None:
        self._fit(paper.width)
        step = self.size * LEADING
        head = self._wrapped([column.label for column in self.table.columns], BOLD)
        paper.need((max(map(len, head)) + 5) * step)
        self._head(paper, head)
        for row in self.table.rows:
            style = row.get(STYLE, "")
            font = BOLD if style else PLAIN
            cells = self._wrapped(self._texts(row), font)
            while lines := max(map(len, cells)):
                fit = int((paper.left - 2 * PAD_Y) // step)
                # Only a tall row is split between pages.
                if fit < min(lines, 12):
                    paper.turn()
                    self._head(paper, head)
                    fit = max(1, int((paper.left - 2 * PAD_Y) // step))
                self._row(paper, [cell[:fit] for cell in cells], font, SHADES.get(style))
                paper.rule()
                cells = [cell[fit:] for cell in cells]

    def _fit(self, room: float) -> None:
        scale = min(1, room / max(sum(self.least), 0.85 * self.wanted))
        self.size = max(SMALLEST, SIZE * scale)
        widths, most = ([scale * w for w in each] for each in (self.least, self.most))
        growing = [at for at in range(len(widths)) if most[at] > widths[at]]
        growing.sort(key=lambda at: (most[at] - widths[at]) / self.table.columns[at].width)
        while growing:
            shares = [self.table.columns[at].width for at in growing]
            at = growing.pop(0)
            widths[at] = min(most[at], widths[at] + (room - sum(widths)) * shares[0] / sum(shares))
        spare = (room - sum(widths)) / sum(column.width for column in self.table.columns)
        self.widths = [w + spare * c.width for w, c in zip(widths, self.table.columns, strict=True)]

    def _texts(self, row: Row) -> list[str]:
        return [shown(row[c.key], c.format) if c.key in row else "" for c in self.table.columns]

    @property
    def _pad(self) -> float:
        return PAD * self.size / SIZE

    @property
    def _span(self) -> tuple[float, float]:
        return self.x, self.x + sum(self.widths)

    def _wrapped(self, texts: Sequence[str], font: str) -> Cells:
        rooms = (each - 2 * self._pad for each in self.widths)
        return [wrap(text, font, self.size, room) for text, room in zip(texts, rooms, strict=True)]

    def _head(self, paper: Paper, head: Cells) -> None:
        lines = max(map(len, head))
        self._row(paper, [[""] * (lines - len(cell)) + cell for cell in head], BOLD, HEAD)
        paper.rule(ACCENT, 0.8, self._span)

    def _row(self, paper: Paper, cells: Cells, font: str, shade: Color | None) -> None:
        step, canvas = self.size * LEADING, paper.canvas
        height = max(map(len, cells)) * step + 2 * self.pad_y
        if shade:
            canvas.setFillColor(shade)
            canvas.rect(self.x, paper.y - height, sum(self.widths), height - 0.3, stroke=0, fill=1)
        text = canvas.beginText()
        text.setFont(font, self.size)
        text.setFillColor(INK)
        left = self.x
        for lines, column, room in zip(cells, self.table.columns, self.widths, strict=True):
            for number, line in enumerate(lines):
                if line:
                    x = left + self._pad
                    if column.format in NUMERIC:
                        x = left + room - self._pad - width(line, font, self.size)
                    text.setTextOrigin(
                        round(x, 1), paper.y - self.pad_y - self.size - number * step
                    )
                    text.textLine(line)
            left += room
        canvas.drawText(text)
        paper.y -= height


def _widest_word(text: str, font: str) -> float:
    return min(max((width(word, font, SIZE) for word in text.split()), default=0), LONGEST_WORD)
