"""Lab 2: analyse an aircraft system, and redesign it to meet its targets.

Import it with `from aerorel import lab2`. The panels for the table and the design are
`aerorel_widgets.FailureTable` and `aerorel_widgets.DesignBench`.

A *mode* is one way in which a part fails, such as "3.open". Its *effect* is what it does to the
system. Its *outcome* is how the flight then ends: "none", "mission loss", "accident" or
"catastrophe". A *target* is the least mean time T, in hours, between failures with one outcome.
A *channel* is a set of parts that are copied or removed together, and a *spare* is a part or a
channel that only backs up another.

Example:
    >>> from aerorel import lab2
    >>> demo = lab2.example()
    >>> demo.fill("3.open", "brake comes out", "accident")
    >>> demo.effects()
    Modes   Effect on the system  Outcome, if alone  Σλ per hour
    3.open  brake comes out       accident           1.667·10⁻⁷
"""

import lazy_loader

# The names are listed in __init__.pyi, and each is loaded when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
