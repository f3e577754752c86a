"""Safety analysis beyond the simple method: fault trees, built-in test, common cause, the MMEL.

A fault tree starts from one unwanted top event, and traces it down through gates to basic events.
Chapters 8 and 9 teach the subject, and docs/fault-trees.md gives the methods and their limits.
`aerorel.safety.maintenance` and `aerorel.safety.airworthiness` are imported by those names.
"""

from aerorel.safety.built_in_test import BuiltInTest
from aerorel.safety.dispatch import mmel
from aerorel.safety.fault_trees.events import BasicEvent, HouseEvent, UndevelopedEvent
from aerorel.safety.fault_trees.gates import And, Inhibit, Not, Or, PriorityAnd, Voting, Xor
from aerorel.safety.fault_trees.open_psa.reading import read_open_psa
from aerorel.safety.fault_trees.open_psa.writing import write_open_psa
from aerorel.safety.fault_trees.structure import FaultTree
from aerorel.safety.redundancy import redundant, with_built_in_test, with_common_cause

__all__ = [
    "And",
    "BasicEvent",
    "BuiltInTest",
    "FaultTree",
    "HouseEvent",
    "Inhibit",
    "Not",
    "Or",
    "PriorityAnd",
    "UndevelopedEvent",
    "Voting",
    "Xor",
    "mmel",
    "read_open_psa",
    "redundant",
    "with_built_in_test",
    "with_common_cause",
    "write_open_psa",
]
