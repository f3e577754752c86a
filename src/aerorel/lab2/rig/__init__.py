"""The test rig: what failures do to a system, worked out from its connections."""
