"""A student's equation in MathML, which a browser typesets with no script."""

from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple

from aerorel.answers.formulas import Formula

_SIGNS = {"-": "−", "*": "·"}
_TIGHT = ' stretchy="false" lspace="0" rspace="0"'


class Maths(NamedTuple):
    pieces: Sequence[str]  # a browser breaks no line inside one <math>, so there are several

    @property
    def html(self) -> str:
        return "<wbr>".join(f"<math>{piece}</math>" for piece in self.pieces)


def typeset(left: str, formula: Formula, symbols: Sequence[str]) -> Maths:
    """`left` = the formula as it was written, with nothing simplified or reordered."""
    ahead = [(kind, text) for kind, text, _ in reversed(formula._tokens(symbols))]
    return Maths([_symbol(left), '<mo form="infix">=</mo>', *_row(ahead)])


def _row(ahead: list[tuple[str, str]]) -> Iterator[str]:
    """Up to the end, or to the bracket that closes this row."""
    while ahead and ahead[-1][0] != ")":
        yield from _power(ahead)
        if ahead and ahead[-1][0] in ("+", "-", "*", "/"):
            sign = ahead.pop()[0]
            look = (
                ' form="infix"' if sign in "+-" else ' stretchy="false" lspace=".1em" rspace=".1em"'
            )
            yield f"<mo{look}>{_SIGNS.get(sign, sign)}</mo>"


def _power(ahead: list[tuple[str, str]]) -> list[str]:
    kind, text = ahead.pop()
    if kind in ("+", "-"):
        return [_tight(kind), *_power(ahead)]
    if kind == "exp":
        return ["<mi>exp</mi>", *_power(ahead)]
    if kind == "(":
        base = [_tight("("), *_row(ahead), _tight(ahead.pop()[0])]
    else:
        base = [_symbol(text) if kind == "symbol" else _number(text)]
    if not ahead or ahead[-1][0] != "^":
        return base
    ahead.pop()
    *inside, last = base  # as in TeX, a bracket's power sits on its closing sign
    return [*inside, f"<msup><mrow>{last}</mrow><mrow>{''.join(_power(ahead))}</mrow></msup>"]


def _tight(sign: str) -> str:
    return f"<mo{_TIGHT}>{_SIGNS.get(sign, sign)}</mo>"


def _number(text: str) -> str:
    digits, _, power = escape(text).replace("-", "−").partition("e")
    if not power:
        return f"<mn>{digits}</mn>"
    # In brackets, since a/2e-3 is not a/2·10⁻³.
    ten = f"<msup><mn>10</mn><mn>{power}</mn></msup>"
    return f"{_tight('(')}<mn>{digits}</mn>{_tight('*')}{ten}{_tight(')')}"


def _symbol(name: str) -> str:
    letter, _, index = escape(name).partition("_")
    return f"<msub><mi>{letter}</mi><mn>{index}</mn></msub>" if index else f"<mi>{letter}</mi>"
