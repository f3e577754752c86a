"""Reading an equation: its many spellings are rewritten as those that a `Formula` knows."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from aerorel.answers.formulas import Formula
from aerorel.answers.reading.text import plain, unwrapped
from aerorel.errors import InputError, NotationError, latinised

_LETTERS = {
    "τ": "tau|tao|тау|τ|t|т",
    "λ": "lambda|lamda|lmbda|lambd|lamb|lmbd|lam|lmb|л[яа]мбда|λ|l|л",
    "P": "p|р|r",
    "Q": "q",
}
_BRACED = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
_BRACKETED = r"\((?:[^()]|\([^()]*\))*\)"
_REWRITES = [
    (r"^Eq\((.*?), (.*)\)$", r"\1 = \2"),  # as sympy prints an equation
    (r"\b(?:math|np|numpy|sp|sympy)\.", ""),
    (r"\\(?:text|mathrm|operatorname) ?\{([^{}]*)\}", r"\1"),
    (r"\\left|\\right|\\[bB]igg?[lr]?|\\[,;! ]|\$", " "),
    (r"\\approx|[≈≃≅~]|:=|==|->|→|^[^\W\d]{2,}: ", "="),
    (r",? (?:where|где) .*", ""),
    (r"pow\(([^(),]*), ?([^(),]*)\)", r"((\1)^(\2))"),
    (r"\\cdot|\\times|[∗•·⋅∙×]", "*"),
    (r"\{,\}", ","),
    ("⁄", "/"),
    (rf"\\[dt]?frac ?{_BRACED} ?{_BRACED}", r"((\1)/(\2))"),
    (rf"(?:\\?sqrt|√) ?({_BRACKETED}|{_BRACED}|[\d.]+)", r"(\1^0.5)"),
    (r"(?<=\d)(?:[eе]\^|\*[eе])(?=-\d\d?(?![\w.,]))", "e"),  # 1.44e^-2 is meant as a power of ten
    (r"(?<![^\W\d])[eе] ?\^", f"({math.e})^"),
]
_NAME_OF_RESULT = re.compile(r"[^-+*/^\d]*\d*[^-+*/^\d]*")  # such as λ_C, P(C) or P_123
_PER_HOUR = re.compile(r",? [\[(]?(?:1/[hч]|1/час|1/hour|per hour)[\])]?$")


def read_formula(answer: Any, symbols: Sequence[str]) -> Formula:
    """Of "λ_C = λ_1 + λ_23 = λ1 + τλ2λ3 = 0.09", the last part that is written in the symbols."""
    answer = unwrapped(answer)
    if not isinstance(answer, str):
        raise InputError('Write the equation in symbols and in quotes, such as "λ1 + τ*λ2*λ3".')
    parts = _PER_HOUR.sub("", arithmetic(plain(answer))).split("=")
    if len(parts) > 1 and _NAME_OF_RESULT.fullmatch(parts[0]):
        del parts[0]
    parts = [_respelled(part.strip(), symbols) for part in parts]
    for part in reversed(parts[1:]):
        with suppress(NotationError):
            if (formula := Formula(part, symbols)).symbols:
                return formula
    return Formula(parts[0], symbols)


def arithmetic(text: str) -> str:
    """With plain signs for those of TeX, of Python's libraries and of print."""
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    return text


def _respelled(text: str, symbols: Sequence[str]) -> str:
    """With P_1 for p1, P[1] or P(A1), and with 1 − P_1 for Q1 if Q_1 is no symbol of its own."""
    meanings = {"Q" + s[1:]: f"(1-{s})" for s in symbols if s.startswith("P_")}
    meanings |= {symbol: symbol for symbol in symbols}
    known = sorted(meanings, key=len, reverse=True)
    pattern = "|".join(["exp", *(f"({_spellings(symbol)})" for symbol in known)])

    def meaning(match: re.Match[str]) -> str:
        return meanings[known[match.lastindex - 1]] if match.lastindex else match[0]

    text = re.sub(pattern, meaning, text, flags=re.IGNORECASE)
    return re.sub(r"(?<=[\d)τ]) ?[xх] ?(?=[\w(])", "*", text)


def _spellings(symbol: str) -> str:
    """A pattern for the ways to write one symbol."""
    letter, _, name = symbol.partition("_")
    start = rf"\\?(?:{_LETTERS.get(letter, re.escape(letter))})"
    if not name:
        return start
    twins = [twin for twin in "АВЕКМНОРСТХ" if latinised(twin) == name]
    index = f"(?:{'|'.join([re.escape(name), *twins])})"
    if name.isdecimal():  # element 1 works in the event A1
        index = rf"(?:{index}|[aа]_?{index}|[aа]_\{{{index}\}})"
    of_time = r"(?:\((?:t|τ|\\?tau)\))?" if letter in ("P", "Q") else ""
    return rf"{start}[_ ]?(?:{index}(?!\d)|[(\[{{] ?{index} ?[)\]}}]){of_time}"
