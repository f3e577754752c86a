"""The course's colours.

A picture cannot know the page's theme. So lines are mid-tones that show on white and on black,
and text always stands on a fill of its own. Only a plot's paper and ink change with the page.
"""

from typing import NamedTuple


class Paint(NamedTuple):
    fill: str
    line: str
    ink: str = "#1b2733"


WIRE = "#748190"
LIVE = "#2f9e5f"
BLUE, ORANGE, RED, PURPLE, TEAL = "#2f7ac6", "#d9822b", "#d64545", "#9166cc", "#1f9aa6"

PLAIN = Paint("#eaf2fb", BLUE)
MARKED = Paint("#ffe9bf", ORANGE)
FAILED = Paint("#fbdada", RED, "#8c1c1c")
TAG = Paint("#f3f4f6", WIRE)
GRID = "#e3e7ec"


def plot_style(within: str, paper: str, ink: str) -> str:
    """CSS that gives the plots within an element other paper and ink. It finds them by colour."""
    return (
        f'{within} [style*="fill: #ffffff"]{{fill:{paper}!important}}'
        f'{within} path[stroke="#ffffff"]{{stroke:{paper}}}'
        f'{within} [style*="fill: {PLAIN.ink}"]{{fill:{ink}!important}}'
        f'{within} [style*="stroke: {PLAIN.ink}"]{{stroke:{ink}!important}}'
        f'{within} [style*="stroke: {GRID}"]{{stroke:{WIRE}40!important}}'
    )
