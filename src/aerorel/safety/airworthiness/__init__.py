"""Risk per flight hour over an aircraft's life, and its compliance with airworthiness limits.

Start from `FailureCondition`. The model is for teaching, and is no means of certification.
Chapter 11 teaches it.

`LIMITS` maps each class of flight situation to the risk that it may carry:

| Class          | Limit per flight hour                           |
|----------------|-------------------------------------------------|
| "catastrophic" | 10⁻⁹, and no single failure, however improbable |
| "hazardous"    | 10⁻⁷                                            |
| "major"        | 10⁻⁵                                            |
| "minor"        | 10⁻³, by convention only                        |
"""

from aerorel.safety.airworthiness.conditions import FailureCondition
from aerorel.safety.airworthiness.findings import Compliance, Finding, compliance
from aerorel.safety.airworthiness.onset import state_rate
from aerorel.safety.airworthiness.replacement import ReplacementInterval
from aerorel.safety.airworthiness.sawtooth import Peak
from aerorel.safety.airworthiness.states import FailureStates, in_state
from aerorel.safety.situations import LIMITS

__all__ = [
    "LIMITS",
    "Compliance",
    "FailureCondition",
    "FailureStates",
    "Finding",
    "Peak",
    "ReplacementInterval",
    "compliance",
    "in_state",
    "state_rate",
]
