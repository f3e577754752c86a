"""Lab 1: the structural-scheme method on a scheme of up to six elements.

Example:
    >>> from aerorel import lab1
    >>> lab1.Lab(student="s1042", variant=7).tau
    2.0
"""

from aerorel.lab1.lab import Lab
from aerorel.lab1.variants import Variant, variant

__all__ = ["Lab", "Variant", "variant"]
