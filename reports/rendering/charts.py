"""A chart as a PNG. Series differ in lightness and pattern as well as in hue."""

import textwrap
import threading
from collections.abc import Sequence
from datetime import date
from io import BytesIO
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from reports.documents.parts import Bars, Chart, DistrictMap, HeatMap, Lines
from reports.rendering import maps
from reports.rendering.palette import COLOURS, DASHES, HATCHES, INK, MARKERS, SCALE, figures, scale

WIDTH, DPI = 7.4, 200
MOST_LABELS = 40

# Set once and never changed, because threads share it. A dollar sign in a label is not TeX.
matplotlib.rcParams.update(
    {
        "text.parse_math": False,
        "font.size": 8,
        "text.color": INK,
        "axes.edgecolor": "#7f8e9d",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.axisbelow": True,
        "grid.color": "#dfe5ea",
        "legend.frameon": False,
        "hatch.linewidth": 0.5,
    }
)
_drawing = threading.Lock()


def picture(chart: Chart) -> bytes:
    """Kept on the chart, because a job wants it for both the page and the PDF."""
    if not chart.drawn:
        with _drawing:
            chart.drawn.append(_draw(chart))
    return chart.drawn[0]


def _draw(chart: Chart) -> bytes:
    figure = Figure((WIDTH, 2.8), DPI, layout="constrained")
    figure.suptitle(textwrap.fill(chart.title, 90), x=0.005, ha="left", size=9.5, weight="bold")
    axes, height = figure.add_subplot(), 0.6
    match chart:
        case DistrictMap():
            height = maps.draw(axes, chart)
        case HeatMap() if chart.rows and chart.columns:
            height = _heat_map(axes, chart)
        case Bars() if chart.labels and chart.series:
            height = _bars(axes, chart)
        case Lines() if len(chart.along) and chart.series:
            height = _lines(axes, chart)
        case _:
            axes.set_axis_off()
            axes.text(0, 0.5, "Nothing to draw.")
    figure.set_figheight(height)
    figure.savefig(png := BytesIO(), format="png", pil_kwargs={"compress_level": 3})
    return png.getvalue()


def _numbers(values: Any) -> Any:
    """None becomes NaN, which leaves a gap."""
    return np.array(values, dtype=float)


