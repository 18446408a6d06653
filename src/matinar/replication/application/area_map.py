"""The paper's Figure G1: where its areas lie."""

from collections.abc import Mapping, Sequence

import shapely
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from shapely.geometry.base import BaseGeometry

from matinar.presentation.plots import style
from matinar.replication import plotting
from matinar.replication.application.boundaries import EAST_SCALE, KM_PER_DEGREE
from matinar.replication.application.places import plain_name

_CREDIT = "Boundaries: Australian Bureau of Statistics, 2023, simplified by sherwinzxw."
_LAND, _WATER = "#f1eee6", "#d5e8f3"
_MARGIN_DEGREES, _SCALE_KM = 0.07, 5
_STATE = 140.5, -37.8, 154.0, -27.9  # West, south, east and north, without the far islands.


def plot_map(outlines: Mapping[str, BaseGeometry], names: Sequence[str]) -> Figure:
    shown = {name: outlines[plain_name(name)] for name in names if plain_name(name) in outlines}
    if not shown:
        return plotting.not_run("the boundaries do not have these areas")
    figure, ((state, near),) = style.panels(1, 2, 2.9, width_ratios=[1, 1.45])
    west, south, east, north = shapely.total_bounds(list(shown.values()))
    west, east = west - _MARGIN_DEGREES, east + _MARGIN_DEGREES
    south, north = south - _MARGIN_DEGREES / 2, north + _MARGIN_DEGREES / 2
    _draw(state, outlines, _STATE, 0.2)
    _draw(near, outlines, (west, south, east, north), 0.5)
    state.set_axis_off()
    state.set_title("New South Wales")
    state.add_patch(Rectangle((west, south), east - west, north - south, fill=False, ec="black"))
    near.set(title="The box, enlarged (north is up)", facecolor=_WATER, xticks=[], yticks=[])
    near.spines[:].set_visible(True)
    near.add_collection(_polygons(list(shown.values()), plotting.BROWN, 0.8))
    for name, outline in shown.items():
        top = outline.centroid.x, outline.bounds[3]
        near.annotate(name, top, (0, 3), textcoords="offset points", ha="center", fontweight="bold")
    left, foot = west + 0.012, south + 0.012
    right = left + _SCALE_KM / KM_PER_DEGREE / EAST_SCALE
    near.plot([left, right], [foot, foot], color="black", linewidth=2, solid_capstyle="butt")
    near.text((left + right) / 2, foot + 0.004, f"{_SCALE_KM} km", ha="center")
    return plotting.with_credit(figure, _CREDIT)


def _draw(
    axes: Axes, outlines: Mapping[str, BaseGeometry], box: Sequence[float], width: float
) -> None:
    axes.add_collection(_polygons(list(outlines.values()), _LAND, width))
    axes.set(xlim=box[::2], ylim=box[1::2], aspect=1 / EAST_SCALE)


def _polygons(outlines: Sequence[BaseGeometry], colour: str, width: float) -> PolyCollection:
    # Holes are areas too, and the small are drawn over the large.
    parts = sorted(shapely.get_parts(outlines), key=lambda part: -part.area)
    rings = [part.exterior.coords for part in parts]
    return PolyCollection(rings, facecolors=colour, edgecolors="#777777", linewidths=width)
