"""The symbols of a principal schematic."""

from aerorel.lab2.elements import element_types

OUTSIDE = "outside"  # the symbol of an end that names none


def symbol_names() -> list[str]:
    ends = "pressure-source reservoir overboard surface flap slat stair engine chamber bus wheel-end"
    return [OUTSIDE, *ends.split(), "burst-disc", "switch", "hand-pump", *{t.symbol for t in element_types().values()}]
