"""Lab 2: analyse an aircraft system on a test rig, and redesign it to meet its targets.

Import it with `from aerorel import lab2`. The lab is `RigLab`, and its panels are
`aerorel_widgets.ConditionClasses`, `RigTable` and `RigBench`. `Lab`, `example`, `Design` and
`Study` belong to the first edition, which has no rig.

A *mode* is one way in which a part fails, such as "3.open". Its *effect* is what it does to the
system. It may bring a *failure condition*, whose *outcome* is how the flight then ends: "mission
loss", "accident" or "catastrophe". With no condition the outcome is "none". A *target* is the
least mean time T, in hours, between failures with one outcome. A *design* is a choice among the
*changes* that a system offers.

Example:
    >>> from aerorel import lab2
    >>> lab2.systems()[6].test(["2.leak", "6a.open"]).outcome
    'mission loss'
"""

import lazy_loader

# The names are listed in __init__.pyi, and each is loaded when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
