"""The compliance table: every failure condition against the limit for its class."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from aerorel.base.formatting import Table, listing, number
from aerorel.base.shown import ShownAsTable
from aerorel.errors import InputError, suggestion
from aerorel.safety.airworthiness.conditions import FailureCondition
from aerorel.safety.airworthiness.results import Peak
from aerorel.safety.airworthiness.situations import LIMITS, limits_with


@dataclass(frozen=True)
class Finding:
    """One row of the table."""

    condition: FailureCondition
    limit: float
    worst: Peak
    barred_failures: tuple[str, ...]  # elements that break the no-single-failure rule

    @property
    def complies(self) -> bool:
        return not (self.worst.exceeds(self.limit) or self.barred_failures)

    @property
    def verdict(self) -> str:
        """The finding in words, with every reason for a refusal."""
        faults = []
        if self.worst.exceeds(self.limit):
            times = self.worst.risk / self.limit
            faults.append(f"{f'{number(times, 3)} ×' if times >= 1.01 else 'just over'} the limit")
        if self.barred_failures:
            faults.append(f"single failure of {listing(self.barred_failures, 'or')}")
        return f"✗ {'; '.join(faults)}" if faults else "✓ complies"


@dataclass(frozen=True, repr=False)
class Compliance(ShownAsTable):
    """The findings, gravest class first. Index it by a condition's name."""

    findings: tuple[Finding, ...]
    life: float
    tau: float

    @property
    def complies(self) -> bool:
        """Whether every condition does."""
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
        return Table(
            header,
            rows,
            f"Risks are per flight hour, over {number(self.life, 6)} h in flights of"
            f" {number(self.tau)} h. Conditions that comply: {passed} of {len(rows)}.",
        )


def compliance(
    conditions: Iterable[FailureCondition] | FailureCondition,
    life: float,
    tau: float,
    *,
    limits: Mapping[str, float] | None = None,
) -> Compliance:
    """Judge each condition by its worst flight. `limits` changes the limit of any class."""
    by_class = limits_with(limits)
    findings: dict[str, Finding] = {}
    for condition in conditions if isinstance(conditions, Iterable) else [conditions]:
        if not isinstance(condition, FailureCondition):
            raise InputError(f"Expected a FailureCondition, not {condition!r:.60}.")
        if condition.name in findings:
            raise InputError(f"Two failure conditions are named {condition.name!r}.")
        findings[condition.name] = Finding(
            condition,
            by_class[condition.situation],
            condition.worst(life, tau),
            tuple(condition._barred_failures()),
        )
    if not findings:
        raise InputError("There is no failure condition to judge.")
    order = list(LIMITS)
    rows = sorted(findings.values(), key=lambda finding: order.index(finding.condition.situation))
    return Compliance(tuple(rows), float(life), float(tau))
