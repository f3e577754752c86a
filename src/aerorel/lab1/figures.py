"""The figures that Lab 1 asks for, from any equation for λ_C: the right one or a mistaken one."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

from aerorel.answers.checks import Slip, inverse
from aerorel.answers.formulas import Function, Values
from aerorel.engine.blocks import cut_set_weight, fold, logic_of, walk
from aerorel.lab1.variants import Variant, rates
from aerorel.scheme.building import parallel, series
from aerorel.scheme.model import Element, Group, Parallel, Scheme, Series, with_parts

Figures = dict[str, float | None]  # None where T cannot be doubled


def symbol_values(variant: Variant) -> dict[str, float]:
    """All six rates, since a wrong equation may name one that the scheme lacks."""
    return {"τ": variant.tau} | {f"λ_{name}": rate for name, rate in rates().items()}


def equation_of(scheme: Scheme) -> Function:
    """λ_C as a function of the symbols."""

    def rate(values: Values) -> float:
        def own_rate(element: Element) -> float:
            return values.get(f"λ_{element.name}", 0.0)

        tau = values["τ"]
        return float(logic_of(scheme).cut_sum(cut_set_weight(scheme, own_rate, tau)) / tau)

    return rate


def figures(variant: Variant, equation: Function) -> Figures:
    values = symbol_values(variant)
    return from_rates(variant, equation(values), equation(values | {"λ_1": 0.0}))


def from_rates(variant: Variant, rate: float, limit: float) -> Figures:
    """Everything follows from λ_C and its limit a as λ₁ → 0, since λ_C = a + b·λ₁."""
    tau, rate_1 = variant.tau, symbol_values(variant)["λ_1"]
    can_double = limit < rate / 2 and limit < rate
    return {
        "method_rate": rate,
        "method_reliability": 1 - rate * tau,
        "method_mtbf": inverse(rate),
        "limit_method_reliability": 1 - limit * tau,
        "limit_method_mtbf": inverse(limit),
        "can_double": can_double,
        "rate_1_to_double": rate_1 * (rate / 2 - limit) / (rate - limit) if can_double else None,
        "doubled_method_reliability": 1 - rate * tau / 2 if can_double else None,
    }


@lru_cache(maxsize=512)
def mistaken_equations(variant: Variant) -> list[Slip[Function]]:
    right = equation_of(variant.scheme)

    cuts = variant.scheme.cut_sets()

    def extra_tau(values: Values) -> float:
        terms = (math.prod(values[f"λ_{name}"] * values["τ"] for name in cut) for cut in cuts)
        return sum(
            t / values["τ"] if len(cut) == 1 else t for t, cut in zip(terms, cuts, strict=True)
        )

    dropped = (
        "It looks as if τ is missing. A parallel group of n branches carries τ to the power n − 1."
    )
    return [
        Slip(lambda values: right({**values, "τ": 1.0}), "dropped τ", dropped),
        Slip(
            lambda values: right({**values, "τ": variant.tau}),
            "number for τ",
            "Keep τ as a symbol. The numbers come later.",
        ),
        Slip(
            extra_tau,
            "τ too many",
            "There is one τ too many: n branches give τ to the power n − 1.",
        ),
        Slip(
            lambda values: right(values) * values["τ"],
            "Q for λ_C",
            "That comes from Q = λ_C·τ. The rate λ_C has one τ fewer.",
        ),
        *_misread(variant.scheme),
    ]


def _misread(scheme: Scheme) -> Iterator[Slip[Function]]:
    """The scheme with one group, or all groups of a kind, taken for the other kind."""
    groups = [part for part in walk(scheme) if isinstance(part, Series | Parallel)]
    parallels = [group for group in groups if isinstance(group, Parallel)]
    added = "A parallel group was treated as a series: its rates multiply, with τ, and do not add."
    multiplied = "A series was treated as a parallel group: its rates add, and do not multiply."
    choices: list[Sequence[Group]] = [*([group] for group in groups), parallels, groups]
    for swapped in choices:
        equation = equation_of(_swapped(scheme, swapped))
        if all(isinstance(group, Parallel) for group in swapped):
            yield Slip(equation, "series for parallel", added)
        elif len(swapped) == 1:
            yield Slip(equation, "parallel for series", multiplied)
        else:
            hint = "The two rules are swapped: rates add in series, and multiply in parallel."
            yield Slip(equation, "series for parallel", hint)


def _swapped(scheme: Scheme, groups: Sequence[Group]) -> Scheme:
    def rebuilt(group: Group, parts: Sequence[Scheme]) -> Scheme:
        if group not in groups:
            return with_parts(group, parts)
        return (series if isinstance(group, Parallel) else parallel)(*parts)

    return fold(scheme, series, rebuilt)


def mistaken_figures(variant: Variant, name: str) -> Iterator[Slip[float]]:
    """What the usual mistakes give for one figure. It is worked out only for a wrong answer."""
    yield from _figure_slips(variant, name)


def _figure_slips(variant: Variant, name: str) -> list[Slip[float]]:
    tau, right = variant.tau, figures(variant, equation_of(variant.scheme))
    scheme = variant.scheme
    slips = [
        Slip(value, slip.name, slip.hint)
        for slip in mistaken_equations(variant)
        if (value := figures(variant, slip.answer)[name]) is not None
    ]
    if name.startswith("limit_"):
        unchanged = "That is the figure with element 1 as it is. Let λ₁ go to zero."
        slips.append(
            Slip(right[name.removeprefix("limit_")] or 0.0, "element 1 unchanged", unchanged)
        )
        scheme = scheme.with_rates({"1": 0})
    elif name.startswith("doubled_") and right["rate_1_to_double"] is not None:
        scheme = scheme.with_rates({"1": right["rate_1_to_double"]})
    elif name == "rate_1_to_double":
        halved = "Halving λ₁ halves only the terms that hold it. It is λ_C that must be halved."
        return [*slips, Slip(symbol_values(variant)["λ_1"] / 2, "halved λ₁", halved)]
    rate = scheme.method_rate(tau)
    exact = "That is the exact value. The lab asks for the method's, which is first order in λτ."
    if name.endswith("reliability"):
        linear = "That is exp(−λ_C·τ). The method goes on to its first-order form, 1 − λ_C·τ."
        return [
            Slip(
                1 - rate,
                "dropped τ",
                "It looks as if τ is missing: λ_C is per hour, and Q = λ_C·τ.",
            ),
            Slip(scheme.reliability(tau), "exact for method", exact),
            Slip(math.exp(-rate * tau), "exponential for linear", linear),
            *slips,
        ]
    if name.endswith("mtbf"):
        flights = "That counts flights between failures. T is in hours, and needs no further τ."
        never = "That is the exact mean life with no repair. The lab asks for the method's T."
        return [
            Slip(rate, "λ_C for T", "That is the rate. T is its reciprocal."),
            Slip(inverse(rate * tau), "flights for hours", flights),
            Slip(scheme.mtbf(tau), "exact for method", exact),
            Slip(scheme.mttf(), "exact for method", never),
            *slips,
        ]
    return [
        Slip(inverse(rate), "T for λ_C", "That is T. The rate is its reciprocal."),
        Slip(inverse(scheme.mtbf(tau)), "exact for method", exact),
        *slips,
    ]
