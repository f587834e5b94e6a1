"""The part of the palette that the window's first paint needs. It loads no analysis."""

import math

from analysis.light import Light

INK = "#1d2a33"
MUTED = "#5d6b76"
RULE = "#d9dfe4"
PANEL = "#f3f6f8"
ACCENT = "#1f6f8b"
NOTICE = "#fdf2d3"
ALARM, ALARM_TINT = "#b92a2a", "#fbe9e7"
NIGHT = "#e3e7f5"
EXERCISE, OTHER = "#2c3f96", "#ccd2d7"  # of the body states

LIGHT_COLOURS = {
    Light.GREEN: "#23935a",
    Light.YELLOW: "#f0b41c",
    Light.RED: "#b92a2a",
    Light.GREY: "#a2abb2",
}
# Outlines in a square from 0 to 1, with y upwards: circle, triangle, square and diamond.
LIGHT_SHAPES = {
    Light.GREEN: [
        (0.5 + 0.48 * math.cos(math.tau * i / 64), 0.5 + 0.48 * math.sin(math.tau * i / 64))
        for i in range(64)
    ],
    Light.YELLOW: [(0.0, 0.05), (1.0, 0.05), (0.5, 0.97)],
    Light.RED: [(0.07, 0.07), (0.93, 0.07), (0.93, 0.93), (0.07, 0.93)],
    Light.GREY: [(0.5, 0.0), (1.0, 0.5), (0.5, 1.0), (0.0, 0.5)],
}
