"""Pages that are filled from the top down, with plain text only: nothing here parses markup."""

import threading
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import IO

from reportlab.lib.colors import Color, HexColor
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfgen.canvas import Canvas

from agency.web import fonts
from reports.rendering import TooLong

PLAIN, BOLD = "DejaVuSans", "DejaVuSans-Bold"
INK, MUTED, ACCENT = HexColor("#131c26"), HexColor("#465565"), HexColor("#17406b")
RULE = HexColor("#ccd5de")
PORTRAIT, LANDSCAPE = (612, 792), (792, 612)
MARGIN, FOOT = 40, 52
LEADING = 1.3
#: ReportLab holds every page until the end.
MOST_PAGES = 4000

fonts.register(PLAIN, BOLD)
#: Embedding a font moves a read position that all documents share.
_saving = threading.Lock()


@lru_cache(4096)
def width(text: str, font: str, size: float) -> float:
    return float(pdfmetrics.stringWidth(text, font, size))


def wrap(text: str, font: str, size: float, room: float) -> list[str]:
    """Breaks at spaces, and inside a word only if it is wider than a whole line."""
    text = unicodedata.normalize("NFC", text)
    if text.isprintable() and width(text, font, size) <= room:
        return [text]
    lines, space = [], width(" ", font, size)
    for paragraph in text.splitlines():
        line, used = "", 0.0
        for word in paragraph.split():
            whole = width(word, font, size)
            if line and used + space + whole <= room:
                line, used = f"{line} {word}", used + space + whole
                continue
            if line:
                lines.append(line)
            line, used = "", 0.0
            for piece in [word] if whole <= room else word:
                if line and used + width(piece, font, size) > room:
                    lines.append(line)
                    line, used = "", 0.0
                line, used = line + piece, used + width(piece, font, size)
        lines.append(line)
    return lines or [""]


class Paper:
    def __init__(self, out: IO[bytes], size: tuple[int, int], running_head: str) -> None:
        # The stubs take the font's name for a number.
        self.canvas = Canvas(out, size, pageCompression=1, initialFontName=PLAIN, lang="en-US")  # type: ignore[arg-type]
        self.width = size[0] - 2 * MARGIN
        self.top = size[1] - MARGIN - 16
        self.y: float = size[1] - MARGIN
        self.running_head = running_head
        self.pages = 1

    @property
    def left(self) -> float:
        """The height that is still free."""
        return self.y - FOOT

    def need(self, height: float) -> None:
        if height > self.left and self.y < self.top:
            self.turn()

    def turn(self) -> None:
        if self.pages == MOST_PAGES:
            raise TooLong(f"A PDF holds {MOST_PAGES:,} pages. Use CSV, or a shorter period.")
        self._end_page()
        self.pages += 1
        self.y = self.top
        self._aside(self.running_head, self.top + 14, self.width)

    def rule(
        self, colour: Color = RULE, weight: float = 0.4, span: tuple[float, float] | None = None
    ) -> None:
        start, end = span or (MARGIN, MARGIN + self.width)
        self.canvas.setStrokeColor(colour)
        self.canvas.setLineWidth(weight)
        self.canvas.line(start, self.y, end, self.y)

    def text(
        self, text: str, size: float, font: str = PLAIN, colour: Color = INK, label: str = ""
    ) -> None:
        """A paragraph. A label hangs to the left of its first line."""
        indent = width(f"{label}  ", font, size) if label else 0
        for line in wrap(text, font, size, self.width - indent):
            self.need(size * LEADING)
            self.canvas.setFont(font, size)
            self.canvas.setFillColor(colour)
            if label:
                self.canvas.drawString(MARGIN, self.y - size, label)
            self.canvas.drawString(MARGIN + indent, self.y - size, line)
            self.y -= size * LEADING
            label = ""

    def finish(self, foot: Sequence[str]) -> None:
        """Each page refers to a foot that is only drawn now, when their number is known."""
        self._end_page()
        for page in range(1, self.pages + 1):
            self.canvas.beginForm(f"foot{page}")
            self._aside(" · ".join(filter(None, foot)), 30, self.width - 100)
            self.canvas.drawRightString(MARGIN + self.width, 30, f"Page {page} of {self.pages}")
            self.canvas.endForm()
        with _saving:
            self.canvas.save()

    def _end_page(self) -> None:
        self.canvas.doForm(f"foot{self.pages}")
        self.canvas.showPage()

    def _aside(self, text: str, y: float, room: float) -> None:
        first, *more = wrap(text, PLAIN, 7.5, room)
        self.canvas.setFont(PLAIN, 7.5)
        self.canvas.setFillColor(MUTED)
        self.canvas.drawString(MARGIN, y, f"{first}…" if more else first)
