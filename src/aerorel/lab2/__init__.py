"""Lab 2: analyse an aircraft system, and redesign it to meet its targets.

Import it with `from aerorel import lab2`. [The lab's page](../lab2.md) has the method and the file
formats. The panels for the table and the design are `aerorel_widgets.FailureTable` and
`aerorel_widgets.DesignBench`.

A *mode* is one way in which a part fails, such as "3.open". Its *effect* is what it does to the
system. Its *outcome* is how the flight then ends: "none", "mission loss", "accident" or
"catastrophe". A *target* is the least mean time T, in hours, between failures with one outcome.
A *channel* is a set of parts that are copied or removed together, and a *spare* is a part or a
channel that only backs up another.
"""

from aerorel.lab2 import reference
from aerorel.lab2.design import Design
from aerorel.lab2.elements import catalogue
from aerorel.lab2.lab import Lab, example
from aerorel.lab2.outcomes import targets
from aerorel.lab2.search import NoDesignError
from aerorel.lab2.study import Assessment, Study
from aerorel.lab2.system import System
from aerorel.lab2.system_files import read_system, systems

__all__ = [
    "Assessment",
    "Design",
    "Lab",
    "NoDesignError",
    "Study",
    "System",
    "catalogue",
    "example",
    "read_system",
    "reference",
    "systems",
    "targets",
]
