"""Commands that evaluate and draw."""

import json
import math
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import typer

from aerorel.base.formatting import probability
from aerorel.base.numerals import read_decimal
from aerorel.errors import InputError
from aerorel.scheme.measures import MEANINGLESS
from aerorel.scheme.notation import parse

app = typer.Typer()

Notation = Annotated[str, typer.Argument(metavar="SCHEME", help='For example "K & (O1 | O2)".')]


@app.command("eval")
def evaluate(
    scheme: Notation,
    rates: Annotated[Path | None, typer.Option(help="A table of names and rates.")] = None,
    tau: Annotated[str | None, typer.Option(metavar="HOURS", help="The flight time.")] = None,
    top: Annotated[str | None, typer.Option(metavar="GATE", help="A tree's top gate.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, with all digits.")] = False,
) -> None:
    """Compute a scheme's seven measures or, given FILE.xml, an Open-PSA fault tree's Q."""
    if scheme.lower().endswith(".xml"):
        from aerorel.safety import read_open_psa

        if rates is not None:
            raise InputError("A fault tree carries its own figures, so it takes no --rates.")
        q = read_open_psa(Path(scheme), top=top).unreliability(None if tau is None else _hours(tau))
        return print(_json({"unreliability": q}) if as_json else f"Q = {probability(q, digits=6)}")

    from aerorel.base.rates import read_rates

    parse(scheme)  # a slip in the notation is the first thing to hear of
    if top is not None:
        raise InputError("Only a fault tree has a --top gate.")
    if rates is None or tau is None:
        missing = "--rates FILE, a table of names and rates" if rates is None else "--tau HOURS"
        raise InputError(f"A scheme needs {missing}.")
    measures = parse(scheme, read_rates(rates)).measures(_hours(tau))
    print(_json(measures.as_dict()) if as_json else measures)
    if as_json and measures.method_reliability < 0:
        print(f"Warning: {MEANINGLESS}.", file=sys.stderr)


@app.command()
def draw(
    scheme: Notation,
    output: Annotated[Path, typer.Option("--output", "-o", help="An .svg, .png or .pdf file.")],
    failed: Annotated[list[str] | None, typer.Option(help="Show this element as failed.")] = None,
    highlight: Annotated[list[str] | None, typer.Option(help="Mark this element.")] = None,
) -> None:
    """Draw a scheme."""
    parse(scheme).draw(failed=failed or (), highlight=highlight or ()).save(output)


def _hours(text: str) -> float:
    if (value := read_decimal(text)) is None:
        raise InputError(f"The flight time --tau must be a number of hours, not {text!r}.")
    return float(value)


def _json(figures: Mapping[str, float]) -> str:
    """JSON has no infinity, so a time without end is null."""
    return json.dumps({k: v if math.isfinite(v) else None for k, v in figures.items()}, indent=2)
