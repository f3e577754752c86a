"""Safety analysis beyond the simple method: fault trees, built-in test, common cause, dispatch.

A fault tree starts from one unwanted top event, and traces it down through gates to basic events.
Chapters 8 and 9 teach the subject. `maintenance` and `airworthiness` hold the models of chapters
10 and 11.
"""

import lazy_loader

# The names are listed in __init__.pyi, and each is loaded when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
