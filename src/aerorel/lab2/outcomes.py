"""How a flight can end, and the mean time that each subsystem must reach for each ending."""

from aerorel.base.formatting import Table, listing
from aerorel.base.quantities import positive
from aerorel.errors import InputError, suggestion
from aerorel.lab2.elements import found
from aerorel.settings import Section, Settings, lab_section
from aerorel.textbook.targets import factors, subsystems

NONE = "none"
OUTCOMES = (NONE, "mission loss", "accident", "catastrophe")  # each graver than the last
gravity = OUTCOMES.index

_SYNONYMS = {
    **dict.fromkeys(["no effect", "нет", "без последствий"], NONE),
    **dict.fromkeys(["mission", "невыполнение задания"], "mission loss"),
    "авария": "accident",
    "катастрофа": "catastrophe",
}


def read_outcome(text: object) -> str:
    word = " ".join(text.casefold().split()) if isinstance(text, str) else ""
    word = _SYNONYMS.get(word, word)
    if word not in OUTCOMES:
        known = suggestion(word, OUTCOMES) or f" They are {listing(map(repr, OUTCOMES))}."
        raise InputError(f"{text!r:.40} is not an outcome.{known}")
    return word


def read_chosen(answer: object) -> tuple[str, str]:
    """The two outcomes to study, the graver first."""
    words = answer.split(",") if isinstance(answer, str) else answer
    if not isinstance(words, list | tuple) or len(words) != 2:
        raise InputError('Name two outcomes, such as ["catastrophe", "accident"].')
    lighter, graver = sorted(map(read_outcome, words), key=gravity)
    if lighter in (graver, NONE):
        raise InputError('Name two different outcomes, other than "none".')
    return graver, lighter


def section(settings: Settings) -> Section:
    return lab_section(settings, "lab2", ["targets", "factors", "points"])


def required(subsystem: str, settings: Settings) -> dict[str, float]:
    """A subsystem's target T in hours, by outcome."""
    given = section(settings).section("targets", subsystems())
    changed = {key: positive(hours, given.place(key)) for key, hours in given.entries.items()}
    hours = changed.get(subsystem, float(subsystems()[subsystem]["hours"]))
    times = section(settings).section("factors", factors())
    return {"mission loss": hours} | {
        outcome: hours * positive(times.entries.get(outcome, usual), times.place(outcome))
        for outcome, usual in factors().items()
    }


def targets(query: str = "", settings: Settings | None = None) -> Table:
    """Each subsystem's targets: the least mean time T between failures with each outcome.

    Args:
        query: Words that a subsystem's English or Russian names must all hold. Blank lists them
            all.
        settings: Others than those of the nearest course.toml.

    Returns:
        A `Table`, with T in hours.

    Example:
        >>> from aerorel import lab2
        >>> lab2.targets("flight controls").header[3:]
        ['Mission loss', 'Accident', 'Catastrophe']
    """
    settings = settings or Settings.nearest()
    rows = [
        [key, entry["name"], entry["ru"], *required(key, settings).values()]
        for key, entry in subsystems().items()
        if found(query, f"{key} {entry['name']} {entry['ru']}")
    ]
    header = ["Key", "Subsystem", "In the manual", "Mission loss", "Accident", "Catastrophe"]
    caption = "The least mean time T between failures with each outcome, in hours."
    return Table(header, rows, caption if rows else f"No subsystem matches {query!r}.")
