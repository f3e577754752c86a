"""The figures that Lab 1 asks for, from any equation for λ_C: the right one or a mistaken one."""

from aerorel.answers.checks import inverse
from aerorel.answers.formulas import Function, Values
from aerorel.engine.blocks import cut_set_weight, logic_of
from aerorel.lab1.variants import Variant, rates
from aerorel.scheme.model import Element, Scheme

Figures = dict[str, float | None]  # None where T cannot be doubled
SYMBOLS = ["τ", *(f"λ_{name}" for name in rates())]
DOUBLING = ("can_double", "rate_1_to_double", "doubled_method_reliability")
GAIN = 1.25  # of T, from one better element. Some element always has over a fifth of λ_C.
ASKED = {  # each figure's title, and the nudge for a mistake of no known kind
    "method_rate": ("Failure rate λ_C", "Put the rates and τ into your equation once more."),
    "method_reliability": ("Reliability P", "By the method, P = 1 − λ_C·τ."),
    "method_mtbf": ("Mean time T", "By the method, T = 1/λ_C."),
    "limit_method_reliability": (
        "Limit of P",
        "Drop every term of λ_C that holds λ₁, then find P.",
    ),
    "limit_method_mtbf": ("Limit of T", "Drop every term of λ_C that holds λ₁, then find T."),
    "can_double": ("Doubling T", "Compare twice the present T with its limit as λ₁ → 0."),
    "rate_1_to_double": ("λ₁ that doubles T", "Write λ_C as a + b·λ₁, and solve for half of λ_C."),
    "doubled_method_reliability": ("P with T doubled", "If T doubles, what happens to λ_C?"),
}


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


def improved_rate(variant: Variant, equation: Function, element: str, rate: float) -> float | None:
    """The element's rate at which λ_C comes down to `rate`, or None if no rate will do."""
    values, symbol = symbol_values(variant), f"λ_{element}"
    now, floor = equation(values), equation(values | {symbol: 0.0})
    if not floor * (1 + 1e-9) < min(rate, now):
        return None
    return values[symbol] * (rate - floor) / (now - floor)


def improvements(variant: Variant, equation: Function) -> dict[str, float]:
    """Each element that can multiply T by GAIN alone, with the rate that it needs."""
    target = equation(symbol_values(variant)) / GAIN
    needs = {e: improved_rate(variant, equation, e, target) for e in variant.scheme.elements}
    return {element: rate for element, rate in sorted(needs.items()) if rate is not None}
