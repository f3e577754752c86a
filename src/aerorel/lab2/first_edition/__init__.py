"""Lab 2's first edition, which has no rig and checks only that a student's answers agree.

It is kept, unchanged, for the notebooks and the system files that were written for it.
"""
