"""The reliability equation step by step: fold one group into a block, and redraw."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import sympy

from aerorel.base.formatting import listing, text_html
from aerorel.engine.blocks import boxes, has_repeats, walk
from aerorel.render.canvas import Drawing
from aerorel.scheme import equations
from aerorel.scheme.conditioning import split, untangled
from aerorel.scheme.equations import Equation, symbol
from aerorel.scheme.model import Group, Parallel, Scheme, Series, Standby


@dataclass(frozen=True)
class Step:
    """One of the steps that `Scheme.derivation` gives.

    Attributes:
        text: What is done.
        picture: The scheme with the folded group marked, if the step has one.
        equations: The new block's equations.

    Example:
        >>> from aerorel import parse
        >>> parse("A & (B | C)").derivation().steps[0].equations[0]
        P_I = 1 - (1 - P_B)*(1 - P_C)
    """

    text: str
    picture: Drawing | None
    equations: tuple[Equation, ...]


@dataclass(frozen=True, repr=False)
class Derivation:
    """A scheme's equations found step by step, as `Scheme.derivation` gives them.

    Attributes:
        steps: Each `Step` in order. The last gives both equations in the elements' own symbols.

    Example:
        >>> from aerorel import parse
        >>> parse("K & (O1 | O2)").derivation().steps[-1].equations[1]
        λ_C = λ_K + τ*λ_O1*λ_O2
    """

    steps: Sequence[Step]

    def __repr__(self) -> str:
        return "\n".join(
            "\n    ".join([f"{number}. {step.text}", *map(repr, step.equations)])
            for number, step in enumerate(self.steps, 1)
        )

    def _repr_html_(self) -> str:
        return "".join(
            '<div style="margin:0 0 1.2em;padding-left:1em;border-left:3px solid #8884">'
            f'<p style="margin:0 0 .4em"><b>Step {number}.</b> {text_html(step.text)}</p>'
            + (step.picture.html if step.picture else "")
            + "".join(
                f'<div class="math" style="margin:.5em 0;overflow-x:auto">\\({e.latex}\\)</div>'
                for e in step.equations
            )
            + "</div>"
            for number, step in enumerate(self.steps, 1)
        )


def derive(scheme: Scheme) -> Derivation:
    whole = scheme.equation(), scheme.rate_equation()
    system = equations.system_name(scheme)
    blocks = (name for name in _numerals() if name not in (*scheme.elements, system))
    steps = []
    while scheme.parts:
        group = _foldable(scheme)
        if group is None and (plain := untangled(scheme)) is not scheme:
            text = f"The repeats can be gathered: the same logic is {plain}."
            steps.append(Step(text, plain.draw(), ()))
            scheme = plain
        elif group is None:
            steps += _conditioning(scheme, system)
            break
        else:
            if group is scheme:
                block, text = system, f"{_rule(group)} That is the whole system."
            else:
                block = next(blocks)
                text = f"{_rule(group)} Fold them into block {block}."
            pair = (
                Equation(symbol("P", block), group.equation().right),
                Equation(symbol("λ", block), group.rate_equation().right),
            )
            steps.append(Step(text, scheme.draw(highlight=group.elements), pair))
            scheme = equations.with_blocks(scheme, {block: group})
    if not steps:
        steps.append(Step("One element is the system.", scheme.draw(), whole))
    elif steps[-1].equations != whole:
        steps.append(Step("Put each block's formula back in its place.", None, whole))
    return Derivation(steps)


def _foldable(scheme: Scheme) -> Group | None:
    """The first innermost group whose elements occur nowhere but in copies of it."""
    parts = list(walk(scheme))
    for group in parts:
        if isinstance(group, Group) and boxes(group) == len(group.parts) and not has_repeats(group):
            copies = sum(part == group for part in parts)
            uses = sum(not part.parts and part.name in group.elements for part in parts)
            if uses == copies * boxes(group):
                return group
    return None


def _rule(group: Group) -> str:
    names = listing(group.elements)
    if isinstance(group, Series):
        return f"{names} are in series: their probabilities multiply and their rates add."
    if isinstance(group, Parallel):
        return f"{names} are in parallel: the group fails only if each of them does."
    if isinstance(group, Standby):
        return f"{names} run one after another, so their lives T add up."
    return f"{group.needed} of {names} must work: add up the ways in which that can happen."


def _conditioning(scheme: Scheme, system: str) -> Iterator[Step]:
    name, *outcomes = split(scheme)
    text = (
        f"No group can be folded, because elements repeat. Take the two states of {name} in turn."
    )
    yield Step(text, scheme.draw(highlight=name), ())
    cases = []
    for state, outcome in zip(("works", "failed"), outcomes, strict=True):
        case = symbol("P", f"{system} | {name} {state}")
        cases.append(case)
        opening = f"If {name} works" if state == "works" else f"If {name} has failed"
        if isinstance(outcome, bool):
            text = (
                f"{opening}, so does the system." if outcome else f"{opening}, so has the system."
            )
            yield Step(text, None, (Equation(case, sympy.Integer(outcome)),))
        else:
            equation = Equation(case, outcome.equation().right)
            yield Step(f"{opening}, this scheme is left.", outcome.draw(), (equation,))
    weighed = Equation(symbol("P", system), equations.total_probability(name, *cases))
    text = (
        "Weigh the two cases by their probabilities. The rate has a term for each minimal cut set."
    )
    yield Step(text, None, (weighed, Equation(symbol("λ", system), scheme.rate_equation().right)))


def _numerals() -> Iterator[str]:
    units = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
    return ("X" * (number // 10) + units[number % 10] for number in count(1))
