"""The probability that a system which works now has failed a little later.

As F(T + τ) − F(T) it would lose a digit for every tenfold of T/τ. So it is taken as one event,
"failed at the end and not at the start", over two independent events for each element: "failed
before", and "fails meanwhile if it had not". The evaluator needs only sums and products for that.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from aerorel.base.quantities import FloatOrArray, hours, like
from aerorel.engine.blocks import fold, has_standby, logic_of
from aerorel.engine.logic import Logic
from aerorel.engine.modules import Gate, Node
from aerorel.errors import InputError
from aerorel.safety.airworthiness.states import InState, state_law
from aerorel.safety.lifetimes import density, failing_within
from aerorel.scheme.logic import checked
from aerorel.scheme.model import Element, Scheme
from aerorel.scheme.rules import probabilities, unit_probabilities

AGE = "The age"
_UNREACHABLE = 1e-250  # below this, the chance of still working is about to underflow
_AT_ONCE = 8192  # ages, to bound the memory


class _Event(Node):
    def __init__(self, element: str, meanwhile: bool) -> None:
        self.name = f"{meanwhile:d}{element}"
        self.element, self.meanwhile = element, meanwhile


@lru_cache(maxsize=32)
def _newly_failed(scheme: Scheme) -> Logic:
    def structure(leaf: Callable[[Element], Node]) -> Node:
        return fold(scheme, leaf, lambda group, parts: Gate(group.threshold, parts))

    # The end comes first, which puts each element's two events side by side in the diagram.
    at_end = structure(lambda e: Gate(1, [_Event(e.name, False), _Event(e.name, True)]))
    at_start = structure(lambda e: _Event(e.name, False))
    return Logic(Gate(2, [at_end, Gate(1, [at_start], negated=True)]))


def state_laws(scheme: Scheme) -> dict[str, InState]:
    """Each element's law, once the scheme is known to suit this model."""
    checked([scheme])
    if has_standby(scheme):
        raise InputError(
            "Cold standby has no place in this model, where every element ages from the day that"
            " it is fitted. Put the units in parallel instead."
        )
    return {name: state_law(element) for name, element in scheme.elements.items()}


def chance_of_onset(scheme: Scheme, ages: Mapping[str, Any], span: float) -> Any:
    """The chance of failing within `span` hours at these ages. NaN where it has surely failed."""
    laws, logic = state_laws(scheme), _newly_failed(scheme)

    def part(rows: slice) -> Any:
        pairs = {}
        for name, law in laws.items():
            age = ages[name][rows]
            works = law.sf(age)
            lasts, fails = law.sf(age + span), law.share * failing_within(law.life, age, span)
            gone = works == 0
            pairs[name, False] = works, law.cdf(age)
            pairs[name, True] = np.where(gone, 1, lasts / works), np.where(gone, 0, fails / works)
            if np.isnan([pairs[name, False], pairs[name, True]]).any():
                raise InputError(f"The law of element {name!r} cannot be evaluated at every age.")
        works, _ = logic_of(scheme).probabilities(lambda element: pairs[element.name, False])
        _, newly = logic.probabilities(lambda event: pairs[event.element, event.meanwhile])
        return np.where(works > _UNREACHABLE, np.minimum(1, newly / works), np.nan)

    count = len(next(iter(ages.values())))
    with np.errstate(all="ignore"):
        parts = [part(slice(at, at + _AT_ONCE)) for at in range(0, count, _AT_ONCE)]
    return np.concatenate(parts or [np.empty(0)])


def state_rate(scheme: Scheme, age: FloatOrArray) -> FloatOrArray:
    """The rate at which a system that still works fails: λ_j = F_j′/(1 − F_j).

    F_j is the probability that the system is in the failure state j by some age, which is
    `scheme.unreliability(age)`.

    Args:
        scheme: The scheme for that state.
        age: The hours that all its elements have run: a number, or a list or array of them.

    Returns:
        λ_j per running hour, for each age.

    Example:
        >>> from aerorel import parse
        >>> from aerorel.safety.airworthiness import state_rate
        >>> pair = parse("A | B", {"A": 0.01, "B": 0.01})
        >>> state_rate(pair, [0, 2000]).round(6).tolist()  # two units at first, and one in the end
        [0.0, 0.01]
    """
    laws, age = state_laws(scheme), hours(age, AGE)

    def rate(t: float) -> float:
        works, _ = probabilities(scheme, t)
        total = 0.0
        importances = logic_of(scheme).birnbaum(lambda leaf: unit_probabilities(leaf, t))
        for element, importance in importances.items():
            law = laws[element.name]
            if (slope := density(law.life, t)) is None or not np.isfinite(slope):
                raise InputError(
                    f"The law of element {element.name!r} has no finite density at {t:g} h, and so"
                    " no rate. The risk over a whole flight needs none."
                )
            total += importance * law.share * slope
        return float(total / works) if works > _UNREACHABLE else np.nan

    with np.errstate(all="ignore"):
        return shaped_like(age, np.array([rate(t) for t in np.ravel(age).tolist()]))


def shaped_like(age: FloatOrArray, figures: Any) -> FloatOrArray:
    """A figure for each age, as a float or an array. Refuses an age that no working system has."""
    if np.isnan(figures).any():
        raise InputError(
            f"By the age of {np.ravel(age)[np.isnan(figures)].min():g} h the system has surely"
            " failed, so no flight starts with it working."
        )
    return like(age, figures.reshape(np.shape(age)))
