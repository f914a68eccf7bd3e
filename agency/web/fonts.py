"""The fonts of every PDF. Import it late: the web process has no use for ReportLab."""

from importlib.util import find_spec
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont


def register(*names: str) -> None:
    """Of the DejaVu family, whose files come with matplotlib. That is found, and not loaded."""
    spec = find_spec("matplotlib")
    assert spec and spec.origin
    folder = Path(spec.origin).with_name("mpl-data") / "fonts" / "ttf"
    for name in names:
        pdfmetrics.registerFont(TTFont(name, str(folder / f"{name}.ttf")))
