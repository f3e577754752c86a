"""Lab 1: the structural-scheme method on a scheme of up to six elements."""

from aerorel.lab1.lab import Lab
from aerorel.lab1.variants import Variant, variant

__all__ = ["Lab", "Variant", "variant"]
