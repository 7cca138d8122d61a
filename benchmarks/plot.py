"""Line charts with a logarithmic vertical axis, as one SVG picture."""
from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

Point = tuple[float, float]

# The layout, in pixels.
PANEL_WIDTH = 470
HEIGHT = 450
MARGIN = 20
AXIS_ROOM = 52
TOP = 146
BOTTOM = HEIGHT - 58
LEGEND_Y = 86
# Generous for 13-pixel sans-serif text, whose real width only the viewer knows.
LETTER_WIDTH = 6.6
MOST_X_TICKS = 11

INK = "#1f2328"
FAINT_INK = "#59636e"
GRID = "#e4e7eb"
PEER_COLOURS = ("#6e7781", "#cc79a7", "#56b4e9")


@dataclass(frozen=True)
class Line:
    name: str
    colour: str
    # From left to right. Each value is above 0.
    points: Sequence[Point]
    dashed: bool = False
    # Shown at the last point.
    note: str = ""


@dataclass(frozen=True)
class Panel:
    title: str
    x_title: str
    lines: Sequence[Line]


def text(x: float, y: float, words: str, style: str = "", colour: str = FAINT_INK) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" fill="{colour}" {style}>{escape(words)}</text>'


def stroke(points: Sequence[Point], colour: str, width: float = 1, dashed: bool = False) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    dashes = ' stroke-dasharray="5 5"' if dashed else ""
    return (f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="{width}"'
            f' stroke-linejoin="round" stroke-linecap="round"{dashes}/>')


def power_of_ten(exponent: int) -> str:
    if exponent < 3:
        return f"{10.0 ** exponent:g}"
    return f"{10 ** (exponent % 3)}{'kMGT'[exponent // 3 - 1]}"


def x_ticks(first: float, last: float) -> range:
    steps = (factor * 10 ** exponent for exponent in range(9) for factor in (1, 2, 5))
    step = next(step for step in steps if (last - first) / step < MOST_X_TICKS)
    return range(math.ceil(first / step) * step, math.floor(last) + 1, step)


def draw_panel(panel: Panel, left: float) -> list[str]:
    start, end = left + AXIS_ROOM, left + PANEL_WIDTH - MARGIN - 10
    points = [point for line in panel.lines for point in line.points] or [(0, 1)]
    first = min(x for x, _ in points)
    last = max(first + 1, *(x for x, _ in points))
    logs = [math.log10(y) for _, y in points]
    # The slack keeps a flat line off the frame.
    low, high = min(logs) - 0.25, math.ceil(max(logs) + 0.25)
    low = min(low, high - 1)

    def place(x: float, y: float) -> Point:
        return (start + (end - start) * (x - first) / (last - first),
                BOTTOM - (BOTTOM - TOP) * (math.log10(y) - low) / (high - low))

    parts = [text(left, TOP - 18, panel.title, 'font-size="14" font-weight="600"', INK),
             text((start + end) / 2, BOTTOM + 42, panel.x_title, 'text-anchor="middle"'),
             stroke([(start, BOTTOM), (end, BOTTOM)], FAINT_INK)]
    for exponent in range(math.ceil(low), high + 1):
        _, y = place(first, 10.0 ** exponent)
        parts += [stroke([(start, y), (end, y)], GRID),
                  text(start - 10, y + 4, power_of_ten(exponent), 'text-anchor="end"')]
    for tick in x_ticks(first, last):
        x, _ = place(tick, 1)
        parts += [stroke([(x, BOTTOM), (x, BOTTOM + 5)], FAINT_INK),
                  text(x, BOTTOM + 21, str(tick), 'text-anchor="middle"')]
    for line in panel.lines:
        if line.points:
            placed = [place(*point) for point in line.points]
            x, y = placed[-1]
            parts += [stroke(placed, line.colour, 2.4, line.dashed),
                      f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.6" fill="{line.colour}"/>']
            if line.note and x < (start + end) / 2:
                parts.append(text(x + 9, y + 4, line.note, colour=line.colour))
            elif line.note:
                parts.append(text(x, y - 9, line.note, 'text-anchor="end"', line.colour))
    return parts


def draw_legend(panels: Sequence[Panel]) -> list[str]:
    parts: list[str] = []
    x: float = MARGIN
    for line in {line.name: line for panel in panels for line in panel.lines}.values():
        sample = [(x, LEGEND_Y - 4), (x + 24, LEGEND_Y - 4)]
        parts += [stroke(sample, line.colour, 2.4, line.dashed),
                  text(x + 31, LEGEND_Y, line.name, colour=INK)]
        x += 54 + LETTER_WIDTH * len(line.name)
    return parts


def svg_chart(title: str, subtitle: str, panels: Sequence[Panel]) -> str:
    """The picture has its own white ground, so that it also reads on a dark page."""
    width = MARGIN + PANEL_WIDTH * len(panels)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{HEIGHT}"'
        f' viewBox="0 0 {width} {HEIGHT}" role="img" font-size="13"'
        ' font-family="Helvetica, Arial, Liberation Sans, sans-serif">',
        f"<title>{escape(title)}</title>",
        '<rect width="100%" height="100%" rx="8" fill="#ffffff"/>',
        text(MARGIN, 34, title, 'font-size="19" font-weight="600"', INK),
        text(MARGIN, 56, subtitle),
        *draw_legend(panels)]
    for place, panel in enumerate(panels):
        parts += draw_panel(panel, MARGIN + place * PANEL_WIDTH)
    return "\n".join([*parts, "</svg>\n"])
