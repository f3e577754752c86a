"""The course's interactive panels, one to a file. The mathematics is all in `aerorel`."""

import lazy_loader

# The names are listed in __init__.pyi, and each is loaded when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
