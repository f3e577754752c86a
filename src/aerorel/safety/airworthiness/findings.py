"""The compliance table: every failure condition against the limit for its class."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from aerorel.base.formatting import Table, listing, number
from aerorel.base.shown import ShownAsTable
from aerorel.errors import InputError, suggestion
from aerorel.safety.airworthiness.conditions import FailureCondition, barred_failures
from aerorel.safety.airworthiness.sawtooth import Peak
from aerorel.safety.situations import LIMITS, limits_with


@dataclass(frozen=True)
class Finding:
    """How one failure condition stands against its limit: a row of what `compliance` gives.

    Attributes:
        condition: The `FailureCondition`.
        limit: The highest risk allowed per flight hour.
        worst: Its riskiest flight, as a `Peak`.
        barred_failures: The elements that break the rule that no single failure be catastrophic.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.safety.airworthiness import FailureCondition, compliance
        >>> jam = FailureCondition("Flaps jam", "major", Element("shaft", rate=3e-5))
        >>> finding = compliance([jam], life=60_000, tau=2)["Flaps jam"]
        >>> finding.limit, finding.verdict
        (1e-05, '✗ 3 × the limit')
    """

    condition: FailureCondition
    limit: float
    worst: Peak
    barred_failures: tuple[str, ...]

    @property
    def complies(self) -> bool:
        """Whether the worst flight is within the limit, and no single failure is barred."""
        return not (self.worst.exceeds(self.limit) or self.barred_failures)

    @property
    def verdict(self) -> str:
        """The finding in words, with every reason for a refusal."""
        faults = []
        if self.worst.exceeds(self.limit):
            times = self.worst.risk / self.limit
            over = f"{number(times, 3)} × the limit" if times >= 1.01 else "just over the limit"
            faults.append(over)
        if self.barred_failures:
            faults.append(f"single failure of {listing(self.barred_failures, 'or')}")
        return f"✗ {'; '.join(faults)}" if faults else "✓ complies"


@dataclass(frozen=True, repr=False)
class Compliance(ShownAsTable):
    """The table that `compliance` gives. Iterate over it, or index it by a condition's name.

    In an `if`, it is true when every condition complies.

    Attributes:
        findings: A `Finding` for each condition, the gravest class first.
        life: The aircraft's life in flight hours.
        tau: The flight time in hours.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.safety.airworthiness import FailureCondition, compliance
        >>> jam = FailureCondition("Flaps jam", "major", Element("shaft", rate=3e-5))
        >>> table = compliance([jam], life=60_000, tau=2)
        >>> table.complies, [finding.condition.name for finding in table]
        (False, ['Flaps jam'])
    """

    findings: tuple[Finding, ...]
    life: float
    tau: float

    @property
    def complies(self) -> bool:
        """Whether every condition complies."""
        return all(finding.complies for finding in self)

    def __bool__(self) -> bool:
        return self.complies

    def __iter__(self) -> Iterator[Finding]:
        return iter(self.findings)

    def __getitem__(self, name: str) -> Finding:
        by_name = {finding.condition.name: finding for finding in self}
        if name not in by_name:
            raise InputError(f"There is no condition {name!r}.{suggestion(str(name), by_name)}")
        return by_name[name]

    def _table(self) -> Table:
        header = "Class", "Failure condition", "Limit", "Worst risk", "At age, h", "Finding"
        rows = [
            [
                finding.condition.situation.capitalize(),
                finding.condition.name,
                finding.limit,
                number(finding.worst.risk, 3),
                number(finding.worst.age, 6),
                finding.verdict,
            ]
            for finding in self
        ]
        passed = sum(finding.complies for finding in self)
        caption = (
            f"Risks are per flight hour, over {number(self.life, 6)} h in flights of"
            f" {number(self.tau)} h. Conditions that comply: {passed} of {len(rows)}."
        )
        return Table(header, rows, caption)


def compliance(
    conditions: Iterable[FailureCondition] | FailureCondition,
    life: float,
    tau: float,
    *,
    limits: Mapping[str, float] | None = None,
) -> Compliance:
    """Judge each failure condition by its riskiest flight, against the limit for its class.

    Args:
        conditions: One `FailureCondition`, or a list of them.
        life: The aircraft's life in flight hours.
        tau: The flight time in hours.
        limits: Other limits per flight hour for some classes, as in {"major": 1e-6}.

    Returns:
        A `Compliance`, which shows as a table.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.safety.airworthiness import FailureCondition, compliance
        >>> jam = FailureCondition("Flaps jam", "major", Element("shaft", rate=3e-5))
        >>> compliance([jam], life=60_000, tau=2).complies  # 3·10⁻⁵ against 10⁻⁵
        False
        >>> compliance([jam], life=60_000, tau=2, limits={"major": 1e-4}).complies
        True
    """
    by_class = limits_with(limits)
    findings: dict[str, Finding] = {}
    for condition in conditions if isinstance(conditions, Iterable) else [conditions]:
        if not isinstance(condition, FailureCondition):
            raise InputError(f"Expected a FailureCondition, not {condition!r:.60}.")
        if condition.name in findings:
            raise InputError(f"Two failure conditions are named {condition.name!r}.")
        limit, barred = by_class[condition.situation], tuple(barred_failures(condition))
        findings[condition.name] = Finding(condition, limit, condition.worst(life, tau), barred)
    if not findings:
        raise InputError("There is no failure condition to judge.")
    order = list(LIMITS)
    rows = sorted(findings.values(), key=lambda finding: order.index(finding.condition.situation))
    return Compliance(tuple(rows), float(life), float(tau))
