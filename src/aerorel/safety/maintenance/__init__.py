"""A line-replaceable unit kept in service by a periodic test that can err both ways.

Start from `LRU`. Chapter 10 teaches the model.
"""

from aerorel.safety.maintenance.results import BestInterval, Bounds, Cycle
from aerorel.safety.maintenance.unit import LRU

__all__ = ["LRU", "BestInterval", "Bounds", "Cycle"]
