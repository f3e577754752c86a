"""A scheme's equations as a student would write them with one rule misapplied."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from typing import TypeVar

from aerorel.answers.checks import Slip
from aerorel.answers.formulas import Formula, Function
from aerorel.base.formatting import listing
from aerorel.engine.blocks import fold, has_repeats, walk
from aerorel.lab1.figures import SYMBOLS
from aerorel.scheme.model import Group, Parallel, Scheme, Series

T = TypeVar("T")
CHANCES = [symbol.replace("λ", "P") for symbol in SYMBOLS[1:]]
MISREAD = ("series for parallel", "parallel for series")  # the slips in the two rules themselves
Rule = Callable[[Sequence[str]], str]  # a group's formula from those of its parts
Mistake = tuple[Mapping[Scheme, Rule], str, str]  # the rules that differ, a name and a hint


@lru_cache(maxsize=512)
def in_rates(scheme: Scheme) -> list[Slip[Function]]:
    """Wrong equations for λ_C."""
    return _slips(scheme, _rate_mistakes, "λ", _added, _with_tau)


@lru_cache(maxsize=512)
def in_probabilities(scheme: Scheme) -> list[Slip[Function]]:
    """Wrong equations for P."""
    return _slips(scheme, _probability_mistakes, "P", _multiplied, _any_works)


def _slips(
    scheme: Scheme,
    mistakes: Callable[[list[Group]], Iterator[Mistake]],
    letter: str,
    in_series: Rule,
    in_parallel: Rule,
) -> list[Slip[Function]]:
    groups = [part for part in walk(scheme) if isinstance(part, Group)]
    if has_repeats(scheme) or not all(isinstance(group, Series | Parallel) for group in groups):
        return []  # an instructor's own scheme, which the two rules do not solve

    def written(rules: Mapping[Scheme, Rule]) -> Function:
        def joined(group: Group, parts: Sequence[str]) -> str:
            return rules.get(group, in_series if isinstance(group, Series) else in_parallel)(parts)

        text = fold(scheme, lambda element: f"{letter}_{element.name}", joined)
        return Formula(text, [*SYMBOLS, *CHANCES])

    return [Slip(written(rules), name, hint) for rules, name, hint in mistakes(groups)]


def _rate_mistakes(groups: list[Group]) -> Iterator[Mistake]:
    parallels: list[Group] = [group for group in groups if isinstance(group, Parallel)]
    chains: list[Group] = [group for group in groups if isinstance(group, Series)]
    power = "A parallel group of n branches carries τ to the power n − 1."
    added = "Rates in parallel were added, but they multiply, with τ to the power n − 1."
    wrong_rules: list[tuple[Rule, str, str]] = [
        (_multiplied, "dropped τ", f"It looks as if τ is missing. {power}"),
        (partial(_with_tau, more=1), "τ too many", f"There is one τ too many. {power}"),
        (partial(_with_tau, more=-1), "τ too few", f"There is one τ too few. {power}"),
        (_tau_times, "τ times for τ to the power", f"τ was doubled, and not squared. {power}"),
        (_added, "series for parallel", added),
        (lambda parts: f"τ^{len(parts) - 1}*({_added(parts)})", "series for parallel", added),
    ]
    for chosen in _each_and_all(parallels):
        for rule, name, hint in wrong_rules:
            yield dict.fromkeys(chosen, rule), name, hint
    for group in parallels:
        by_elements = partial(_with_tau, more=len(group.elements) - len(group.parts))
        yield {group: by_elements}, "τ too many", f"Count the branches, not the elements. {power}"
        hint = "A bracket is missing: the rates along a branch add up before they multiply."
        if any(part.parts for part in group.parts):
            for bare in _each_and_all(range(len(group.parts))):
                for step in (1, -1):
                    yield {group: partial(_unbracketed, bare, step)}, "missing bracket", hint
    yield from _left_out(groups, _added, _with_tau)
    for chosen in _each_and_all(chains):
        hint = "Parts in series were multiplied, but their rates add."
        yield dict.fromkeys(chosen, _multiplied), "parallel for series", hint
        yield dict.fromkeys(chosen, _with_tau), "parallel for series", hint
    swapped: dict[Scheme, Rule] = {g: _added if g in parallels else _with_tau for g in groups}
    hint = "The two rules are swapped: rates add in series, and multiply in parallel."
    yield swapped, "series for parallel", hint


def _probability_mistakes(groups: list[Group]) -> Iterator[Mistake]:
    rule = "A parallel group has P = 1 − (1 − P₁)(1 − P₂)…"
    parallels: list[Group] = [group for group in groups if isinstance(group, Parallel)]
    for chosen in _each_and_all(parallels):
        for wrong_rule, name, hint in [
            (_multiplied, "series for parallel", "The P of parallel branches were multiplied."),
            (_added, "probabilities added", "The P of parallel branches were added."),
            (_all_fail, "Q for P", "A parallel group's Q stands in place of its P."),
            (lambda p: f"1 - {_multiplied(p)}", "P for Q", "The branches' P stand for their Q."),
        ]:
            yield dict.fromkeys(chosen, wrong_rule), name, f"{hint} {rule}"
    for chosen in _each_and_all([group for group in groups if group not in parallels]):
        hint = "Parts in series were {}. They are all needed, so their P multiply."
        yield dict.fromkeys(chosen, _added), "probabilities added", hint.format("added")
        yield dict.fromkeys(chosen, _any_works), MISREAD[1], hint.format("taken to be in parallel")
    yield from _left_out(groups, _multiplied, _any_works)


def _left_out(groups: list[Group], in_series: Rule, in_parallel: Rule) -> Iterator[Mistake]:
    for group in groups:
        rule = in_series if isinstance(group, Series) else in_parallel
        for place, part in enumerate(group.parts):
            what = "The group of" if part.parts else "Element"
            hint = f"{what} {listing(sorted(part.elements))} is left out."
            name = "missing group" if part.parts else "missing element"
            yield {group: partial(_without, place, rule)}, name, hint


def _each_and_all(items: Sequence[T]) -> list[Sequence[T]]:
    return [*([item] for item in items), *([items] if len(items) > 1 else [])]


def _added(parts: Sequence[str]) -> str:
    return " + ".join(parts)


def _multiplied(parts: Sequence[str]) -> str:
    return "*".join(f"({part})" for part in parts)


def _with_tau(parts: Sequence[str], more: int = 0) -> str:
    return f"τ^{len(parts) - 1 + more}*{_multiplied(parts)}"


def _tau_times(parts: Sequence[str]) -> str:
    return f"τ*{len(parts) - 1}*{_multiplied(parts)}"


def _unbracketed(bare: Sequence[int], step: int, parts: Sequence[str]) -> str:
    factors = [part if place in bare else f"({part})" for place, part in enumerate(parts)]
    return "*".join([f"τ^{len(parts) - 1}", *factors[::step]])


def _without(place: int, rule: Rule, parts: Sequence[str]) -> str:
    return rule([*parts[:place], *parts[place + 1 :]])


def _all_fail(parts: Sequence[str]) -> str:
    return _multiplied([f"1 - ({part})" for part in parts])


def _any_works(parts: Sequence[str]) -> str:
    return f"1 - {_all_fail(parts)}"
