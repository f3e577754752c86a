"""Graphviz comes in a wheel, but on Linux it needs a few libraries that a bare system lacks."""

import re
import subprocess
import sys

from aerorel.errors import InputError

_MISSING = """Drawings need the system library {library}, and this Linux lacks it.
On Debian or Ubuntu, type this (with sudo before each apt-get, unless you are root):

    apt-get update && apt-get install -y {packages}

Elsewhere, install GLib, libXext, libXrender and a font. Then start again."""
_PACKAGES = "libglib2.0-0 libexpat1 libxext6 libxrender1 fontconfig fonts-liberation"


def refuse_if_missing(complaint: str) -> None:
    """Given what importing pygraphviz said, name the library that it could not find."""
    if found := re.search(r"([\w.+-]+): cannot open shared object file", complaint):
        raise InputError(_MISSING.format(library=found[1], packages=_PACKAGES)) from None


def check_libraries() -> None:
    """Tried in another process, so that a Jupyter server does not carry Graphviz for nothing."""
    if sys.platform == "linux":
        command = [sys.executable, "-c", "import pygraphviz"]
        refuse_if_missing(subprocess.run(command, capture_output=True, errors="replace").stderr)
