"""A scheme for one outcome: reading it, and finding where it contradicts the table."""

from functools import lru_cache

from aerorel.answers.verdict import CORRECT, Verdict, wrong
from aerorel.engine.blocks import has_repeats, logic_of
from aerorel.errors import InputError
from aerorel.lab2.notation import read_boxes
from aerorel.lab2.system import System
from aerorel.lab2.table import Rows, by_effect, some
from aerorel.scheme.building import series
from aerorel.scheme.model import Element, Scheme, Series


def read_scheme(system: System, answer: object, rows: Rows) -> Scheme:
    """Notation over modes and effects. An effect stands for all its rows of the table in series."""
    if not isinstance(answer, str):
        raise InputError("Write the scheme as text, between the quotes.")
    effects = tuple((effect, tuple(names)) for effect, names in by_effect(rows).items())
    return _read(system, answer, effects)


@lru_cache(maxsize=64)
def _read(system: System, text: str, effects: tuple[tuple[str, tuple[str, ...]], ...]) -> Scheme:
    written, meanings = read_boxes(system, text, dict(effects))
    return written.replace(
        {
            name: series(*(Element(mode, system.failures[mode].rate) for mode in modes))
            for name, modes in meanings.items()
        }
    )


def singles(scheme: Scheme) -> set[str]:
    """The modes that fail the scheme on their own."""
    if not has_repeats(scheme):
        chain = scheme.parts if isinstance(scheme, Series) else [scheme]
        return {part.name for part in chain if not part.parts}
    # With every other mode sound, only a single failure moves Q.
    slopes = logic_of(scheme).cut_slopes(lambda _: 0.0)
    return {element.name for element, slope in slopes.items() if slope}


def check_against(scheme: Scheme, outcome: str, rows: Rows) -> Verdict:
    """The scheme's single failures must be exactly the modes that have its outcome."""
    alone = singles(scheme)
    listed = [name for name, entry in rows.items() if entry.outcome == outcome]
    if missing := [name for name in listed if name not in scheme.elements]:
        return wrong(
            "missing from the scheme",
            f"Your table gives the outcome {outcome!r} to {some(missing)}. Your scheme leaves"
            f" {_them(missing)} out.",
        )
    if masked := [name for name in listed if name not in alone]:
        return wrong(
            "single failure shown as redundant",
            f"Your table gives the outcome {outcome!r} to {some(masked)} with nothing else failed."
            f" Your scheme has a way round {_them(masked)}.",
        )
    if others := [name for name in rows if name in alone and rows[name].outcome != outcome]:
        given = rows[others[0]].outcome
        others = [name for name in others if rows[name].outcome == given]
        return wrong(
            "scheme and table differ",
            f"Your scheme has no way round {some(others)}, which means {outcome!r} from one"
            f" failure. Your table gives {_them(others)} the outcome {given!r}. If this scheme is"
            " for another outcome, look again at the two that you chose.",
        )
    return CORRECT


def _them(names: list[str]) -> str:
    return "them" if len(names) > 1 else "it"
