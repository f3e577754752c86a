"""The exact evaluator under schemes and fault trees, and all that makes it fast."""
