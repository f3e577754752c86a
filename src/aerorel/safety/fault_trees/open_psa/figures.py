"""The numbers in an Open-PSA file: constants, parameters and the exponential law."""

import math
import re
from typing import Any, NamedTuple

from aerorel.base.quantities import non_negative
from aerorel.safety.built_in_test import BuiltInTest
from aerorel.safety.fault_trees.graph import bottom_up
from aerorel.safety.fault_trees.open_psa.definitions import Definition, Definitions
from aerorel.safety.fault_trees.open_psa.tags import Tag
from aerorel.scheme.laws import Fixed

_HOURS_A_YEAR = 8760
_RATES = {"hours-1": 1.0, "years-1": 1 / _HOURS_A_YEAR, "fit": 1e-9}
_TIMES = {"hours": 1.0, "years": _HOURS_A_YEAR}
_PLAIN = None, "bool", "int", "float", "demands"
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
# The format has no law for a built-in test, so writing.py spells its formula out, in these tags.
_EXPONENTIAL = ["float", "system-mission-time", "exponential"]
_TESTED = ["float", *_EXPONENTIAL, "float", "float", *_EXPONENTIAL, "mul", "add", "div", "min"]


class Quantity(NamedTuple):
    value: float | None  # None is the mission time, τ
    unit: str | None = None


Value = Quantity | dict[str, Any]  # or the arguments of a BasicEvent


class Figures:
    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._parameters: dict[Definition, Value] = {}
        self._open: set[Definition] = set()
        self._in_law = False
        for definition in definitions.all:
            if definition.kind == "parameter":
                self._parameter(definition)

    def of_event(self, event: Definition) -> dict[str, Any]:
        """The probability, rate or law of a basic event, as BasicEvent takes it."""
        if event.body is None:
            return {}
        value = self._value(event.body, event)
        if not isinstance(value, Quantity):
            return value
        if value.value is None or value.unit not in _PLAIN:
            unit = "the mission time" if value.value is None else f"a figure in {value.unit}"
            event.body.refuse(f"The {event} needs a probability, and is given {unit}.")
        return {"probability": value.value}

    def _parameter(self, parameter: Definition) -> Value:
        """Its value. A parameter may name another, so a loop follows the chain, however long."""
        chain = []
        while parameter not in self._parameters:
            if parameter in self._open:
                parameter.tag.refuse(f"The {parameter} depends on itself: that is a cycle.")
            if (body := parameter.body) is None:
                parameter.tag.refuse(f"The {parameter} has no value.")
            self._open.add(parameter)
            if body.kind == "parameter":
                chain.append((parameter, body))
                body.allow("name", "unit", children=0)
                parameter = self._definitions.find(body, parameter)
            else:
                self._parameters[parameter] = _in_unit(self._value(body, parameter), parameter.tag)
        value = self._parameters[parameter]
        for link, reference in reversed(chain):
            value = self._parameters[link] = _in_unit(_in_unit(value, reference), link.tag)
        return value

    def _value(self, tag: Tag, owner: Definition) -> Value:
        if tag.kind in ("float", "int", "bool"):
            return Quantity(float(truth(tag)) if tag.kind == "bool" else _number(tag))
        if tag.kind == "system-mission-time":
            tag.allow("unit", children=0)
            return Quantity(None, tag.attributes.get("unit", "hours"))
        if tag.kind == "parameter":
            tag.allow("name", "unit", children=0)
            return _in_unit(self._parameter(self._definitions.find(tag, owner)), tag)
        if tag.kind == "exponential":
            return self._exponential(tag, owner)
        if law := _built_in_test(tag):
            return {"law": law}
        tag.unsupported(f"in {owner}. Use float, exponential or parameter")

    def _exponential(self, tag: Tag, owner: Definition) -> Value:
        tag.allow(children=2)
        # Stopping at a law inside a law is also what bounds the recursion.
        if self._in_law:
            tag.refuse(f"In {owner}, a law stands where <exponential> needs a rate or a time.")
        self._in_law = True
        rate, time = (self._value(child, owner) for child in tag.children)
        self._in_law = False
        if (
            not isinstance(rate, Quantity)
            or not isinstance(time, Quantity)
            or rate.value is None
            or rate.unit not in (*_RATES, *_PLAIN)
            or time.unit not in (*_TIMES, *_PLAIN)
        ):
            tag.refuse(f"In {owner}, <exponential> must be given a rate and then a time.")
        for stated, bare in ((rate, time), (time, rate)):
            if stated.unit in ("years", "years-1") and bare.unit in _PLAIN:
                tag.refuse(
                    f"In {owner}, one figure of <exponential> is in {stated.unit} and the other"
                    " has no unit, so it could be meant in hours or in years. Give it a unit."
                )
        per_hour = tag.call(non_negative, rate.value, f"The rate of {owner}")
        hours = tag.call(non_negative, time.value or 0.0, f"The time of {owner}")
        per_hour *= _RATES.get(rate.unit or "", 1)
        if time.value is None:
            return {"rate": per_hour}
        exponent = -per_hour * hours * _TIMES.get(time.unit or "", 1)
        return {"law": Fixed(math.exp(exponent), -math.expm1(exponent))}


def truth(tag: Tag) -> bool:
    tag.allow("value", children=0)
    if (text := tag["value"].lower()) not in _TRUTHS:
        tag.refuse(f"<{tag.kind}> must be true or false, not {text[:40]!r}.")
    return _TRUTHS[text]


def _number(tag: Tag) -> float:
    tag.allow("value", children=0)
    if len(text := tag["value"]) > 400 or not _NUMBER.fullmatch(text):
        advice = " Write decimals with a point." if "," in text else ""
        tag.refuse(f"{text[:40]!r} is not a number.{advice}")
    return float(text)


def _in_unit(value: Value, tag: Tag) -> Value:
    """The value with the unit that a parameter's definition, or a reference to it, states."""
    unit = tag.attributes.get("unit")
    if unit not in (*_RATES, *_TIMES, *_PLAIN):
        tag.refuse(f"The unit {unit!r} is not supported.")
    if unit in _PLAIN:
        return value
    if not isinstance(value, Quantity) or value.unit not in (None, unit):
        was = value.unit if isinstance(value, Quantity) else "a probability"
        tag.refuse(f"Parameter {tag['name']!r} has two units: {was}, and {unit}.")
    return Quantity(value.value, unit)


def _built_in_test(formula: Tag) -> BuiltInTest | None:
    tags = bottom_up(formula, lambda tag: tag.children)
    shape = [(tag.kind, len(tag.children)) for tag in tags]
    if shape != [(kind, 0 if kind in _EXPONENTIAL[:2] else 2) for kind in _TESTED]:
        return None
    one, rate, found, beta, again = (_number(tag) for tag in tags if tag.kind == "float")
    usable = 0 <= beta < 1 and 0 <= rate < math.inf
    exact = (one, again, found) == (1, rate, 1 - beta)
    plain = not any(tag.attributes for tag in tags if tag.kind != "float")
    return BuiltInTest(rate, beta) if usable and exact and plain else None
