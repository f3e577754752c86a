"""The small models of chapters 1 to 7. Their figures are in `charts` and `sketches`.

A *unit* is any scheme, often one `Element`. Times are in hours and rates are per hour.
"""

import lazy_loader

# The names are listed in __init__.pyi, and each is loaded when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
