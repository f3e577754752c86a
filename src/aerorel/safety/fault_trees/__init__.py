"""Fault trees: their events and gates, exact evaluation, cut sets, drawings and files."""
