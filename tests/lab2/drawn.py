"""Reads a drawing's boxes back from where it puts them on the page."""

import re
from typing import NamedTuple


class Box(NamedTuple):
    text: str
    x: float
    y: float
    fill: str


class Drawn:
    def __init__(self, drawing):
        nodes = {
            name: {k: v.strip('"') for k, v in re.findall(r'(\w+)=("[^"]*"|\S+)', listed)}
            for name, listed in re.findall(r"(?m)^\t(n\d\w*) \[(.*)\]", drawing.source)
        }
        self.boxes = [
            Box(
                " ".join(line["label"] for n, line in nodes.items() if n.startswith(f"{name}t")),
                *map(float, look["pos"].split(",")),
                look["fillcolor"],
            )
            for name, look in nodes.items()
            if look["shape"] == "box"
        ]
