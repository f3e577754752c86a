"""The small models and the figures of chapters 1 to 7."""

import lazy_loader

# The names are listed in __init__.pyi, and each is loaded when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