def _names(axis: Any, names: Sequence[Any], most: int = MOST_LABELS) -> None:
    every = -(-len(names) // most)
    shown = [str(name) for name in names[::every]]
    shown = [name if len(name) <= 36 else f"{name[:35]}…" for name in shown]
    crowded = axis.axis_name == "x" and (max(map(len, shown)) + 1) * len(shown) > 100
    slant = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"} if crowded else {}
    axis.set_ticks(range(0, len(names), every), shown, **slant)


def _measure(axes: Axes, axis: Any, chart: Bars | Lines) -> None:
    """The axis of values, the goal across it, and the key."""
    values = np.concatenate([_numbers(series.values) for series in chart.series])
    whole = bool(np.all(np.nan_to_num(values) % 1 == 0))
    axis.set_major_locator(MaxNLocator(6, integer=whole, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(lambda value, _: f"{value:,.10g}")
    axis.set_label_text(chart.unit)
    axis.grid(True)
    if chart.goal:
        across = axes.axvline if axis is axes.xaxis else axes.axhline
        across(chart.goal[0], color=INK, linestyle="--", linewidth=1, label=chart.goal[1])
    if len(chart.series) > 1 or chart.goal:
        axes.figure.legend(loc="outside lower center", ncols=min(4, len(chart.series) + 1))


def _bars(axes: Axes, chart: Bars) -> float:
    count, abreast = len(chart.labels), 1 if chart.stacked else len(chart.series)
    thickness, base = 0.76 / abreast, np.zeros(count)
    draw: Any = axes.barh if chart.horizontal else axes.bar
    for at, series in enumerate(chart.series):
        values = _numbers(series.values)
        places = np.arange(count) + (0 if chart.stacked else (at - (abreast - 1) / 2) * thickness)
        look: dict[str, Any] = {"color": COLOURS[at % len(COLOURS)], "label": series.name}
        if len(chart.series) > 1:
            look |= {"hatch": HATCHES[at % len(HATCHES)], "edgecolor": "white", "linewidth": 0.3}
        if len(series.low):
            reach = [values - _numbers(series.low), _numbers(series.high) - values]
            look["xerr" if chart.horizontal else "yerr"] = np.maximum(reach, 0)
        bars = draw(places, values, thickness, base, **look)
        if chart.stacked:
            base = base + np.nan_to_num(values)
        elif count * abreast <= (MOST_LABELS if chart.horizontal else 16):
            # Backed in white, because the goal's line may pass through it.
            backing = {"facecolor": "white", "linewidth": 0, "pad": 0.6}
            axes.bar_label(bars, list(map(figures, values)), padding=2, size=7, bbox=backing)
    names, measured = (axes.yaxis, axes.xaxis) if chart.horizontal else (axes.xaxis, axes.yaxis)
    _names(names, chart.labels)
    _measure(axes, measured, chart)
    spare = max(0, 4 - count) / 2 + 0.6
    if chart.horizontal:
        axes.margins(x=0.08)
        axes.set_ylim(count - 0.4, -0.6)
        return min(7, 1.1 + count * (0.08 + 0.11 * abreast))
    axes.margins(y=0.1)
    axes.set_xlim(-spare, count - 1 + spare)
    return 2.8


def _lines(axes: Axes, chart: Lines) -> float:
    named = isinstance(chart.along[0], str)
    along: Any = range(len(chart.along)) if named else chart.along
    for at, series in enumerate(chart.series):
        color = COLOURS[at % len(COLOURS)]
        axes.plot(
            along,
            _numbers(series.values),
            color=color,
            linestyle=DASHES[at % len(DASHES)],
            linewidth=1.5 if len(along) <= 120 else 0.9,
            marker=MARKERS[at % len(MARKERS)],
            markersize=3.5 if len(along) <= MOST_LABELS else 1,
            label=series.name,
        )
        if len(series.low):
            low, high = _numbers(series.low), _numbers(series.high)
            axes.fill_between(along, low, high, color=color, alpha=0.2, linewidth=0)
    if named:
        _names(axes.xaxis, chart.along, 24)
    elif type(chart.along[0]) is date and len(along) <= 8:
        axes.set_xticks(along, [f"{day:%b} {day.day}, {day.year}" for day in along])
    elif isinstance(chart.along[0], date):
        zone = getattr(chart.along[0], "tzinfo", None)
        axes.xaxis.set_major_locator(ticks := AutoDateLocator(zone))  # type: ignore[no-untyped-call]
        axes.xaxis.set_major_formatter(ConciseDateFormatter(ticks, zone))  # type: ignore[no-untyped-call]
    elif all(isinstance(place, int) for place in along):
        axes.xaxis.set_major_locator(MaxNLocator(12, integer=True))
    if axes.dataLim.y0 >= 0:
        axes.update_datalim([(axes.dataLim.x0, 0)])
        axes.set_ylim(0, 1.08 * max(axes.dataLim.y1, chart.goal[0] if chart.goal else 0) or 1)
    axes.set_xlabel(chart.along_name)
    _measure(axes, axes.yaxis, chart)
    return 2.8


def _heat_map(axes: Axes, chart: HeatMap) -> float:
    values = _numbers(chart.values)
    norm = scale(values)
    image = axes.imshow(values, SCALE, norm, aspect="auto", interpolation="nearest")
    axes.figure.colorbar(image, label=chart.unit, pad=0.015, fraction=0.03)
    _names(axes.xaxis, chart.columns)
    _names(axes.yaxis, chart.rows)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    longest = max(len(figures(value)) for value in values.flat)
    if len(chart.rows) <= 30 and (longest + 0.5) * len(chart.columns) <= 110:
        for (row, column), value in np.ndenumerate(values):
            color = "white" if norm(value) > 0.62 else INK
            look: dict[str, Any] = {"ha": "center", "va": "center", "in_layout": False}
            axes.text(column, row, figures(value), size=6, color=color, **look)
    return min(7, 0.9 + 0.24 * len(chart.rows))
