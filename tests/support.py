"""Helpers that many test files use."""

import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def need(found, reason):
    """Skip for want of an outside program, except in CI, which installs them all."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    return found


def aerorel(*arguments, cwd=None, env=None):
    """Run the command as a user would."""
    return subprocess.run(
        [sys.executable, "-m", "aerorel", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        cwd=cwd,
        env={**os.environ, "PYTHONIOENCODING": "utf-8", **(env or {})},
        timeout=600,
    )


def close(expected, rel=1e-12):
    """pytest.approx without its absolute tolerance, which would pass any tiny Q."""
    return pytest.approx(expected, rel=rel, abs=0)


def run(*arguments):
    """The command inside this process, which is quicker. Bad input raises."""
    from typer.testing import CliRunner

    from aerorel.cli import app

    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).output


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def copy_of_the_clone(root):
    """The course as an instructor has it, for a test to change."""
    shutil.copytree(ROOT, root, ignore=shutil.ignore_patterns(".*", "tests", "workspace", "class"))
