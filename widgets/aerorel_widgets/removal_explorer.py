"""Chapter 10: why a unit comes off the aircraft long before it fails."""

from dataclasses import replace

from aerorel import InputError, number, percent
from aerorel.safety.maintenance import LRU
from aerorel_widgets.panel import Panel, banner, beside, log_slider

_EXAMPLE = LRU(
    1 / 5000, alpha=0.01, beta=0.01, test_time=0.25, false_repair_time=24, true_repair_time=72
)


class RemovalExplorer(Panel):
    """A panel for chapter 10: the time between a unit's removals, against its mean life.

    Its controls are the test interval τ, the rate λ, the probability α that a test rejects a good
    unit, and the probability β that it passes a failed one.

    Args:
        unit: An `LRU` with a constant rate. Its times of test and repair stay as they are. If it is
            left out, the panel shows the 5000 h unit of chapter 10.
        tau: The hours between tests, at the start.

    Example:
        >>> from aerorel.safety.maintenance import LRU
        >>> from aerorel_widgets import RemovalExplorer
        >>> RemovalExplorer(LRU(rate=1e-3, alpha=0.01, beta=0.01), tau=2)
        Panel: Why does the unit come off?
    """

    def __init__(self, unit: LRU = _EXAMPLE, tau: float = 2) -> None:
        if not isinstance(unit, LRU) or unit.rate is None:
            raise InputError("The panel needs an LRU with a constant rate.")
        self._unit = unit
        controls = {
            "tau": log_slider("Test interval τ, h", unit.cycle(tau).tau, 0.5, 1000),
            "rate": log_slider("Failure rate λ, per h", unit.rate, 1e-5, 1e-2),
            "alpha": log_slider("Good unit rejected, α", unit.alpha, 1e-6, 0.5),
            "beta": log_slider("Failed unit passed, β", unit.beta, 1e-3, 0.9),
        }
        super().__init__("Why does the unit come off?", controls)

    def render(self) -> str:
        unit = replace(self._unit, rate=self["rate"], alpha=self["alpha"], beta=self["beta"])
        cycle, sound = unit.cycle(self["tau"]), unit.bounds(self["tau"]).meets_design_rule
        text = (
            f"The unit would last {number(unit.mean_life, 3)} h, and comes off every"
            f" {number(cycle.time_between_removals, 3)} h."
            f" Of its removals, {percent(cycle.false_share)} are false:"
            f" the test {'meets' if sound else 'breaks'} the rule τ/α ≥ 1/λ."
        )
        return banner(text, sound) + beside(cycle, unit.plot_removals(self["tau"]))
