"""Reading system files. Nothing in a file is ever run."""
