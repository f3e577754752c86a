"""What the searches over an aircraft's life find."""

import math
from dataclasses import dataclass

from aerorel.base.formatting import listing, number
from aerorel.base.shown import ShownAsSentence
from aerorel.safety import situations


@dataclass(frozen=True, repr=False)
class Peak(ShownAsSentence):
    """The riskiest flight of the aircraft's life, as `FailureCondition.worst` gives it.

    Attributes:
        age: The aircraft's flight hours at take-off. Of equally risky flights, this is the first.
        risk: The risk on that flight, per flight hour.

    Example:
        >>> from aerorel import parse
        >>> from aerorel.safety.airworthiness import FailureCondition
        >>> pumps = parse("A | B", {"A": 1e-5, "B": 1e-5})
        >>> loss = FailureCondition("Loss of pressure", "hazardous", pumps)
        >>> loss.replacing(every=500).worst(life=60_000, tau=2).age  # the last before a replacement
        498.0
    """

    age: float
    risk: float

    def exceeds(self, limit: float) -> bool:
        """Whether the risk is over a limit. One part in 10¹² is allowed for rounding.

        Args:
            limit: The highest risk allowed per flight hour.

        Returns:
            True if the risk is too high.

        Example:
            >>> from aerorel import parse
            >>> from aerorel.safety.airworthiness import FailureCondition
            >>> pumps = parse("A | B", {"A": 1e-5, "B": 1e-5})
            >>> loss = FailureCondition("Loss of pressure", "hazardous", pumps)
            >>> peak = loss.worst(life=1000, tau=2)  # nearly 2λ²T = 2·10⁻⁷
            >>> peak.exceeds(1e-7), peak.exceeds(1e-6)
            (True, False)
        """
        return situations.exceeds(self.risk, limit)

    def __repr__(self) -> str:
        return (
            f"The highest risk is {number(self.risk)} per flight hour, first met on taking off"
            f" at the age of {number(self.age, 6)} h."
        )


@dataclass(frozen=True, repr=False)
class ReplacementInterval(ShownAsSentence):
    """The longest interval that complies, as `FailureCondition.longest_interval` gives it.

    Attributes:
        hours: The interval in flight hours. It is infinite if no replacement is needed, and 0 if
            no interval complies.
        names: The elements to replace.
        reason: Why no interval complies or none is needed, or else what to beware of.

    Example:
        >>> from aerorel import Element
        >>> from aerorel.safety.airworthiness import FailureCondition
        >>> jam = FailureCondition("Flaps jam", "major", Element("shaft", rate=3e-5))
        >>> interval = jam.longest_interval(life=60_000, tau=2)
        >>> interval.hours, interval.exists  # at a constant rate, a new shaft is no safer
        (0.0, False)
    """

    hours: float
    names: tuple[str, ...]
    reason: str

    @property
    def exists(self) -> bool:
        """Whether the condition can be made to comply in this way."""
        return self.hours > 0

    def __repr__(self) -> str:
        names = listing(self.names)
        if not self.exists:
            return f"No interval for replacing {names} complies. {self.reason}"
        if self.hours == math.inf:
            return f"There is no need to replace {names}. {self.reason}"
        # Rounded down, since the next figure up would not comply.
        step = 10.0 ** min(0, math.floor(math.log10(self.hours)) - 3)
        shown = number(math.floor(self.hours / step * (1 + 1e-14)) * step, 9)
        return f"The longest interval for replacing {names} is {shown} h. {self.reason}".strip()
