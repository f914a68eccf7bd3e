"""A failure record as a PDF. Import it late: the web process has no use for ReportLab."""

import io

from reportlab.lib.pagesizes import letter
from reportlab.pdfgen.canvas import Canvas

from agency.web import fonts
from dispatch.failure.sheets import Sheet

PLAIN, BOLD = "DejaVuSansMono", "DejaVuSansMono-Bold"
SIZE, LEADING, MARGIN, LINES_A_PAGE = 9, 11.5, 44, 59
HEADINGS = ("== ", "EVENT ")

fonts.register(PLAIN, BOLD)


def as_pdf(sheet: Sheet) -> bytes:
    """Every page names its area and time, since pages get parted."""
    out, pages = io.BytesIO(), _pages(sheet.lines)
    canvas = Canvas(out, letter)
    canvas.setTitle(sheet.title)
    top = letter[1] - MARGIN
    for number, lines in enumerate(pages, 1):
        canvas.setFont(BOLD, SIZE + 1)
        canvas.drawString(MARGIN, top, sheet.title)
        canvas.drawRightString(letter[0] - MARGIN, top, f"PAGE {number} OF {len(pages)}")
        for row, line in enumerate(lines, 2):
            canvas.setFont(BOLD if line.startswith(HEADINGS) else PLAIN, SIZE)
            canvas.drawString(MARGIN, top - row * LEADING, line)
        canvas.showPage()
    canvas.save()
    return out.getvalue()


def _pages(lines: list[str]) -> list[list[str]]:
    """An event or a section of up to half a page is not split."""
    blocks: list[list[str]] = [[]]
    for line in lines:
        if not line and not blocks[-1][-1].startswith("== "):
            blocks.append([])
        blocks[-1].append(line)
    pages: list[list[str]] = [[]]
    for block in blocks:
        if len(block) <= LINES_A_PAGE // 2 and len(pages[-1]) + len(block) > LINES_A_PAGE:
            pages.append([])
        for line in block:
            if len(pages[-1]) == LINES_A_PAGE:
                pages.append([])
            pages[-1].append(line)
    return pages
