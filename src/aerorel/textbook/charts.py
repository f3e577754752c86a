"""The chapters' plots. A panel draws the same one as the text, with `at` marking its setting."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from aerorel.ageing import failure_rate, flight_risk
from aerorel.base.quantities import positive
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


def costs(airline: Airline) -> Plot:
    """The yearly costs against T."""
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
    """The risk of the next flight against age, beside that of a constant rate of the same life."""
    life = unit.mttf()
    ages = np.linspace(0, max(1.5 * life, at or 0), _POINTS)
    curves = {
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
    """Q of one, two and three units in parallel against the share of failures that strike all."""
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
    """The P of each (k, n) group against the P of one of its units."""
    p = np.linspace(0.001, 1, _POINTS)
    # A unit of rate 1 passes through every P as time goes on, so one evaluation draws a curve.
    curves = {
        f"{k} of {n}": at_least(k, [Element(i, 1) for i in range(n)]).reliability(np.log(1 / p))
        for k, n in groups
    }
    return plots.lines(
        p,
        curves | {"One unit": p},
        xlabel="P of one unit",
        ylabel="P of the group",
        dashed=["One unit"],
        at=at,
    )


def bench(test: Bench, unit: Scheme | None = None) -> Plot:
    """A bench's estimates against age, and the true rate of the `unit` that it simulated."""
    name = "Estimate λ*, simulated test" if test.simulated else "Estimate λ*"
    ages = np.union1d(test.ages, _ages(test.step * len(test.ages)))
    estimates = np.full(len(ages), np.nan)  # no dot between the intervals' middles
    estimates[np.searchsorted(ages, test.ages)] = test.rates
    truth = {} if unit is None else {"True rate λ": failure_rate(unit, ages)}
    plot = _rates(ages, {name: estimates} | truth, dotted=[name])
    plot.description = f"Plot of the failure rate against age, from {test.units} units"
    return plot


def bathtub(unit: Scheme, up_to: float) -> Plot:
    """λ(t) of a unit whose elements, in series, are its causes of failure; and that of each."""
    ages = _ages(positive(up_to, "The greatest age"))
    causes = {name: failure_rate(cause, ages) for name, cause in unit.elements.items()}
    return _rates(ages, {"all causes": failure_rate(unit, ages)} | causes, dashed=causes)


def _ages(end: float) -> Any:
    """Closer together at the start, where a falling rate is steep, and short of its pole at 0."""
    return end * np.linspace(0.055, 1, _POINTS) ** 2


def _rates(ages: Any, curves: Mapping[str, Any], **look: Any) -> Plot:
    shown = {name: 1000 * rates for name, rates in curves.items()}
    floor = -0.03 * np.nanmax(list(shown.values()))  # room for a dot at zero
    return plots.lines(
        ages, shown, xlabel="Age t, h", ylabel="Failures per 1000 h", ylim=(floor, None), **look
    )


def gaps(samples: Mapping[str, Any]) -> Plot:
    """How many gaps of each sample from `mixed_gaps` outlast a time, beside the exponential law."""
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
    """The error of the method's Q against λτ, where λ is each scheme's highest rate."""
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
    """The chance of no failure yet, if all is restored before each flight and if nothing is."""
    times = np.linspace(0, positive(up_to, "The longest time"), 3 * _POINTS)
    flights, into = np.divmod(times, positive(tau, "The flight time τ (tau)"))
    curves = {
        "Restored before each flight": scheme.reliability(tau) ** flights
        * scheme.reliability(into),
        "Never restored": scheme.reliability(times),
    }
    return plots.lines(
        times, curves, xlabel="Hours flown", ylabel="P of no failure so far", ylim=(0, 1.02)
    )


def improvement(scheme: Scheme, tau: float, names: Iterable[str]) -> Plot:
    """How the method's T grows as one element alone gets better, for each of those named."""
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
    """The method's T of several designs against the flight time."""
    times = np.geomspace(0.5, 20, 21)
    curves = {name: scheme.method_mtbf(times) for name, scheme in schemes.items()}
    return plots.lines(
        times,
        curves,
        xlabel="Flight time τ, h",
        ylabel="T by the method, h",
        log="xy",
        at=at,
    )
