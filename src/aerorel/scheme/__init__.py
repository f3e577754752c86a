"""Structural schemes, as chapters 3 to 7 teach them. A good order to read the files in:

- rules.py: the rules for series and parallel groups, exact and by the method.
- measures.py: the seven measures, each a line or two on top of those rules.
- model.py: what a scheme is. It is an element, or a group whose `parts` are schemes.
- logic.py: which failures a scheme survives.

The other files read, write and draw schemes. Whatever is there only for speed is in engine/.
"""
