"""The usual slips in Lab 1's numbers, and the value that each leads to."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from aerorel.answers.checks import Slip, inverse
from aerorel.answers.formulas import Function
from aerorel.lab1 import mistakes
from aerorel.lab1.figures import GAIN, Figures, from_rates, improvements, symbol_values
from aerorel.lab1.variants import Variant
from aerorel.scheme.model import Scheme

Slips = Iterator[Slip[float]]
_EXACT = "That is the exact value. The lab asks for the method's, which is first order in λτ."
_OTHERS_FAIL = "Element 1 is perfect, but the other elements still fail. Keep the terms without λ₁."
_TAU_MISSING = {"dropped τ", "τ too few"}
_ROUNDED = "That comes from {} rounded too early. Keep its digits, and round only at the end."


@dataclass(frozen=True)
class Work:
    """What the later answers are computed from, be it right or wrong."""

    variant: Variant
    equation: Function
    rate: float  # λ_C
    limit: float  # of λ_C as λ₁ → 0

    @classmethod
    def of(cls, variant: Variant, equation: Function) -> "Work":
        values = symbol_values(variant)
        return cls(variant, equation, equation(values), equation(values | {"λ_1": 0.0}))

    @property
    def figures(self) -> Figures:
        return from_rates(self.variant, self.rate, self.limit)

    def with_figure(self, name: str, value: float) -> "Work":
        """Each P and each T stands for λ_C or for its limit."""
        if name.endswith("reliability"):
            value = (1 - value) / self.variant.tau
        elif name.endswith("mtbf"):
            value = inverse(value)
        return replace(self, limit=value) if name.startswith("limit") else replace(self, rate=value)

    def mended(self, name: str, truth: "Work") -> "Work":
        """The work after a right answer to `name`."""
        return truth if name == "equation" else self.with_figure(name, truth.figures[name] or 0.0)


def usual(work: Work, name: str, element: str, settled: Collection[str]) -> list[Slip[float]]:
    """The slips in one figure, but for those that the `settled` answers, being right, rule out."""
    slips = list(_slips(work, name, element, settled))
    base = 1 if name.endswith("reliability") else 0  # a P is told from another by its Q

    def hint(slip: Slip[float]) -> str:
        """Where two slips give one value, the value cannot tell which it was."""
        for other in slips:
            alike = math.isclose(base - other.answer, base - slip.answer, rel_tol=5e-4)
            if alike and other.name != slip.name and not {slip.name, other.name} <= _TAU_MISSING:
                cause, _, rule = slip.hint.partition(". ")
                own = f"{cause}." if rule and rule in other.hint else slip.hint
                return f"{own} Or else: {other.hint}"
        return slip.hint

    # A limit of 1 or of infinity fits many slips, but is nearly always the first.
    return [s if s.name == "nothing else fails" else s._replace(hint=hint(s)) for s in slips]


def _slips(work: Work, name: str, element: str, settled: Collection[str]) -> Slips:
    scheme, tau, rate = work.variant.scheme, work.variant.tau, work.rate
    if name in ("rate_1_to_double", "improved_rate"):
        yield from _in_solving(work, element, 2 if name == "rate_1_to_double" else GAIN)
        return
    if name.startswith("limit"):
        scheme, rate = scheme.with_rates({"1": 0}), work.limit
        rates = list(_in_the_limit(work))
        if "limit_method_reliability" not in settled:
            known = {"equation", "method_rate"} & set(settled)
            rates += [
                slip
                for slip in _in_the_equation(work, {"λ_1": 0.0})
                if not known or slip.name not in mistakes.MISREAD
            ]
    elif name.startswith("doubled"):
        yield from _in_doubled_p(work)
        rates, rate = [], rate / 2
        scheme = scheme.with_rates({"1": work.figures["rate_1_to_double"] or 0.0})
    elif {"method_rate", "method_reliability"} & set(settled):
        rates = []
    else:
        rates = [*_in_the_equation(work, {}), *(_in_the_data(work) if "rate" in name else ())]
    if name.startswith("limit"):  # these come first, since a limit of 1 fits many slips
        yield _carried(rates.pop(0), name, tau)
    in_the_step = _in_p if name.endswith("reliability") else _in_t if "mtbf" in name else _in_rate
    yield from in_the_step(scheme, rate, tau)
    if name != "method_rate":
        # A P that is itself cut short needs more digits, whatever λ_C it came from.
        short = _rounded(1 - rate * tau) if name.endswith("reliability") else []
        noted = [r for r in _rounded(rate) if round(1 - r * tau, 12) not in short]
        rates += [Slip(r, "early rounding", _ROUNDED.format("λ_C")) for r in noted]
    yield from (_carried(slip, name, tau) for slip in rates if slip.answer)


def _carried(slip: Slip[float], name: str, tau: float) -> Slip[float]:
    """A slip in λ_C, carried on to the figure that is asked for."""
    if name.endswith("reliability"):
        return Slip(1 - slip.answer * tau, slip.name, slip.hint)
    return Slip(inverse(slip.answer), slip.name, slip.hint) if name.endswith("mtbf") else slip


def _rounded(value: float) -> list[float]:
    """As it might be noted down: to two or three digits, or decimals."""
    either_way = (value * (1 - 1e-9), value * (1 + 1e-9))  # of a final 5
    noted = {float(format(v, form)) for v in either_way for form in (".2g", ".3g", ".2f", ".3f")}
    return sorted(other for other in noted if other and not math.isclose(other, value))


# Slips in λ_C


def _in_the_equation(work: Work, changed: dict[str, float]) -> Slips:
    values = symbol_values(work.variant) | changed
    for slip in mistakes.in_rates(work.variant.scheme):
        yield Slip(slip.answer(values), slip.name, slip.hint)
    for other in (1, 2, 3):
        hint = f"That is the figure for τ = {other} h. Your flight lasts {work.variant.tau:g} h."
        yield Slip(
            work.equation(values | {"τ": other}), "another τ" if other > 1 else "dropped τ", hint
        )


def _in_the_data(work: Work) -> Slips:
    values, scheme = symbol_values(work.variant), work.variant.scheme
    hint = "It looks as if one element's rate was copied wrongly. Check each against the drawing."
    for symbol in (f"λ_{name}" for name in scheme.elements):
        own = values[symbol]
        for typed in (own * 10, own / 10, own + 0.01, own - 0.01):
            yield Slip(work.equation(values | {symbol: typed}), "miscopied rate", hint)
    terms = [part.method_rate(work.variant.tau) for part in scheme.parts]
    if math.isclose(sum(terms), work.rate):
        for decimals in (2, 3):
            total = sum(round(term, decimals) for term in terms)
            yield Slip(total, "early rounding", _ROUNDED.format("a group's rate"))


def _in_the_limit(work: Work) -> Slips:
    values = symbol_values(work.variant)
    drop = "Put λ₁ = 0 into your equation: only the terms that hold λ₁ vanish."
    yield Slip(0.0, "nothing else fails", _OTHERS_FAIL)
    yield Slip(work.rate, "element 1 unchanged", f"That is with element 1 as it is. {drop}")
    hint = f"That keeps the terms with λ₁ and drops the others. {drop}"
    yield Slip(work.rate - work.limit, "wrong terms dropped", hint)
    hint = f"That is λ_C less λ₁, but λ₁ is a factor of its terms. {drop}"
    yield Slip(work.rate - values["λ_1"], "λ₁ subtracted", hint)
    hint = f"That strikes out the factor λ₁ and keeps the rest of its term. {drop}"
    for struck in (1, 1 / values["τ"]):
        yield Slip(work.equation(values | {"λ_1": struck}), "λ₁ struck out", hint)
    hint = f"That is with λ₁ halved. {drop}"
    yield Slip((work.rate + work.limit) / 2, "halved λ₁", hint)
    for other in sorted(work.variant.scheme.elements.keys() - {"1"}):
        hint = f"That is the limit for a perfect element {other}, and not element 1."
        yield Slip(work.equation(values | {f"λ_{other}": 0.0}), "another element", hint)


# Slips in the step from λ_C to a figure


def _in_rate(scheme: Scheme, rate: float, tau: float) -> Slips:
    yield Slip(inverse(rate), "T for λ_C", "That is T. The rate is its reciprocal.")
    yield Slip(1 - rate * tau, "P for λ_C", "That is P. This one asks for the rate λ_C.")
    yield Slip(rate * tau, "Q for λ_C", "That is Q = λ_C·τ, with one τ too many.")
    yield Slip(inverse(scheme.mtbf(tau)), "exact for method", _EXACT)


def _in_p(scheme: Scheme, rate: float, tau: float) -> Slips:
    rule = "By the method, P = 1 − λ_C·τ."
    yield Slip(rate * tau, "Q for P", "That is Q, the probability of failure. P is 1 − Q.")
    yield Slip(1 - rate, "dropped τ", f"That is 1 − λ_C, with no τ. {rule}")
    yield Slip(scheme.reliability(tau), "exact for method", _EXACT)
    hint = "That is exp(−λ_C·τ). The method goes on to its first-order form, 1 − λ_C·τ."
    yield Slip(math.exp(-abs(rate) * tau), "exponential for linear", hint)
    for value, name, what in [
        (1 - rate * tau**2, "τ too many", "P with one τ too many"),
        (1 - rate / tau, "divided by τ", "1 − λ_C/τ"),
        ((1 - rate) * tau, "misplaced bracket", "(1 − λ_C)·τ"),
        (abs(1 - rate) ** tau, "power for product", "1 − λ_C to the power τ"),
        (1 + rate * tau, "wrong sign", "1 + λ_C·τ"),
        (math.exp(-abs(rate)), "dropped τ", "exp(−λ_C)"),
        (rate, "λ_C for P", "λ_C"),
        (inverse(rate), "T for P", "T"),
        (1 - inverse(rate) * tau, "T for λ_C", "1 − T·τ"),
    ]:
        yield Slip(value, name, f"That is {what}. {rule}")


def _in_t(scheme: Scheme, rate: float, tau: float) -> Slips:
    p, rule = 1 - rate * tau, "By the method, T = 1/λ_C, in hours."
    yield Slip(scheme.mtbf(tau), "exact for method", _EXACT)
    for value, name, what in [
        (rate, "λ_C for T", "the rate λ_C"),
        (inverse(rate * tau), "flights for hours", "1/(λ_C·τ), which counts flights"),
        (inverse(rate) * tau, "τ too many", "τ/λ_C"),
        (inverse(p), "P for λ_C", "1/P: P was used in place of λ_C"),
        (inverse(p) * tau, "P for λ_C", "τ/P: P was used in place of λ_C"),
        (p * inverse(rate), "P for 1", "P/λ_C"),
        (p, "P for T", "P"),
        (60 * inverse(rate), "minutes for hours", "T in minutes"),
        (scheme.mttf(), "exact for method", "the exact mean life with no repair"),
        (inverse(scheme.unreliability(tau)), "flights for hours", "the exact 1/Q, in flights"),
    ]:
        yield Slip(value, name, f"That is {what}. {rule}")
    for noted in _rounded(p):
        yield Slip(tau * inverse(1 - noted), "early rounding", _ROUNDED.format("P"))


def _in_doubled_p(work: Work) -> Slips:
    tau, rule = work.variant.tau, "Doubling T halves λ_C, and so it halves Q = 1 − P."
    q, new_rate = work.rate * tau, work.figures["rate_1_to_double"] or math.nan
    for value, name, what in [
        (1 - q, "element 1 unchanged", "P as it was"),
        (2 * (1 - q), "P doubled", "twice P"),
        ((1 - q) / 2, "P halved", "half of P"),
        (1 - 2 * q, "λ_C doubled", "P with λ_C doubled"),
        (1 - work.limit * tau, "limit for doubled", "the limit of P"),
        (1 - (q + work.limit * tau) / 2, "halved λ₁", "P with λ₁ halved"),
        (1 - new_rate * tau, "λ₁ for λ_C", "the P of element 1 alone"),
    ]:
        yield Slip(value, name, f"That is {what}. {rule}")


def _in_solving(work: Work, element: str, gain: float) -> Slips:
    """Slips in solving a + b·λ = λ_C / gain for one element's λ."""
    values, symbol, tau = symbol_values(work.variant), f"λ_{element}", work.variant.tau
    own, a = values[symbol], work.equation(values | {symbol: 0.0})
    b, target = (work.equation(values) - a) / own or math.nan, work.rate / gain
    right, rule = (target - a) / b, f"Write λ_C as a + b·λ{element}, and set it to λ_C/{gain:g}."
    hint = (
        f"Dividing λ{element} by {gain:g} does not divide λ_C by {gain:g}: only its terms shrink."
    )
    if gain == 2:
        hint = "Halving λ₁ does not halve λ_C: it halves only the terms that hold λ₁."
    yield Slip(own / gain, "halved λ₁" if gain == 2 else "λ divided by the gain", f"{hint} {rule}")
    slips = [
        (own, "element unchanged", "the element's present rate"),
        (own * gain, "λ times the gain", f"the present rate times {gain:g}, which is worse"),
        (target, "λ_C for λ", "the new λ_C of the whole system"),
        (inverse(target), "T for λ", "the new T"),
        (target / b, "other terms dropped", "the solution without the other terms, a"),
        (target - a, "not divided by b", "b·λ, which is still to be divided by b"),
        ((target + a) / b, "wrong sign", "the solution with a added, and not subtracted"),
        (-right, "wrong sign", "the solution with its sign turned"),
        (target / b - a, "missing bracket", "the solution with a subtracted after dividing by b"),
        (target - a / b, "missing bracket", "the solution with only a divided by b"),
        ((target - a) * b, "multiplied by b", "the solution multiplied by b, and not divided"),
        ((work.rate * gain - a) / b, "λ_C times the gain", f"the rate for λ_C times {gain:g}"),
        (own - right, "change for rate", "the fall in the rate, and not the new rate"),
        (right / own, "factor for rate", "the new rate as a share of the old"),
        (own * inverse(right), "factor for rate", "how many times the rate must fall"),
        (inverse(right), "T for λ", "the element's mean life, and not its rate"),
        (right * tau, "dropped τ", "the solution with a τ missing from b"),
        (right / tau, "τ too many", "the solution with a τ too many in b"),
        (0.0, "perfect element", "a perfect element, and the question is what just suffices"),
    ]
    if gain != 2:
        slips += [
            ((0.75 * work.rate - a) / b, "25 % off λ_C", "the rate that takes 25 % off λ_C"),
            (0.75 * own, "25 % off λ", "the element's own rate less 25 %"),
            ((work.rate / 2 - a) / b, "doubled", "the rate that doubles T"),
        ]
        slips += [
            (rate, "another element", f"the rate for element {other}, but you chose {element}")
            for other, rate in improvements(work.variant, work.equation).items()
        ]
    for value, name, what in slips:
        yield Slip(value, name, f"That is {what}. {rule}")
    noted = [*(rate / gain for rate in _rounded(work.rate)), *_rounded(target)]
    for rate in [*noted, *(inverse(t * gain) for t in _rounded(inverse(work.rate)))]:
        yield Slip((rate - a) / b, "early rounding", _ROUNDED.format("λ_C or T"))
