"""Algebra as a student types it, read without ever running it: τ(λ1 + λ2)λ3, tau**2*l1*l2."""

import math
import operator
import random
import re
from collections.abc import Callable, Iterable, Mapping, Sequence

from aerorel import limits
from aerorel.errors import NotationError

Values = Mapping[str, float]
Function = Callable[[Values], float]

_LETTERS = {
    "τ": ["τ", "𝜏", "tau", "t"],
    "λ": ["λ", "𝜆", "lambda", "lamda", "lam", "l", "л"],
    "ω": ["ω", "omega", "w"],
    "α": ["α", "alpha"],
    "β": ["β", "beta"],
}
# One character for one, so that a position in the text still points at the right place.
_TYPED = str.maketrans("₀₁₂₃₄₅₆₇₈₉−–·⋅∙×÷:[]$\u200b", "0123456789--****//()  ")
_POWERS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_OTHER_TOKENS = (
    r"(?P<space>\s+|\\left|\\right|\\[,;! ])"
    r"|(?P<number>(?:[0-9]+[.,]?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?)"
    r"|(?P<power>⁻?[⁰¹²³⁴-⁹]+)"
    r"|(?P<sign>\*\*|\\cdot|\\times|\\?exp|[-+*/^(){}])"
)
_SIGNS = {"**": "^", r"\cdot": "*", r"\times": "*", r"\exp": "exp", "{": "(", "}": ")"}


class Formula:
    """A function of the given symbols, which are named like τ, λ_1 and P_A."""

    def __init__(self, text: str, symbols: Sequence[str]) -> None:
        limits.check(len(text), limits.FORMULA_CHARACTERS, "characters in an equation")
        self._text = text
        self._ahead = [("end", "", len(text.rstrip())), *reversed(self._tokens(symbols))]
        self.symbols = {value for kind, value, _ in self._ahead if kind == "symbol"}
        self._function = self._sum(0)
        if self._ahead[-1][0] != "end":
            unopened = self._ahead[-1][0] == ")"
            raise self._error(
                "This bracket closes nothing" if unopened else "Expected +, -, * or /"
            )

    def __call__(self, values: Values) -> float:
        """The value, or NaN where there is none."""
        try:
            return self._function(values)
        except (ArithmeticError, ValueError):
            return math.nan

    def _tokens(self, symbols: Sequence[str]) -> list[tuple[str, str, int]]:
        spellings = {spelling: symbol for symbol in symbols for spelling in _spellings(symbol)}
        spellings |= {symbol.lower(): symbol for symbol in symbols}
        names = "|".join(map(re.escape, sorted(spellings, key=len, reverse=True))) or "(?!)"
        pattern = re.compile(rf"{_OTHER_TOKENS}|(?P<symbol>{names})(?![0-9_])", re.IGNORECASE)
        text = self._text.translate(_TYPED)
        tokens = []
        # In "λ_C = λ1 + λ2 = 0.09", the equation is the middle part.
        left = re.match(r"(?:[^=+*/]{0,20}=)?", text)
        position = left.end() if left else 0
        text = text[:position] + re.split("[=≈]", text[position:])[0]
        while position < len(text):
            match = pattern.match(text, position)
            if match is None or (match.lastgroup == "symbol" and match[0].lower() not in spellings):
                word = re.match(r"\w+|.", text[position:], re.DOTALL)
                known = ", ".join(symbol.replace("_", "") for symbol in symbols)
                cause = f"Cannot read {word and word[0][:20]!r}. The symbols here are {known}"
                raise NotationError(cause, self._text, position)
            found = match[0].lower()
            if match.lastgroup == "power":
                tokens += [("^", "", position), ("number", found.translate(_POWERS), position)]
            elif match.lastgroup == "sign":
                tokens.append((_SIGNS.get(found, found), "", position))
            elif match.lastgroup != "space":
                tokens.append((str(match.lastgroup), spellings.get(found, found), position))
            position = match.end()
        return tokens

    def _take(self, *kinds: str) -> str | None:
        return self._ahead.pop()[0] if self._ahead[-1][0] in kinds else None

    def _error(self, cause: str) -> NotationError:
        return NotationError(cause, self._text, self._ahead[-1][2])

    def _sum(self, depth: int) -> Function:
        terms = [(operator.add, self._product(depth))]
        while sign := self._take("+", "-"):
            terms.append((operator.add if sign == "+" else operator.sub, self._product(depth)))
        return _chained(0.0, terms)

    def _product(self, depth: int) -> Function:
        factors = [(operator.mul, self._power(depth))]
        while (sign := self._take("*", "/")) or self._ahead[-1][0] in ("symbol", "(", "exp"):
            factors.append((operator.truediv if sign == "/" else operator.mul, self._power(depth)))
        return _chained(1.0, factors)

    def _power(self, depth: int) -> Function:
        limits.check(depth, limits.FORMULA_NESTING, "levels of nesting in an equation")
        if sign := self._take("+", "-"):
            inner = self._power(depth + 1)
            return inner if sign == "+" else lambda values: -inner(values)
        base = self._atom(depth + 1)
        if not self._take("^"):
            return base
        exponent = self._power(depth + 1)
        return lambda values: math.pow(base(values), exponent(values))

    def _atom(self, depth: int) -> Function:
        _, text, position = self._ahead[-1]
        if self._take("number"):
            constant = float(text.replace(",", "."))
            return lambda _: constant
        if self._take("symbol"):
            return operator.itemgetter(text)
        exponential = self._take("exp")
        if not self._take("("):
            raise self._error("Expected a symbol, a number or '('")
        inner = self._sum(depth)
        if self._ahead[-1][0] == "end":
            raise NotationError("This bracket is never closed", self._text, position)
        if not self._take(")"):
            raise self._error("Expected +, -, * or /")
        return (lambda values: math.exp(inner(values))) if exponential else inner


def _chained(
    start: float, steps: Sequence[tuple[Callable[[float, float], float], Function]]
) -> Function:
    def value(values: Values) -> float:
        result = start
        for combine, operand in steps:
            result = combine(result, operand(values))
        return result

    return value


def _spellings(symbol: str) -> Iterable[str]:
    letter, _, name = symbol.lower().partition("_")
    forms = ["{}", "_{}", "_{{{}}}", "({})", r"_{{\text{{{}}}}}"] if name else ["{}"]
    for start in _LETTERS.get(letter, [letter]):
        for form in forms:
            yield from (slash + start + form.format(name) for slash in ("", "\\"))


def sample_points(symbols: Sequence[str]) -> list[Values]:
    """Points at which two different formulas will not agree by chance."""
    draw = random.Random(0)
    return [{symbol: draw.uniform(0.2, 0.9) for symbol in symbols} for _ in range(4)]


def agree(first: Iterable[float], second: Iterable[float]) -> bool:
    return all(math.isclose(a, b, rel_tol=1e-9) for a, b in zip(first, second, strict=True))
