"""What goes into a student's printed report of Lab 1, in any edition."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from aerorel.answers import checks, first_edition
from aerorel.answers.mathml import typeset
from aerorel.answers.report import Asked, Part, Prose, Section
from aerorel.base.files import read_toml
from aerorel.base.formatting import number
from aerorel.errors import InputError
from aerorel.lab1.figures import SYMBOLS
from aerorel.lab1.lab import Lab
from aerorel.lab1.variants import rates

_SYMBOLS = [*SYMBOLS, *(f"P_{name}" for name in rates())]
_EQUATIONS = {"reliability_equation": "P_C", "equation": "λ_C"}
_DRAWN = ("q8a", "q8b")
_SCHEMES = ("q9", "q11", "q15", "q16")
# Each section begins at one question, and runs on in the paper's order.
_HEADINGS = {
    "scheme": "Scheme and equations",
    "method_rate": "Figures by the method",
    "limit_method_reliability": "Improving an element",
    "q1": "Control questions",
}


def sections(lab: Lab) -> Iterator[Section]:
    task = (
        "Find the reliability P and the mean time between failures T of this system, for a flight"
        f" of τ = {number(lab.tau)} h. Each box has its element's failure rate λ per hour."
    )
    drawing = lab.scheme.draw(notes={name: f"λ = {number(r)}" for name, r in lab.rates.items()})
    drawing.description = "The scheme to read"  # and not its notation, which is an answer
    yield Section("The task", [task, drawing])
    wording = read_toml(Path(__file__).with_name("wording.toml"))
    words = wording["questions"] | (wording["first_edition"] if lab.paper.edition == 1 else {})
    parts: dict[str, list[Part | Asked]] = {heading: [] for heading in _HEADINGS.values()}
    heading = _HEADINGS["scheme"]
    for name in lab.paper.questions:
        heading = _HEADINGS.get(name, heading)
        parts[heading].append(_asked(lab, name, words.get(name, ""), wording["choices"]))
    if lab.unlocked:
        exact = lab.scheme.measures(lab.tau)
        parts[_HEADINGS["method_rate"]] += ["The method beside the exact result:", exact]
    yield from (Section(*section) for section in parts.items())


def _asked(lab: Lab, name: str, words: str, choices: Mapping[str, Mapping[str, str]]) -> Asked:
    rules = first_edition if lab.paper.edition == 1 else checks

    def chosen(answer: object) -> list[Part]:
        letters = rules.read_letters(answer)
        if not choices[name].keys() >= set(letters):
            raise InputError("There is no such choice.")
        return [Prose(f"({letter}) {choices[name][letter]}") for letter in letters]

    def drawn(answer: object) -> list[Part]:
        scheme = rules.read_scheme(answer)
        return [str(scheme), scheme.draw()]

    def equation(answer: object) -> list[Part]:
        return [typeset(_EQUATIONS[name], rules.read_formula(answer, _SYMBOLS), _SYMBOLS)]

    shows = (
        dict.fromkeys(choices, chosen)
        | dict.fromkeys(_SCHEMES, drawn)
        | dict.fromkeys(_EQUATIONS, equation)
    )
    wording = f"{name[1:]}. {words}" if name[1].isdigit() else words
    return Asked(name, wording, shows.get(name), [lab.figure(name)] if name in _DRAWN else [])
