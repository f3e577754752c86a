"""The chapters' plots. A panel draws the same one as the text, with `at` marking its setting.

P is the reliability, Q = 1 − P the unreliability, and T the mean time between failures. Outside a
notebook a plot shows as words, which give the first and the last value of each curve.

Example:
    >>> from aerorel.textbook import charts
    >>> charts.voting([(2, 3), (3, 5)])
    Plot of P of the group against P of one unit: 2 of 3 from ...
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from aerorel.ageing import failure_rate, flight_risk
from aerorel.base.quantities import Array, positive
from aerorel.estimation import Bench
from aerorel.render import plots
from aerorel.render.plots import Plot
from aerorel.scheme.building import at_least
from aerorel.scheme.laws import constant_rate
from aerorel.scheme.logic import known_names
from aerorel.scheme.model import Element, Scheme
from aerorel.textbook import studies
from aerorel.textbook.airline import Airline
from aerorel.textbook.layouts import with_shared_cause

__all__ = [
    "bathtub",
    "bench",
    "costs",
    "error",
    "gaps",
    "improvement",
    "mean_times",
    "restoration",
    "shared_cause",
    "voting",
    "wear_out",
]

_POINTS = 81


def __dir__() -> list[str]:
    """What Tab offers: the plots, and not the names imported for them."""
    return __all__


def costs(airline: Airline) -> Plot:
    """Plot an airline's yearly costs against T, from 10 to 1000 hours, with its own T marked.

    Args:
        airline: An `Airline`.

    Returns:
        A `Plot` of the cost of failures, the cost of reliability and their total.

    Example:
        >>> from aerorel.textbook import Airline, charts
        >>> charts.costs(Airline(mtbf=50, finding=3, fixing=1))
        Plot of Million dollars ...; Failures from 120 to 1.2; Reliability from 1.2 to 120
    """
    times = np.geomspace(min(10, airline.mtbf), max(1000, airline.mtbf), _POINTS)
    years = [replace(airline, mtbf=time) for time in times]
    curves = {
        "Total": [year.total_cost / 1e6 for year in years],
        "Failures": [year.failure_cost / 1e6 for year in years],
        "Reliability": [year.reliability_cost / 1e6 for year in years],
    }
    return plots.lines(
        times,
        curves,
        xlabel="Mean time between failures T, h",
        ylabel="Million dollars a year",
        log="x",
        dashed=["Failures", "Reliability"],
        at=airline.mtbf,
        ylim=(0, None),
    )


def wear_out(unit: Scheme, tau: float, *, at: float | None = None) -> Plot:
    """Plot the risk of the next flight against age, beside that of a unit that does not age.

    Args:
        unit: An element or a scheme. The unit that does not age has the same mean life.
        tau: The flight time in hours.
        at: An age to mark, in hours.

    Returns:
        A `Plot`, up to one and a half mean lives.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.ageing import weibull
        >>> from aerorel.textbook import charts
        >>> charts.wear_out(Element("pump", law=weibull(shape=2, mean=1000)), tau=2)
        Plot of ...unit from 3.142·10⁻⁶ to 0.004704; The model: no ageing from 0.001998 to 0.001998
    """
    life = unit.mttf()
    ages = np.linspace(0, max(1.5 * life, at or 0), _POINTS)
    curves: dict[str, Array | float] = {
        "The real unit": flight_risk(unit, tau, ages),
        "The model: no ageing": Element("ageless", 1 / life).unreliability(tau),
    }
    return plots.lines(
        ages,
        curves,
        xlabel="Age, h",
        ylabel="Q of the next flight",
        dashed=["The model: no ageing"],
        at=at,
        ylim=(0, None),
    )


def shared_cause(rate: float, tau: float, *, at: float | None = None) -> Plot:
    """Plot Q of one, two and three units in parallel against the share of failures that strike all.

    Args:
        rate: One unit's failure rate per hour, from all causes.
        tau: The flight time in hours.
        at: A share to mark, up to 1.

    Returns:
        A `Plot`, for shares from 10⁻¹⁰ to 1. At 1, more units are no better than one.

    Example:
        >>> from aerorel.textbook import charts
        >>> charts.shared_cause(rate=1e-5, tau=1)
        Plot of Q ...: One unit from 1·10⁻⁵ to 1·10⁻⁵; Two units from 1·10⁻¹⁰ to 1·10⁻⁵; ...
    """
    shares = np.geomspace(1e-10, 1, 41)
    curves = {
        name: [with_shared_cause(rate, units, share).unreliability(tau) for share in shares]
        for units, name in enumerate(["One unit", "Two units", "Three units"], 1)
    }
    return plots.lines(
        shares,
        curves,
        xlabel="Share x of failures that have a shared cause",
        ylabel="Q of one flight",
        log="xy",
        dashed=["Three units"],
        at=at,
    )


def voting(groups: Iterable[tuple[int, int]], *, at: float | None = None) -> Plot:
    """Plot the P of voting groups against the P of one of their units.

    Args:
        groups: A pair (k, n) for each group: it works while k of its n like units do.
        at: A unit's P to mark.

    Returns:
        A `Plot`, with one unit alone for comparison.

    Example:
        >>> from aerorel.textbook import charts
        >>> charts.voting([(2, 3)], at=0.9)  # the group's P is 3p² − 2p³
        Plot of P of the group ...: 2 of 3 from 2.998·10⁻⁶ to 1; One unit from 0.001 to 1
    """
    p = np.linspace(0.001, 1, _POINTS)
    # A unit of rate 1 passes through every P as time goes on, so one evaluation draws a curve.
    curves = {
        f"{k} of {n}": at_least(k, [Element(i, 1) for i in range(n)]).reliability(np.log(1 / p))
        for k, n in groups
    }
    curves["One unit"] = p
    return plots.lines(
        p, curves, xlabel="P of one unit", ylabel="P of the group", dashed=["One unit"], at=at
    )


def bench(test: Bench, unit: Scheme | None = None) -> Plot:
    """Plot a bench test's estimates of the failure rate against age, a dot for each interval.

    Args:
        test: A `Bench`.
        unit: The element or the scheme that was tested, if its true rate should be drawn too.

    Returns:
        A `Plot`, in failures per 1000 hours.

    Example:
        >>> from aerorel.estimation import Bench
        >>> from aerorel.textbook import charts
        >>> charts.bench(Bench(units=100, step=50, failures=[20, 8, 7]))
        Plot of the failure rate against age, from 100 units
    """
    name = "Estimate λ*, simulated test" if test.simulated else "Estimate λ*"
    ages = np.union1d(test.ages, _ages(test.step * len(test.ages)))
    curves = {name: np.full(len(ages), np.nan)}  # no dot between the intervals' middles
    curves[name][np.searchsorted(ages, test.ages)] = test.rates
    if unit is not None:
        curves["True rate λ"] = failure_rate(unit, ages)
    plot = _rates(ages, curves, dotted=[name])
    plot.description = f"Plot of the failure rate against age, from {test.units} units"
    return plot


def bathtub(unit: Scheme, up_to: float) -> Plot:
    """Plot a unit's failure rate λ(t) against age, and the rate of each of its causes of failure.

    Args:
        unit: Elements in series, one for each cause.
        up_to: The greatest age, in hours.

    Returns:
        A `Plot`, in failures per 1000 hours.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.ageing import weibull
        >>> from aerorel.textbook import charts
        >>> pump = Element("chance", rate=1e-3) & Element("wear", law=weibull(shape=2, mean=1000))
        >>> charts.bathtub(pump, up_to=1000)
        Plot of Failures ...: all causes from 1.005 to 2.571; chance from 1 to 1; wear from ...
    """
    ages = _ages(positive(up_to, "The greatest age"))
    causes = {name: failure_rate(cause, ages) for name, cause in unit.elements.items()}
    return _rates(ages, {"all causes": failure_rate(unit, ages)} | causes, dashed=causes)


def _ages(end: float) -> Array:
    """Ages that crowd near zero, where a falling rate is steep. At zero it is infinite."""
    return end * np.linspace(0.055, 1, _POINTS) ** 2


def _rates(ages: Array, curves: Mapping[str, Array], **look: Any) -> Plot:
    shown = {name: 1000 * rates for name, rates in curves.items()}
    floor = -0.03 * np.nanmax(list(shown.values()))  # room for a dot at zero
    return plots.lines(
        ages, shown, xlabel="Age t, h", ylabel="Failures per 1000 h", ylim=(floor, None), **look
    )


def gaps(samples: Mapping[str, Array]) -> Plot:
    """Plot the share of the gaps between failures that outlast a time, beside the exponential law.

    Args:
        samples: Gaps from `mixed_gaps`, each sample by its name.

    Returns:
        A `Plot`, up to three mean gaps.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.ageing import weibull
        >>> from aerorel.textbook import charts, mixed_gaps
        >>> part = Element("part", law=weibull(shape=4, mean=1000))
        >>> charts.gaps({"One part": mixed_gaps(part, 1)})
        Plot of Share ...: One part from 1 to 0; Exponential law from 1 to 0.04979
    """
    times = np.linspace(0, 3, _POINTS)
    curves = {
        name: 1 - np.searchsorted(np.sort(sample), times) / len(sample)
        for name, sample in samples.items()
    }
    return plots.lines(
        times,
        curves | {"Exponential law": np.exp(-times)},
        xlabel="Time since the last failure, in mean gaps (simulated)",
        ylabel="Share with no new failure",
        dashed=["Exponential law"],
    )


def error(schemes: Mapping[str, Scheme], *, at: float | None = None) -> Plot:
    """Plot the error of the method's Q against λτ, where λ is the highest rate in each scheme.

    Args:
        schemes: Schemes with constant rates, each by its name.
        at: A value of λτ to mark.

    Returns:
        A `Plot` of the error in per cent, for λτ from 10⁻⁶ to 1, with a line at 1 %.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.textbook import charts
        >>> charts.error({"One element": Element("A", rate=1e-4)})
        Plot of Excess of the method's Q, % against λτ ...: One element from 5·10⁻⁵ to 58.2
    """
    exposures = np.geomspace(1e-6, 1, _POINTS)
    curves = {}
    for name, scheme in schemes.items():
        highest = max(constant_rate(element) for element in scheme.elements.values())
        times = exposures / positive(highest, f"The highest rate in {name!r}")
        curves[name] = 100 * studies.method_error(scheme, times)
    return plots.lines(
        exposures,
        curves,
        xlabel="λτ of an element",
        ylabel="Excess of the method's Q, %",
        log="xy",
        levels={"1 %": 1},
        at=at,
    )


def restoration(scheme: Scheme, tau: float, up_to: float) -> Plot:
    """Plot the probability of no system failure so far, with and without repair between flights.

    Args:
        scheme: The system.
        tau: The flight time in hours.
        up_to: The hours flown at the end of the plot.

    Returns:
        A `Plot`. On one curve all is restored before each flight, and on the other nothing is.

    Example:
        >>> from aerorel import parse
        >>> from aerorel.textbook import charts
        >>> pair = parse("A | B", {"A": 0.05, "B": 0.05})
        >>> charts.restoration(pair, tau=2, up_to=20)
        Plot of ...: Restored before each flight from 1 to 0.913; Never restored from 1 to 0.6004
    """
    times = np.linspace(0, positive(up_to, "The longest time"), 3 * _POINTS)
    flights, into = np.divmod(times, positive(tau, "The flight time τ (tau)"))
    restored = scheme.reliability(tau) ** flights * scheme.reliability(into)
    curves = {"Restored before each flight": restored, "Never restored": scheme.reliability(times)}
    return plots.lines(
        times, curves, xlabel="Hours flown", ylabel="P of no failure so far", ylim=(0, 1.02)
    )


def improvement(scheme: Scheme, tau: float, names: Iterable[str]) -> Plot:
    """Plot how many times the method's T grows as one element alone is made better.

    Args:
        scheme: A scheme whose elements have constant rates.
        tau: The flight time in hours.
        names: The elements to improve, a curve for each.

    Returns:
        A `Plot`, for a rate up to 1000 times lower, with a line where T is doubled.

    Example:
        >>> from aerorel import parse
        >>> from aerorel.textbook import charts
        >>> chain = parse("A & B", {"A": 3e-3, "B": 1e-3})
        >>> charts.improvement(chain, tau=1, names=["A", "B"])  # the limits are 4 and 4/3
        Plot of How many times T grows ...: A from 1 to 3.988; B from 1 to 1.333
    """
    factors, now = np.geomspace(1, 1000, 31), scheme.method_mtbf(tau)
    curves = {}
    for name in names:
        (name,) = known_names(scheme, name)
        rates = constant_rate(scheme.elements[name]) / factors
        curves[name] = [scheme.with_rates({name: rate}).method_mtbf(tau) / now for rate in rates]
    return plots.lines(
        factors,
        curves,
        xlabel="How many times better the element is made",
        ylabel="How many times T grows",
        log="x",
        levels={"T doubled": 2},
    )


def mean_times(schemes: Mapping[str, Scheme], *, at: float | None = None) -> Plot:
    """Plot the method's T of several designs against the flight time.

    Args:
        schemes: Schemes with constant rates, each by its name.
        at: A flight time to mark, in hours.

    Returns:
        A `Plot`, for flights of 0.5 to 20 hours.

    Example:
        >>> from aerorel import parse
        >>> from aerorel.textbook import charts
        >>> rates = {"A": 0.02, "B": 0.02}
        >>> charts.mean_times({"One": parse("A", rates), "Two": parse("A | B", rates)})
        Plot of T by the method, h against Flight time τ, h: One from 50 to 50; Two from 5000 to 125
    """
    times = np.geomspace(0.5, 20, 21)
    curves = {name: scheme.method_mtbf(times) for name, scheme in schemes.items()}
    return plots.lines(
        times, curves, xlabel="Flight time τ, h", ylabel="T by the method, h", log="xy", at=at
    )
