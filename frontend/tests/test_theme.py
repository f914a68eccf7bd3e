import re
from itertools import product
from pathlib import Path

import pytest

THEME = Path(__file__).parents[1] / "static/frontend/css/theme.css"
ACCENTS = ("blue", "green", "amber", "orange", "red", "violet", "teal", "muted")
PAIRS = (
    *product((*ACCENTS, "text", "faint"), ("ground", "panel", "raised", "well")),
    *product(["on-color"], ACCENTS),
    ("on-alarm", "alarm"),
    ("on-lamp", "lamp"),
)


def luminance(color):
    digits = color if len(color) == 6 else "".join(digit * 2 for digit in color)
    channels = [value / 255 for value in bytes.fromhex(digits)]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    return sum(weight * c for weight, c in zip((0.2126, 0.7152, 0.0722), linear, strict=True))


@pytest.mark.parametrize("theme", ["dark", "light"])
def test_text_meets_wcag_aa_on_every_surface(theme):
    dark, light = THEME.read_text().split('[data-theme="light"]')
    colors = dict(re.findall(r"--([\w-]+): #(\w+);", dark + light if theme == "light" else dark))
    for text, surface in PAIRS:
        dim, bright = sorted(luminance(colors[name]) for name in (text, surface))
        assert (bright + 0.05) / (dim + 0.05) >= 4.5, f"{text} on {surface}"
