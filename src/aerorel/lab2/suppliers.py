"""The suppliers, whose rates and margins make one system a different task for each student.

A supplier's number is on assignment sheets and in recorded answers, so its figures never change.
"""

import random
from dataclasses import replace
from functools import lru_cache

from aerorel.lab2.parts import Part

MANUAL = 1  # the supplier whose figures are the manual's
_RATE_FACTORS = (0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3)
_MARGINS = (1, 1, 1.5, 2, 3)


def rate_factor(supplier: int, part: Part) -> float:
    """All parts of one type come from one maker, so twins keep equal rates."""
    return _drawn(_RATE_FACTORS, supplier, part.type.key)


def supplied(supplier: int, part: Part) -> Part:
    return replace(part, rate=part.rate * rate_factor(supplier, part))


def margin(supplier: int) -> float:
    """How many times the manual's targets the customer asks for."""
    return _drawn(_MARGINS, supplier, "margin")


@lru_cache(maxsize=4096)
def _drawn(choices: tuple[float, ...], supplier: int, what: str) -> float:
    if supplier == MANUAL:
        return 1
    # Python promises to keep only `random()` the same from version to version.
    return choices[int(random.Random(f"{supplier} {what}").random() * len(choices))]
