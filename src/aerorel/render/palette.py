"""The course's colours.

A picture cannot know the page's theme. So lines are mid-tones that show on white and on black,
and text always stands on a pale fill of its own.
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
