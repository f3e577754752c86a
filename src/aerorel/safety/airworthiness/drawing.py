"""Pictures of a failure condition: its scheme, and its risk over the aircraft's life."""

import numpy as np

from aerorel.base.formatting import number
from aerorel.render.canvas import Drawing
from aerorel.render.plots import Plot, lines
from aerorel.safety.airworthiness.conditions import FailureCondition, barred_failures
from aerorel.safety.airworthiness.onset import state_laws
from aerorel.safety.airworthiness.sawtooth import SawTooth

_COLUMNS = 400
_MOST_TEETH = 30  # more would run together into a band


def draw_condition(condition: FailureCondition) -> Drawing:
    """The scheme, with any element that breaks the no-single-failure rule marked."""
    notes = {}
    for name, law in state_laws(condition.scheme).items():
        interval = condition.replaced_every.get(name)
        share = f"ω={number(law.share, 3)}" if law.share < 1 else ""
        replaced = f"new every {interval:g} h" if interval else ""
        notes[name] = ", ".join(filter(None, [replaced, share]))
    return condition.scheme.draw(notes=notes, highlight=barred_failures(condition))


def plot_risk(saw: SawTooth, life: float, situation: str, limit: float) -> Plot:
    xlabel = "Age of the aircraft at take-off, flight hours"
    enough = _MOST_TEETH * min(saw.intervals.values(), default=life)
    if saw.periodic and enough < life:
        life, xlabel = enough, f"{xlabel} (and so on to {number(life, 6)})"
    ages, _ = saw.ages(life - saw.tau)
    risks = saw.risk_or_zero(ages)
    # However many teeth there are, each column of the picture needs only its lowest and highest.
    column = np.minimum(_COLUMNS - 1, ages / life * _COLUMNS).astype(int)
    order = np.lexsort((risks, column))
    first = np.flatnonzero(np.diff(column, prepend=-1))
    kept = np.unique([0, len(ages) - 1, *order[first], *order[first - 1]])
    # Far from the limit, one of the two would lie flat along the axis.
    far = risks.max() > 0 and not 0.02 < risks.max() / limit < 50
    return lines(
        ages[kept],
        {"Risk": risks[kept]},
        xlabel=xlabel,
        ylabel="Risk per flight hour",
        log="y" if far else "",
        levels={f"Limit for {situation}": limit},
        ylim=(min(risks.max(), limit) / 100 if far else 0, None),
    )
