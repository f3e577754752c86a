"""The usual slips in Lab 1's numbers, and which of them explains a wrong one."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace

from aerorel.answers.checks import Slip, inverse
from aerorel.answers.formulas import Function
from aerorel.answers.verdict import Verdict
from aerorel.lab1.figures import Figures, from_rates, symbol_values
from aerorel.lab1.variants import Variant


@dataclass(frozen=True)
class Work:
    """What the later answers are computed from, be it right or wrong."""

    variant: Variant
    equation: Function
    rate: float  # λ_C
    limit: float  # of λ_C as λ₁ → 0

    @classmethod
    def of(cls, variant: Variant, equation: Function) -> "Work":
        values = symbol_values(variant)
        return cls(variant, equation, equation(values), equation(values | {"λ_1": 0.0}))

    @property
    def figures(self) -> Figures:
        return from_rates(self.variant, self.rate, self.limit)

    def with_figure(self, name: str, value: float) -> "Work":
        """Each P and each T stands for λ_C or for its limit."""
        if name.endswith("reliability"):
            value = (1 - value) / self.variant.tau
        elif name.endswith("mtbf"):
            value = inverse(value)
        return replace(self, limit=value) if name.startswith("limit") else replace(self, rate=value)

    def mended(self, name: str, truth: "Work") -> "Work":
        """The work after a right answer to `name`."""
        return truth if name == "equation" else self.with_figure(name, truth.figures[name] or 0.0)


# SLIPS


def usual(work: Work, name: str, element: str, settled: Collection[str]) -> Iterator[Slip[float]]:
    yield from ()


def explain(given: float, name: str, usual: Iterable[Slip[float]], plain: Verdict) -> Verdict:
    return plain
