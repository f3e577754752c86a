"""Reading a number with its unit: "T ≈ 69,3 ч", "1.44·10⁻² 1/h", "97.11 %", "1/0.01444"."""

import math
import re
from typing import Any

from aerorel.answers.formulas import Formula
from aerorel.answers.reading.algebra import arithmetic
from aerorel.answers.reading.text import plain, unwrapped
from aerorel.base.numerals import read_decimal
from aerorel.errors import InputError, NotationError

# The hours in each unit. Those with no fixed length are known only so that they can be named.
_HOURS = {
    r"f?h|hrs?|hours?|hour\(s\)|л\.\ ?ч|ч|час(?:а|ов|ы)?": 1.0,
    r"min(?:ute)?s?|мин(?:ут[аыу]?)?": 1 / 60,
    r"s|sec(?:ond)?s?|с|сек(?:унд[аыу]?)?": 1 / 3600,
    r"days?|сут(?:ок|ки)?|день|дн(?:я|ей)": 24.0,
    r"flights?|cycles?|years?|пол[её]т(?:а|ов)?|цикл(?:а|ов)?|года?|лет|km|км|kg|кг|hz|гц": None,
}
_SCALES = {"thousand": 1e3, "тыс": 1e3, "million": 1e6, "млн": 1e6, "миллион": 1e6}
_SCALE = "|".join(_SCALES)
_WITH_UNIT = re.compile(
    rf"""(?P<value>.*?)[ ,*]{{0,3}}(?P<unit>[(\[]?
    (?:(?:failures?|отказ(?:а|ов)?|отк\.?)\ ?)?
    (?P<per>(?<=[ *(\[])1\ ?/|/|(?:per|an|в|за|на)\ (?:(?P<count>10+|10\^\d)\ )?)?\ ?
    (?:(?P<scale>{_SCALE})\.?\ )?
    (?:(?:flight|flying|operating|л[её]тн\w+)[ -])?
    (?<![^\W\d])(?P<name>{"|".join(_HOURS)})(?:\ (?:пол[её]та|нал[её]та))?
    (?P<inverse>\^?[({{]?-1[)}}]?)?[)\]]?)""",
    re.VERBOSE,
)
_PER_CENT = re.compile(r" ?(?:\\?%|per ?cent|процент(?:а|ов)?)")
_LEAD = re.compile(
    r"^(?:.*(?:[=≤≥]|[^\d ] ?:|\bis\b|\bравн[оа]\b|\bравен\b)|mtbf |t )? ?"
    r"(?:about|approx\w*\.?|roughly|around|примерно|приблизительно|около)? ?"
)
_REMARK = re.compile(
    r",? (?:#.*|\([\d., ]+%\)|\(?(?:approx\w*\.?|rounded|by the method|on average|between failures"
    r"|примерно|по метод\w+|в среднем|на отказ)\)?)$"
)
_COUNTED = re.compile(r" (?:times|units|cuts|(?:minimal )?cut sets|раза?|шт(?:ук)?)$")
_INFINITE = re.compile(r"\+?(?:inf|infinity|infinite|∞|oo|\\infty|бесконечн\w+)")
_TYPED = [
    (r"(?<=\d) (?=\d{3}(?!\d))", ""),  # 250 000
    (r"(?<=\d)_(?=\d)", ""),  # 250_000
    (r"(?<=\d) ?[xх] ?(?=[\d(])|(?<=\d) (?=10\^)", "*"),  # 1.44 x 10^-2
    (r"^([\d.,]+) ?\* ?10(-\d\d?)$", r"\1e\2"),  # 1.44·10⁻², pasted without its superscript
]
_WANTED = {"h": "a time in hours", "1/h": "a rate per hour", "": "a number with no unit"}


class CommaError(InputError):
    """0,81 typed in Python, which is two numbers."""

    def __init__(self) -> None:
        super().__init__("Python reads a comma as two separate numbers. Write a decimal point.")


class UnitError(InputError):
    """A number that can be read, in a unit that does not fit the question."""


def read_number(answer: Any, unit: str = "", *, near: float = 0) -> float:
    """The value in `unit`, which is "h", "1/h" or "".

    "1,250" is 1.25 in Russian and 1250 in English. It is read as the one that is `near`.
    """
    answer = unwrapped(answer)
    match answer:
        case [int() | float() as number, str(its_unit)]:
            answer = f"{number} {its_unit}"
        case [int(), int() | float()]:
            raise CommaError
        case [int(), int(), int(), *_]:
            raise InputError("Give one number. Python reads each comma as the start of another.")
    if isinstance(answer, str):
        text = _LEAD.sub("", _REMARK.sub("", arithmetic(plain(answer)).lower())).strip()
        text, factor = _without_unit(text, unit)
        if _INFINITE.fullmatch(text):
            return math.inf
        answer = _value(text) * factor
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text) and near > 30 * answer:
            answer *= 1000
    if isinstance(answer, bool) or not isinstance(answer, int | float) or not abs(answer) < 1e300:
        raise InputError("Give one number, such as 0.25 or 2.5e-4.")
    return float(answer)


def _without_unit(text: str, unit: str) -> tuple[str, float]:
    """The number's own text, and the factor that brings it to `unit`."""
    if unit and _PER_CENT.search(text) and not _WITH_UNIT.fullmatch(text):
        raise UnitError(f"Your unit is per cent, but the question asks for {_WANTED[unit]}.")
    if not unit:
        text = _COUNTED.sub("", text)
    found = _WITH_UNIT.fullmatch(
        re.sub(r"\b(h|hours|ч|часов) ?(?:/|per |a |в )(?:year|год)$", r"\1", text)
    )
    if found is None or not found["value"]:
        return text, 1
    hours = next(size for name, size in _HOURS.items() if re.fullmatch(name, found["name"]))
    is_rate = bool(found["per"] or found["inverse"])
    if is_rate and not unit and re.match("flight|пол[её]т", found["name"]):
        return _without_unit(found["value"], unit)  # a probability is for one flight
    if unit == "1/h" and re.fullmatch(r"1 ?/ ?[\d., ]+", found["value"]) and hours and not is_rate:
        return found["value"], 1 / hours  # 1/(69 h)
    if hours is None or unit != ("1/h" if is_rate else "h"):
        typed = found["unit"].strip(" ()[]")
        raise UnitError(f"Your unit is {typed!r}, but the question asks for {_WANTED[unit]}.")
    hours *= _SCALES.get(found["scale"], 1) * _value(found["count"] or "1")
    return found["value"], 1 / hours if is_rate else hours


def _value(text: str) -> float:
    """Of a number or of arithmetic, and NaN if it is neither."""
    if scaled := re.fullmatch(rf"(.*\d) ?({_SCALE})", text):
        return _value(scaled[1]) * _SCALES[scaled[2]]
    text = _PER_CENT.sub("/100", text)
    for pattern, replacement in _TYPED:
        text = re.sub(pattern, replacement, text)
    if (number := read_decimal(text)) is not None:
        return float(number)
    try:
        return Formula(text, [])({})
    except NotationError as error:
        if error.cause.startswith("This bracket"):
            raise
        return math.nan
