"""A scheme's reliability equation, in probabilities and in rates, in the order it is drawn."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, count
from typing import Any

import sympy

from aerorel import limits
from aerorel.engine.blocks import boxes, has_standby, logic_of, turns, walk
from aerorel.scheme.building import parallel, series
from aerorel.scheme.conditioning import Outcome, split, untangled
from aerorel.scheme.model import Element, Group, Parallel, Scheme, Series, Standby, with_parts

TAU = sympy.Symbol("τ", positive=True)


@dataclass(frozen=True, repr=False)
class Equation:
    """A scheme's equation, as `Scheme.equation` and `Scheme.rate_equation` give it.

    Attributes:
        left: The sympy symbol on the left.
        right: The right side in sympy, in the order in which the scheme is drawn.

    Example:
        >>> from aerorel import parse
        >>> parse("A | B").equation().expression.expand()
        -P_A*P_B + P_A + P_B
    """

    left: Any
    right: Any

    @property
    def expression(self) -> sympy.Expr:
        """The right side ready for algebra, in the symbols P_name, λ_name and τ."""
        return self.right.doit()

    @property
    def latex(self) -> str:
        """The whole equation in LaTeX."""
        return f"{latex(self.left)} = {latex(self.right)}"

    def __repr__(self) -> str:
        return f"{self.left} = {sympy.sstr(self.right, order='none')}"

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.latex}$"


def symbol(letter: str, name: str) -> Any:
    return sympy.Symbol(f"{letter}_{name}", positive=True)


def latex(expression: Any) -> str:
    names = {s: _symbol_latex(s.name) for s in expression.free_symbols}
    return str(sympy.latex(expression, order="none", symbol_names=names))


def _symbol_latex(text: str) -> str:
    letter, _, name = text.partition("_")
    letter = {"λ": r"\lambda", "τ": r"\tau"}.get(letter, letter)
    # A sign that means something to TeX or HTML gives way to its full-width twin.
    safe = re.sub(r"[\\{}$%#&_^~<>`*\[\]]", lambda sign: chr(ord(sign[0]) + 0xFEE0), name)
    safe = "".join(c if c.isprintable() else " " for c in safe)
    upright = safe if name.isdecimal() or name == "C" else rf"\text{{{safe}}}"
    return f"{letter}_{{{upright}}}" if name else letter


def system_name(scheme: Scheme) -> str:
    """C, as in λ_C, unless an element has taken it."""
    return next(name for name in ("C", "system", "whole system", "") if name not in scheme.elements)


def in_probabilities(scheme: Scheme) -> Equation:
    _check_size(boxes(scheme))
    return Equation(symbol("P", system_name(scheme)), _probability(scheme, count(1)))


def in_rates(scheme: Scheme) -> Equation:
    _check_size(boxes(scheme))
    return Equation(symbol("λ", system_name(scheme)), _rate(scheme))


def _check_size(terms: int) -> None:
    limits.check(terms, limits.EQUATION_TERMS, "terms for a readable equation")


def _probability(scheme: Outcome, splits: Iterator[int]) -> Any:
    """P in symbols. `splits` counts how often the whole equation has conditioned on an element."""
    if isinstance(scheme, bool):
        return sympy.Integer(scheme)
    if not scheme.parts:
        return symbol("P", scheme.name)
    assert isinstance(scheme, Group)
    if isinstance(scheme, Standby):
        return _standby_probability(scheme)
    parts = independent_parts(scheme)
    if parts is None:
        return _conditioned(scheme, splits)
    works = [_probability(part, splits) for part in parts]
    if isinstance(scheme, Series):
        return _product(works)
    if isinstance(scheme, Parallel):
        return _complement(_product([_complement(p) for p in works]))
    return _at_least(scheme.needed, works)


def _at_least(needed: int, works: Sequence[Any]) -> Any:
    """One term for each choice of `needed` or more working parts."""
    sizes = range(len(works), needed - 1, -1)
    _check_size(sum(math.comb(len(works), size) for size in sizes))
    return _sum(
        [
            _product([p if i in working else _complement(p) for i, p in enumerate(works)])
            for size in sizes
            for working in combinations(range(len(works)), size)
        ]
    )


def independent_parts(group: Group) -> list[Scheme] | None:
    """The group's members, those that share elements joined into one; None if all are tied."""
    clusters: list[list[Scheme]] = []
    for part in group.parts:
        tied = [c for c in clusters if any(part.elements.keys() & p.elements.keys() for p in c)]
        place = clusters.index(tied[0]) if tied else len(clusters)
        clusters = [cluster for cluster in clusters if cluster not in tied]
        clusters.insert(place, [*(member for cluster in tied for member in cluster), part])
    if len(clusters) == len(group.parts):
        return list(group.parts)
    if len(clusters) == 1 or not isinstance(group, Series | Parallel):
        return None
    join = series if isinstance(group, Series) else parallel
    return [join(*cluster) for cluster in clusters]


