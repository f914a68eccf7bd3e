"""The charts' colors. After a dark blue they are Okabe and Ito's, light and dark in turn."""

from typing import Any

import numpy as np
from matplotlib.colors import Normalize

INK = "#131c26"
COLOURS = ("#17558f", "#e69f00", "#009e73", "#56b4e9", "#d55e00", "#cc79a7", "#555555", "#f0e442")
HATCHES = ("", "", "////", "....", "\\\\\\\\", "xxxx", "----")
DASHES = ("-", "--", "-.", ":")
MARKERS = "osD^v"
#: One hue from light to dark, so it reads the same in gray.
SCALE = "Blues"


def scale(values: Any) -> Normalize:
    known = np.nan_to_num(np.array(values, dtype=float))
    return Normalize(known.min(initial=0), known.max(initial=0) or 1)


def figures(value: float) -> str:
    """Format a number with just enough digits to tell values apart on a chart."""
    if np.isnan(value):
        return ""
    return (
        f"{value:,.0f}"
        if abs(value) >= 100 or value % 1 == 0
        else f"{value:.{1 + (abs(value) < 1)}f}"
    )
