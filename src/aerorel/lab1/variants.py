"""The variants of Lab 1: the manual's 22, those generated after them, and the settings' changes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from aerorel import limits
from aerorel.base.files import read_toml
from aerorel.base.quantities import positive, whole
from aerorel.errors import InputError
from aerorel.lab1.generator import Generator
from aerorel.scheme.model import Scheme
from aerorel.scheme.notation import parse
from aerorel.settings import Section, Settings, lab_section

PRINTED = 22


@dataclass(frozen=True)
class Variant:
    """One problem of Lab 1, as `variant` gives it.

    Attributes:
        number: The number on the assignment sheet.
        scheme: Its elements, with their rates.
        tau: The flight time in hours.

    Example:
        >>> from aerorel import lab1
        >>> lab1.variant(18).tau
        3.0
    """

    number: int
    scheme: Scheme
    tau: float


def variant(number: int | str, settings: Settings | None = None) -> Variant:
    """A problem of Lab 1, with no questions attached.

    Args:
        number: 1 to 22 are the manual's variants, and those up to 1000 are generated.
        settings: Settings to use in place of course.toml.

    Returns:
        The `Variant`.

    Example:
        >>> from aerorel import lab1
        >>> len(lab1.variant(18).scheme.elements)
        6
    """
    settings = settings or Settings.nearest()
    if isinstance(number, str) and number.strip().isdecimal():
        number = int(number[:18])
    number = whole(number, "The variant")
    changed = changes(settings)
    if number in changed:
        return changed[number]
    if number > limits.VARIANTS:
        raise InputError(f"There is no variant {number}: they run from 1 to {limits.VARIANTS}.")
    if number <= PRINTED:
        return printed()[number]
    scheme, tau = _generator(settings.seed)[number - PRINTED - 1]
    return _built(number, {"scheme": scheme, "tau": tau})


def section(settings: Settings) -> Section:
    return lab_section(settings, "lab1", ["variants", "points"])


def changes(settings: Settings) -> dict[int, Variant]:
    """The variants that the settings replace or add."""
    table = section(settings).section("variants")
    changed = {}
    for key, entry in table.entries.items():
        place = table.place(key)
        if not key.isdecimal() or not int(key):
            raise InputError(f"{place}: a variant's number must be a whole number, 1 or more.")
        given: Mapping[str, Any] = {"scheme": entry}
        if not isinstance(entry, str):
            given = table.section(key, ["scheme", "tau"]).entries
        entry = {**_data()["variants"].get(str(int(key)), {}), **given}
        if not entry.keys() >= {"scheme", "tau"}:
            raise InputError(f'{place} is new, so it needs both: {{ scheme = "…", tau = 2 }}.')
        try:
            changed[int(key)] = _built(int(key), entry)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    return changed


@cache
def printed() -> Mapping[int, Variant]:
    return {int(key): _built(int(key), entry) for key, entry in _data()["variants"].items()}


def practice() -> Variant:
    """What the lab shows until a variant is entered. It is smaller than any variant."""
    return _built(0, _data()["practice"])


def is_dealt(scheme: Scheme, settings: Settings) -> bool:
    """Whether the scheme is that of some variant."""
    cuts = frozenset(scheme.cut_sets())
    changed = (frozenset(other.scheme.cut_sets()) for other in changes(settings).values())
    return cuts in changed or cuts in _all_cut_sets(settings.seed, frozenset(scheme.elements))


@cache
def _all_cut_sets(seed: int, names: frozenset[str]) -> set[frozenset[frozenset[str]]]:
    texts = {entry["scheme"] for entry in _data()["variants"].values()}
    texts |= {_generator(seed)[index][0] for index in range(limits.VARIANTS - PRINTED)}
    return {frozenset(parse(t).cut_sets()) for t in texts if set(filter(str.isdigit, t)) == names}


def rates() -> Mapping[str, float]:
    return dict(_data()["rates"])


def _built(number: int, entry: Mapping[str, Any]) -> Variant:
    scheme, tau = parse(entry["scheme"], rates()), positive(entry["tau"], "tau")
    if not any("1" in cut for cut in scheme.cut_sets()):
        raise InputError(
            "The scheme must depend on element 1, which two of the questions ask about."
        )
    if scheme.method_rate(tau) * tau >= 1:
        raise InputError("λ_C·τ reaches 1, so the method's P would have no meaning.")
    return Variant(number, scheme, tau)


@cache
def _generator(seed: int) -> Generator:
    return Generator(seed, _data())


@cache
def _data() -> dict[str, Any]:
    return read_toml(Path(__file__).with_suffix(".toml"))
