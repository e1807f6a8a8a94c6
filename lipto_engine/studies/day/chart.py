"""The chart of power and traffic over the day."""

from matplotlib.figure import Figure

from lipto_engine.analysis.day import DayFigures, hour_ticks, period_edges
from lipto_engine.drawing.palette import mix, palette, series_colour
from lipto_engine.studies.charts import add_title, dress


def draw_day(figure: Figure, day: DayFigures, *, dark: bool = False) -> None:
    """Fill an empty figure: power against always on, above the traffic."""
    colours, edges, states = palette(dark), period_edges(day.project), day.timetable.states
    figure.set_facecolor(colours.paper)
    above, below = figure.subplots(2, sharex=True, height_ratios=(5, 2))
    blue, orange, green = (series_colour(index, dark) for index in range(3))
    powers, always_on = [state.power for state in states], day.timetable.always_on
    saved = mix(green, colours.paper, 0.82)
    above.stairs(powers, edges, fill=True, color=mix(blue, colours.paper, 0.8))
    above.stairs(powers, edges, baseline=None, color=blue, lw=1.7, label="Scheduled", zorder=3)
    above.axhline(always_on, color=colours.muted, ls="--", lw=1.2, label="Always on")
    above.stairs(powers, edges, baseline=always_on, fill=True, color=saved, label="Saved")
    traffic = [state.traffic_gbps for state in states]
    below.stairs(traffic, edges, baseline=None, color=orange, lw=1.5)
    for axes, top, label in (
        (above, always_on, f"Power ({day.power.unit})"),
        (below, max(traffic), "Traffic (Gb/s)"),
    ):
        dress(axes, dark)
        axes.set(xlim=(0, edges[-1]), ylim=(0, 1.08 * top or 1), ylabel=label)
    below.set_xticks(*zip(*hour_ticks(edges[-1], 8), strict=True))
    figure.align_ylabels()
    figure.legend(loc="outside lower center", ncols=3, frameon=False, labelcolor=colours.ink)
    note = f"{day.headline()}; {day.lightpaths_text()}."
    add_title(above, day.project.name, note, dark=dark)
