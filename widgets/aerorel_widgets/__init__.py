"""The course's interactive panels. The mathematics behind them is all in `aerorel`.

Leave a panel as the last line of a cell, and it opens with its controls. Outside a notebook it
shows only its title. P is the reliability, Q = 1 − P the unreliability, and T the mean time
between failures.
"""

import lazy_loader

# The names are listed in __init__.pyi, and each is loaded when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
