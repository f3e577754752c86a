"""Lab 2: analyse an aircraft system, and redesign it to meet its targets."""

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
