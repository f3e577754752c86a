"""Aircraft reliability by the structural-scheme method.

Example:
    >>> from aerorel import Element
    >>> bottle = Element("O", rate=2e-4)
    >>> fire = Element("K", rate=1e-4) & (bottle.named("O1") | bottle.named("O2"))
    >>> fire.in_words()
    'works if K works and (O1 or O2) works'
"""

import lazy_loader

# The names are listed in __init__.pyi, and each is loaded when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
