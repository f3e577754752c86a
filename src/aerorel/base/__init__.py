"""Numbers, tables and files: reading them as people type them, and showing them."""
