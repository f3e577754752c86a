"""What the searches over an aircraft's life find."""

import math
from dataclasses import dataclass

from aerorel.base.formatting import listing, number
from aerorel.base.shown import ShownAsSentence


@dataclass(frozen=True, repr=False)
class Peak(ShownAsSentence):
    """The riskiest flight of the aircraft's life."""

    age: float  # of the aircraft at take-off, in flight hours
    risk: float  # per flight hour

    def exceeds(self, limit: float) -> bool:
        """Whether the risk is over the limit by more than rounding."""
        return self.risk > limit * (1 + 1e-12)

    def __repr__(self) -> str:
        return (
            f"The highest risk is {number(self.risk)} per flight hour, first met on taking off"
            f" at the age of {number(self.age, 6)} h."
        )


@dataclass(frozen=True, repr=False)
class ReplacementInterval(ShownAsSentence):
    """The longest interval that complies."""

    hours: float  # infinity if no replacement is needed, and 0 if no interval complies
    names: tuple[str, ...]  # the elements to replace
    reason: str  # why none complies or none is needed, or else what to beware of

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