def _conditioned(scheme: Group, splits: Iterator[int]) -> Any:
    """Total probability over the two states of a repeated element."""
    if has_standby(scheme):  # a standby group acts as one element, whose P is then written out
        groups = {part.name: part for part in walk(scheme) if isinstance(part, Standby)}
        formulas = {symbol("P", name): _standby_probability(g) for name, g in groups.items()}
        with sympy.evaluate(False):
            return _probability(with_blocks(scheme, groups), splits).xreplace(formulas)
    if (plain := untangled(scheme)) is not scheme:
        return _probability(plain, splits)
    _check_size(4 * next(splits))  # each split on an element adds about four terms
    name, working, failed = split(scheme)
    return total_probability(name, _probability(working, splits), _probability(failed, splits))


def with_blocks(scheme: Scheme, blocks: dict[str, Any]) -> Scheme:
    """The bare logic, with each of the groups in `blocks` as one element of that name."""
    names = {str(group): name for name, group in blocks.items()}

    def rebuilt(part: Scheme) -> Scheme:
        if not isinstance(part, Group):
            return Element(part.name)
        if str(part) in names:
            return Element(names[str(part)])
        return with_parts(part, [rebuilt(member) for member in part.parts])

    return rebuilt(scheme)


def total_probability(name: str, if_working: Any, if_failed: Any) -> Any:
    p = symbol("P", name)
    cases = [(p, if_working), (_complement(p), if_failed)]
    return _sum([_product([chance, outcome]) for chance, outcome in cases if outcome != 0])


def _standby_probability(group: Standby) -> Any:
    """No formula in the units' P exists: the lives add up."""
    lives = [symbol("T", "·".join(unit.elements)) for unit in group.parts]
    return sympy.Function("Pr")(sympy.StrictGreaterThan(_sum(lives), TAU, evaluate=False))


def _rate(scheme: Scheme) -> Any:
    if not isinstance(scheme, Group):
        return symbol("λ", scheme.name)
    parts = independent_parts(scheme)
    if parts is None:
        _check_size(logic_of(scheme).count_cut_sets())
        return _sum([_cut_set_rate(scheme, cut) for cut in scheme.cut_sets()])
    rates = [_rate(part) for part in parts]
    if isinstance(scheme, Series):
        return _sum(rates)
    size = scheme.threshold if len(parts) == len(scheme.parts) else len(parts)
    _check_size(math.comb(len(parts), size))
    together = _sum([_product(chosen) for chosen in combinations(rates, size)])
    order = sympy.Rational(1, math.factorial(size) if scheme.sequential else 1)
    return _product([order, TAU ** (size - 1), together])


def _cut_set_rate(scheme: Scheme, cut: frozenset[str]) -> Any:
    order = sympy.Rational(1, math.prod(turns(scheme).get(name, 1) for name in cut))
    rates = [symbol("λ", name) for name in scheme.elements if name in cut]
    return _product([order, TAU ** (len(cut) - 1), *rates])


# sympy would sort and expand. These keep an expression as a person would write it.


def _sum(terms: Sequence[Any]) -> Any:
    return sympy.Add(*(t for term in terms for t in sympy.Add.make_args(term)), evaluate=False)


def _product(factors: Sequence[Any]) -> Any:
    flat = (f for factor in factors for f in sympy.Mul.make_args(factor) if f != 1)
    return sympy.Mul(*flat, evaluate=False)


def _complement(p: Any) -> Any:
    return sympy.Add(1, _product([sympy.Integer(-1), p]), evaluate=False)
