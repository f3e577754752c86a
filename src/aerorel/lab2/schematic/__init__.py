"""Principal schematics: standard symbols on a grid, the lines between them, and a key."""
