"""Judging the two equations. A hint says only what can be shown to be true of the equation."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from itertools import combinations

from aerorel.answers.checks import Slip, inverse, read_formula
from aerorel.answers.formulas import Formula, Function, Values, sample_points
from aerorel.answers.verdict import CORRECT, Verdict, wrong
from aerorel.base.formatting import listing
from aerorel.errors import InputError
from aerorel.lab1 import mistakes
from aerorel.lab1.figures import SYMBOLS, equation_of
from aerorel.scheme.model import Scheme

# Slips that show work on the right scheme, so that figures which follow from them earn credit.
NEAR_MISSES = (
    *mistakes.MISREAD,
    *("dropped τ", "τ too many", "τ too few", "τ times for τ to the power", "number for τ"),
    *("Q for λ_C", "missing bracket", "missing group", "missing element", "wrong index"),
)
_ALL_SYMBOLS = [*SYMBOLS, *mistakes.CHANCES]
_NAMES = [symbol.removeprefix("P_") for symbol in mistakes.CHANCES]
_LONGEST_MENDED = 160  # characters. Trying a bracket in every place takes too long beyond that.
_KEEP_TAU = "Keep τ as a symbol. The numbers come later."
_BRACKET = "A bracket is missing. Without it, a product takes in only one term of a sum."


def _with_chances(values: Values, chance: Callable[[float], float]) -> Values:
    return {**values, **{f"P_{n}": chance(values[f"λ_{n}"] * values["τ"]) for n in _NAMES}}


# An element's P is 1 − λτ by the method, and exp(−λτ) exactly.
_POINTS = [_with_chances(values, lambda x: 1 - x) for values in sample_points(SYMBOLS)]
_EXACT_POINTS = [_with_chances(values, lambda x: math.exp(-x)) for values in _POINTS]


@lru_cache(maxsize=256)  # every later answer asks about the equation again
def check_rate(answer: str, scheme: Scheme, tau: float) -> Verdict:
    given, right = read_formula(answer, _ALL_SYMBOLS), equation_of(scheme)
    if _same(given, right):
        return CORRECT
    if given.symbols & set(mistakes.CHANCES):
        return wrong("P for λ_C", "This one asks for the rate λ_C, in the elements' λ and τ.")
    others = [
        Slip(lambda v: 1 - v["τ"] * right(v), "P for λ_C", "That is P. Give λ_C alone."),
        Slip(lambda v: v["τ"] * right(v), "Q for λ_C", "That is Q = λ_C·τ, with one τ too many."),
        Slip(lambda v: inverse(right(v)), "T for λ_C", "That is T. Give its reciprocal, λ_C."),
    ]
    if (verdict := _no_equation(given)) is not None or (
        verdict := _known(given, others)
    ) is not None:
        return verdict
    if any(_same(mended, right) for mended in _bracketed(answer, given, scheme)):
        return wrong("missing bracket", _BRACKET)
    return _rate_slip(given, scheme, tau, _units(answer, given, power=1))


@lru_cache(maxsize=256)
def check_reliability(answer: str, scheme: Scheme, tau: float) -> Verdict:
    given, rate = read_formula(answer, _ALL_SYMBOLS), equation_of(scheme)
    exact = _in_probabilities(scheme)

    def by_method(values: Values) -> float:
        return 1 - values["τ"] * rate(values)

    def is_right(p: Function) -> bool:
        return _same(p, by_method) or _same(p, exact) or _same(p, exact, _EXACT_POINTS)

    if is_right(given):
        return CORRECT
    if is_right(lambda values: 1 - given(values)):
        return wrong("Q for P", "That is Q, the probability of failure. P is 1 − Q.")
    form = "By the method, P = 1 − τ·λ_C."
    others = [
        Slip(rate, "λ_C for P", f"That is λ_C. {form}"),
        Slip(lambda v: 1 - rate(v), "dropped τ", f"That is 1 − λ_C, with one τ too few. {form}"),
        Slip(lambda v: 2 - by_method(v), "wrong sign", f"The sign is wrong. {form}"),
        Slip(
            lambda v: math.exp(by_method(v) - 1),
            "exponential for linear",
            "That is exp(−τ·λ_C). The method goes on to its first-order form, 1 − τ·λ_C.",
        ),
        Slip(lambda v: 1 - tau * rate({**v, "τ": tau}), "number for τ", _KEEP_TAU),
        Slip(lambda v: 1 - tau * rate(v), "number for τ", _KEEP_TAU),
    ]
    if (verdict := _no_equation(given)) is not None or (
        verdict := _known(given, others)
    ) is not None:
        return verdict
    if any(map(is_right, _bracketed(answer, given, scheme))):
        return wrong("missing bracket", _BRACKET)
    for points in (_POINTS, _EXACT_POINTS):
        if (verdict := _known(given, mistakes.in_probabilities(scheme), points)) is not None:
            return verdict
    units = _units(answer, given, power=0)
    if not given.symbols & set(mistakes.CHANCES) and not re.search(r"exp|e ?\^", answer):
        return _rate_slip(lambda v: (1 - given(v)) / v["τ"], scheme, tau, units)
    return wrong("wrong units", units) if units else _wrong_state(given, scheme)


def _same(first: Function, second: Function, points: Sequence[Values] = _POINTS) -> bool:
    return all(math.isclose(first(v), second(v), rel_tol=1e-9) for v in points)


def _known(
    given: Function, slips: Iterable[Slip[Function]], points: Sequence[Values] = _POINTS
) -> Verdict | None:
    return next((wrong(s.name, s.hint) for s in slips if _same(given, s.answer, points)), None)


def _no_equation(given: Formula) -> Verdict | None:
    if math.isnan(given(_POINTS[0])):
        return wrong("no value", "Your equation has no value. Does it divide by zero?")
    hint = "Write the equation in symbols. The numbers come later."
    return None if given.symbols - {"τ"} else wrong("numbers for symbols", hint)


def _in_probabilities(scheme: Scheme) -> Function:
    @cache
    def p(*chances: float) -> float:
        rates = {name: -math.log(c) for name, c in zip(scheme.elements, chances, strict=True)}
        return float(scheme.with_rates(rates).reliability(1))

    return lambda values: p(*(values[f"P_{name}"] for name in scheme.elements))


def _rate_slip(given: Function, scheme: Scheme, tau: float, units: str) -> Verdict:
    """What is amiss with an equation for λ_C. `units` names a term whose units are wrong."""
    right = equation_of(scheme)
    number = Slip[Function](lambda v: right({**v, "τ": tau}), "number for τ", _KEEP_TAU)
    if (verdict := _known(given, [*mistakes.in_rates(scheme), number])) is not None:
        return wrong(verdict.slip, f"{verdict.hint} {units}".strip())
    point = _POINTS[0]
    used = {n for n in _NAMES if abs(given({**point, f"λ_{n}": 0.1}) - given(point)) > 1e-12}
    missing, extra = sorted(scheme.elements.keys() - used), sorted(used - scheme.elements.keys())
    if extra:
        return wrong("wrong index", f"Your scheme has no element {extra[0]}. {units}".strip())
    if missing:
        symbols = listing([f"λ{name}" for name in missing])
        hint = f"The result depends on {symbols}, and your equation does not. {units}"
        return wrong("missing symbol", hint.strip())
    return wrong("wrong units", units) if units else _wrong_term(given, scheme)


def _failures(scheme: Scheme) -> Iterator[tuple[str, ...]]:
    """Every set of elements, the smallest first."""
    for size in range(len(scheme.elements) + 1):
        yield from combinations(sorted(scheme.elements), size)


def _wrong_term(given: Function, scheme: Scheme) -> Verdict:
    """Find the fewest elements whose rates alone give another λ_C than they should."""
    right = equation_of(scheme)
    for failed in _failures(scheme):
        alone = [{**v, **{f"λ_{n}": 0.0 for n in _NAMES if n not in failed}} for v in _POINTS]
        if all(abs(given(v) - right(v)) < 1e-12 for v in alone):
            continue
        if not failed or math.isnan(given(alone[0])):
            break
        term, names = "·".join(f"λ{name}" for name in failed), listing(failed)
        if scheme.survives(failed):
            hint = f"Your equation has a term in {term}, but the system survives losing {names}."
            return wrong("false term", hint)
        if abs(given(alone[0])) < 1e-12:
            hint = f"Losing {names} stops the system, but your equation has no term in {term}."
            return wrong("missing term", hint)
        return wrong("wrong term", f"Multiply it out, and check the sign and factors of {term}.")
    hint = "Fold the innermost group first: rates add in series, and multiply with τ in parallel."
    return wrong("wrong equation", hint)


def _wrong_state(given: Function, scheme: Scheme) -> Verdict:
    """Where each element surely works or surely fails, P must be 1 or 0."""
    for failed in _failures(scheme):
        state = {f"P_{n}": float(n not in failed) for n in _NAMES}
        state |= {f"λ_{n}": 1e3 * (n in failed) for n in _NAMES}
        works = scheme.survives(failed)
        if not abs(given({**state, "τ": 1.0}) - works) < 1e-9:
            case = f"P = 0 for {listing(failed)} and 1 for the rest" if failed else "every P = 1"
            hint = f"Try {case}. The system then has P = {works:d}, and your equation does not."
            return wrong("wrong state", hint)
    hint = "Fold the innermost group first. Each element's P should come in just once."
    return wrong("wrong equation", hint)


# The equation's text


def _right_side(answer: str, given: Formula) -> str:
    """That part of "λ_C = … = …" which was read, or "" if it cannot be told."""
    for part in answer.split("="):
        with suppress(InputError):
            if _same(read_formula(part, _ALL_SYMBOLS), given):
                return part.strip()
    return ""


def _bracketed(answer: str, given: Formula, scheme: Scheme) -> Iterator[Formula]:
    """The equation with one more pair of brackets around a sum, or with two such pairs."""
    text = _right_side(answer, given)
    named = {symbol[2:] for symbol in given.symbols - {"τ"}}
    if len(text) > _LONGEST_MENDED or named != scheme.elements.keys():
        return
    starts = [m.end() for m in re.finditer(r"^|[-−+*·×(]\s*|(?=[λlP])", text)]
    ends = [m.start() for m in re.finditer(r"$|\s*[-−+*·×)]|(?<=\d)(?=[λτ])", text)]
    spans = [
        (start, end)
        for start in sorted(set(starts))
        for end in sorted(set(ends))
        if len(_terms(text[start:end])) > 1
    ]
    # Two sums that are multiplied, as in τ·λ1 + λ2·λ3 + λ4, may both have lost theirs.
    pairs = [(a, b) for a, b in combinations(spans, 2) if text[a[1] : b[0]].strip() == "*"]
    for chosen in [*((span,) for span in spans), *pairs]:
        mended = text
        for start, end in reversed(chosen):
            mended = f"{mended[:start]}({mended[start:end]}){mended[end:]}"
        with suppress(InputError):
            yield read_formula(mended, _ALL_SYMBOLS)


def _terms(text: str) -> list[str]:
    """What is added or subtracted outside all brackets. With unpaired brackets, nothing."""
    terms, depth = [""], 0
    for sign in text:
        depth += (sign in "([{") - (sign in ")]}")
        if depth < 0:
            return []
        if sign in "+-−" and not depth and not terms[-1].rstrip().endswith(("^", "*", "/")):
            terms.append("")
        else:
            terms[-1] += sign
    return [] if depth else [term.strip() for term in terms if term.strip()]


def _units(answer: str, given: Formula, power: int) -> str:
    """A sentence on the first term that is not in hours to the power −`power`, if there is one."""
    point = _POINTS[0]
    # In units of two hours, each rate is twice as large and τ is half as long.
    rescaled = {**point, **{s: point[s] * (0.5 if s == "τ" else 2) for s in SYMBOLS}}
    for term in _terms(_right_side(answer, given)):
        with suppress(InputError, ArithmeticError):
            formula = read_formula(term, _ALL_SYMBOLS)
            ratio = formula(rescaled) / formula(point)
            if math.isnan(ratio) or math.isclose(ratio, 2**power):
                continue
            wanted = "Every term of λ_C is per hour" if power else "No term of P has a unit"
            for own in range(-6, 7):
                if math.isclose(ratio, 2**own):
                    return f"{wanted}, but your term {term} {_unit_words(own)}."
            return f"{wanted}, but inside your term {term}, parts in different units are added."
    return ""


def _unit_words(power: int) -> str:
    hours = "h" + ["", "", "²", "³", "⁴", "⁵", "⁶"][abs(power)]
    return f"is in 1/{hours}" if power > 0 else f"is in {hours}" if power else "has no unit"
