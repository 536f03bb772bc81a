"""Charts as inline SVG. The geometry is here, and the drawing is in templates/charts.html."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import count

from markupsafe import Markup

from budgeted_verify.reports.html import render

WIDTH, HEIGHT = 720, 300
LEFT, RIGHT, TOP, BOTTOM = 72, WIDTH - 24, 28, HEIGHT - 52


def bar_chart(
    bars: Sequence[tuple[str, float]],
    *,
    title: str,
    x_label: str,
    y_label: str,
    alarming: Collection[str] = (),
) -> Markup:
    """One labelled bar for each (label, value). The `alarming` labels are drawn in red."""
    place, y_ticks = _axis([0, 1, *(value for _, value in bars)], BOTTOM, TOP, log=False)
    slot = (RIGHT - LEFT) / max(1, len(bars))
    shapes = [
        {
            "x": LEFT + (i + 0.5) * slot,
            "width": min(0.8 * slot, 80),
            "height": max(BOTTOM - place(value), 2) if value else 0,
            "value": _short(value),
            "alarming": label in alarming,
        }
        for i, (label, value) in enumerate(bars)
    ]
    x_ticks = [(LEFT + (i + 0.5) * slot, label) for i, (label, _) in enumerate(bars)]
    return _draw(title, x_label, y_label, x_ticks, y_ticks, bars=shapes, series=[])


def line_chart(
    series: Mapping[str, Sequence[tuple[float, float]]],
    *,
    title: str,
    x_label: str,
    y_label: str,
    log_x: bool = False,
    log_y: bool = False,
    joined: bool | Collection[str] = True,
) -> Markup:
    """Up to five named series of (x, y) points; a scatter plot unless they are `joined`.

    If `joined` names some of the series, those are bare lines through a scatter of the others.
    """
    lines = joined if isinstance(joined, Collection) else series if joined else ()
    points = [point for listed in series.values() for point in listed]
    across, x_ticks = _axis([x for x, _ in points], LEFT, RIGHT, log_x)
    up, y_ticks = _axis([y for _, y in points], BOTTOM, TOP, log_y)
    shapes = [
        {
            "name": name,
            "joined": name in lines,
            "dotted": joined is True or name not in lines,
            "points": [(across(x), up(y)) for x, y in listed],
        }
        for name, listed in series.items()
    ]
    return _draw(title, x_label, y_label, x_ticks, y_ticks, bars=[], series=shapes)


def _draw(
    title: str, x_label: str, y_label: str, x_ticks: object, y_ticks: object, **shapes: object
) -> Markup:
    frame = {"left": LEFT, "right": RIGHT, "top": TOP, "bottom": BOTTOM}
    labels = {"title": title, "x_label": x_label, "y_label": y_label}
    axes = {"width": WIDTH, "height": HEIGHT, "x_ticks": x_ticks, "y_ticks": y_ticks}
    return Markup(render("charts.html", **frame, **labels, **axes, **shapes))


def _axis(
    values: Sequence[float], start: float, end: float, log: bool
) -> tuple[Callable[[float], float], list[tuple[float, str]]]:
    """A map from values to coordinates, and about five round ticks that span the values."""
    if log:
        values = [math.log10(value) for value in values if value > 0]
    low, high = min(values, default=0), max(values, default=0)
    span = (high - low) or abs(high) or 1
    whole = log or all(value == int(value) for value in values)
    power = 0 if whole else math.floor(math.log10(span)) - 1
    step: float = next(
        s for k in count(power) for s in (10**k, 2 * 10**k, 5 * 10**k) if span <= 6 * s
    )
    first = math.floor(low / step)
    last = max(first + 1, math.ceil(high / step))

    def along(steps: float) -> float:
        return round(start + (end - start) * (steps - first) / (last - first), 1)

    def place(value: float) -> float:
        if log and value <= 0:
            return start
        return along((math.log10(value) if log else value) / step)

    ticks = range(first, last + 1)
    return place, [(along(k), _power(k * step) if log else _short(k * step)) for k in ticks]


def _power(exponent: float) -> str:
    return _short(10**exponent) if abs(exponent) <= 4 else f"1e{exponent}"


def _short(value: float) -> str:
    return f"{round(value):,}" if value == round(value) and abs(value) < 1e7 else f"{value:.4g}"
