"""Variants beyond the printed ones: the same shapes, with the elements dealt out anew.

Assignment sheets refer to these by number, so what a seed gives must never change.
"""

import random
from collections.abc import Iterator, Mapping
from typing import Any

from aerorel.answers.assignment import shuffled
from aerorel.engine.blocks import logic_of
from aerorel.scheme.model import Scheme
from aerorel.scheme.notation import parse


class Generator:
    """One seed's variants in order, each made when it is first asked for."""

    def __init__(self, seed: int, data: Mapping[str, Any]) -> None:
        self._stream = _stream(seed, data)
        self._made: list[tuple[str, float]] = []

    def __getitem__(self, index: int) -> tuple[str, float]:
        """A scheme and a flight time."""
        while len(self._made) <= index:
            self._made.append(next(self._stream))
        return self._made[index]


def _stream(seed: int, data: Mapping[str, Any]) -> Iterator[tuple[str, float]]:
    draw, rates = random.Random(seed), data["rates"]
    printed = [
        (text, entry["tau"])
        for entry in data["variants"].values()
        for text in (entry["scheme"], *entry.get("other_readings", ()))
    ]
    shapes = [(text, parse(text)) for text, _ in printed]
    taken = {
        mark for text, tau in printed for mark in _marks(tau, *_rates(parse(text), rates, tau))
    }
    count = 0
    while True:
        text, shape = shapes[int(draw.random() * len(shapes))]
        tau = 1 + int(draw.random() * 5) / 2
        label = dict(zip(shape.elements, shuffled(list(rates), draw), strict=False))
        if "1" not in label.values():
            continue
        place = next(name for name in label if label[name] == "1")
        rate, limit = _rates(shape, {name: rates[label[name]] for name in label}, tau, place)
        # None is so near to doubling T that rounding could decide it. Every third can double it,
        # until the 500th: soon after that, there are no more such schemes to be had.
        can_double, cannot = 0.05 < limit / rate < 0.45, 0.55 < limit / rate < 0.995
        wanted = can_double if count % 3 == 0 else cannot
        if count >= 500:
            wanted = can_double or cannot
        if wanted and rate * tau < 0.65:
            marks = _marks(tau, rate, limit)
            if taken.isdisjoint(marks):
                taken.update(marks)
                count += 1
                yield "".join(label.get(character, character) for character in text), tau


def _rates(
    shape: Scheme, rates: Mapping[str, float], tau: float, first: str = "1"
) -> tuple[float, float]:
    """λ_C, and its limit when the element named `first` is perfect."""
    whole = logic_of(shape).cut_sum(lambda e: rates[e.name] * tau)
    rest = logic_of(shape).cut_sum(lambda e: 0.0 if e.name == first else rates[e.name] * tau)
    # Both are short decimals. Rounding gives the same floats whatever the order of summing.
    return round(whole, 12) / tau, round(rest, 12) / tau


def _marks(tau: float, rate: float, limit: float) -> set[str]:
    """Two variants share no λ_C, T or P, nor both of their T's when rounded as a student would."""
    return {f"λ {rate:.9g}", f"Q {rate * tau:.9g}", f"{tau:g} {1 / rate:.3g} {1 / limit:.3g}"}
