"""The agency's own streets, with districts shaded: by polygon, or else by the streets in each."""

import math
from collections import defaultdict
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from addressing.imports.zones import shape_of
from addressing.models import Segment, Zone
from agency.areas.queries import natural_key
from reports.documents.parts import DistrictMap
from reports.rendering.palette import COLOURS, HATCHES, INK, SCALE, scale

MOST_NAMED = 120
MOST_IN_KEY = 24
KINDS = {"rd": "reporting districts", "beat": "beats"}


def draw(axes: Axes, chart: DistrictMap) -> float:
    """Returns the height that suits it, in inches."""
    axes.set_axis_off()
    outlines, streets = _outlines(chart.by), _streets(chart.by)
    if not outlines and not any(streets):
        lacking = f"the geofile has no {KINDS[chart.by]}" if streets else "no geofile is loaded"
        axes.text(0, 0.5, f"There is no map, because {lacking}.")
        return 0.6
    looks, places = _looks(axes, chart), {}
    every = [line for lines in streets.values() for line in lines]
    thin = 0.35 if len(every) < 5000 else 0.12
    axes.add_collection(LineCollection(every, colors="#7f8e9d", linewidths=thin, zorder=2))
    for name, shape in outlines.items():
        look = looks.get(name, {"facecolor": "white"})
        axes.add_artist(PathPatch(_path(shape), edgecolor=INK, linewidth=0.5, **look))
        axes.update_datalim(np.reshape(shape.bounds, (2, 2)))
        places[name] = shape.point_on_surface().coords[0]
    for name in sorted(streets.keys() - outlines.keys() - {""}):
        places[name] = np.median(np.concatenate(streets[name]), axis=0)
        if name in looks:
            for color, weight, order in (("#7f8e9d", 8, 3), (looks[name]["facecolor"], 6.5, 4)):
                lines = LineCollection(streets[name], colors=[color], linewidths=weight * thin)
                lines.set_zorder(order)
                axes.add_collection(lines)
    _name_groups(axes, chart, outlines)
    if len(places) <= MOST_NAMED:
        halo = [withStroke(linewidth=2, foreground="white")]
        for name, (x, y) in places.items():
            axes.text(x, y, name, size=6.5, ha="center", va="center", path_effects=halo, zorder=5)
    if lost := [name for name in chart.values if name and name not in places]:
        names = ", ".join(lost[:8]) + (f" and {len(lost) - 8:,} more" if len(lost) > 8 else "")
        axes.set_title(f"Not in the geofile, so not drawn: {names}", loc="left", size=7)
    axes.margins(0.02)
    axes.autoscale_view()
    box = axes.dataLim
    stretch = 1 / math.cos(math.radians((box.y0 + box.y1) / 2))
    axes.set_aspect(stretch, anchor="C")
    return float(np.clip(6.4 * stretch * box.height / (box.width or 1e-9) + 0.5, 2.5, 4.3))


def _name_groups(axes: Axes, chart: DistrictMap, outlines: dict[str, Any]) -> None:
    """Borders and names each group, because colors repeat and a key is slow to search."""
    members = defaultdict(list)
    for name, group in chart.values.items():
        if isinstance(group, str) and name in outlines:
            members[group].append(outlines[name])
    tag = {"boxstyle": "round,pad=0.15", "facecolor": INK, "linewidth": 0}
    for group, shapes in members.items():
        whole = shapely.union_all(shapes)
        axes.add_artist(PathPatch(_path(whole), fill=False, color=INK, linewidth=1.6, zorder=4))
        if len(members) <= MOST_NAMED:
            # Above the name of the most central of the districts that have room.
            spots = shapely.point_on_surface(shapes)
            room = shapely.distance(spots, shapely.boundary(shapes))
            middle = min(spots[room >= 0.8 * room.max()], key=whole.centroid.distance)
            axes.annotate(
                group,
                middle.coords[0],
                (0, 5),
                textcoords="offset points",
                size=7,
                weight="bold",
                color="white",
                ha="center",
                va="bottom",
                bbox=tag,
                zorder=6,
            )


def _looks(axes: Axes, chart: DistrictMap) -> dict[str, dict[str, Any]]:
    """How each district is filled. Draws the key as well."""
    values: dict[str, Any] = {k: v for k, v in chart.values.items() if v is not None}
    if not any(isinstance(value, str) for value in values.values()):
        shades = ScalarMappable(scale(list(values.values())), SCALE)
        axes.figure.colorbar(shades, ax=axes, label=chart.unit, shrink=0.7, fraction=0.03, pad=0.02)
        return {name: {"facecolor": shades.to_rgba(np.float64(v))} for name, v in values.items()}  # type: ignore[arg-type]
    groups: dict[str, dict[str, Any]] = {
        group: {
            "facecolor": f"{COLOURS[at % len(COLOURS)]}80",
            # A pattern sets apart the groups that share a color.
            "hatch": HATCHES[1 + at // len(COLOURS) % (len(HATCHES) - 1)][:2],
        }
        for at, group in enumerate(sorted(set(values.values()), key=natural_key))
    }
    if len(groups) <= MOST_IN_KEY:
        key = [Patch(label=group, **look) for group, look in groups.items()]
        axes.legend(handles=key, title=chart.unit, loc="center left", bbox_to_anchor=(1, 0.5))
    return {name: groups[group] for name, group in values.items()}


def _outlines(by: str) -> dict[str, Any]:
    pieces = defaultdict(list)
    for zone in Zone.objects.filter(zones__has_key=by):
        if zone.zones[by] and not (shape := shape_of(zone)).is_empty:
            pieces[zone.zones[by]].append(shape)
    return {name: shapely.union_all(shapes) for name, shapes in sorted(pieces.items())}


def _streets(by: str) -> dict[str, list[Any]]:
    """Lines by district. Those in none are under an empty name."""
    found = defaultdict(list)
    for lines, left, right in Segment.objects.values_list("lines", "left", "right").iterator():
        for line in lines:
            found[left.get(by) or right.get(by) or ""].append(np.array(line)[:, :2])
    return found


def _path(shape: Any) -> Path:
    """Holes run against their outer ring, which is how they come to be left unfilled."""
    rings = shapely.get_rings(shapely.get_parts(shapely.normalize(shape)))
    return Path.make_compound_path(*(Path(shapely.get_coordinates(r), closed=True) for r in rings))
