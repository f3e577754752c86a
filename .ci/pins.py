"""Regenerate constraints.txt, or check that every supported machine can install from it.

    .venv/bin/python .ci/pins.py write [--upgrade | --upgrade-package NAME]
    .venv/bin/python .ci/pins.py check

Nothing is installed: uv works out which wheels each machine would get.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
PINS = ROOT / "constraints.txt"
HEADER = "# The versions that run.py installs. To regenerate: .venv/bin/python .ci/pins.py write\n"
# Both ends of 3.11, since some packages ask for a later patch release.
PYTHONS = ["3.11.0", "3.11.14", "3.12.0", "3.13.0", "3.14.0", "3.15.0"]
OLDEST_MACOS = "12.0"


class Machine(NamedTuple):
    name: str
    platform: str  # as uv names it
    macos: str = OLDEST_MACOS


SUPPORTED = [
    Machine("Windows, x86-64", "x86_64-pc-windows-msvc"),
    Machine("Linux, x86-64, glibc 2.28", "x86_64-manylinux_2_28"),
    Machine("Linux, arm64, glibc 2.28", "aarch64-manylinux_2_28"),
    Machine("macOS 12, Intel", "x86_64-apple-darwin"),
    Machine("macOS 12, Apple silicon", "aarch64-apple-darwin"),
]
# These are reported, and never fail the check.
OTHERS = [
    Machine("Windows, arm64", "aarch64-pc-windows-msvc"),
    Machine("Linux, x86-64, glibc 2.17", "x86_64-manylinux_2_17"),
    Machine("Linux, x86-64, musl", "x86_64-unknown-linux-musl"),
    Machine("macOS 11, Intel", "x86_64-apple-darwin", "11.0"),
    Machine("macOS 11, Apple silicon", "aarch64-apple-darwin", "11.0"),
]


def main() -> int:
    match sys.argv[1:]:
        case ["write", *flags]:
            write(flags)
            return check()
        case ["check"]:
            return check()
    sys.exit(__doc__)


def write(flags: list[str]) -> None:
    """Keep the present pins where they still fit, unless the flags ask for newer ones."""
    everywhere = ["--universal", "--python-version", PYTHONS[0], "-c", ".ci/holds.txt"]
    extras = ["--extra", "test", "--extra", "hub"]
    with tempfile.TemporaryDirectory() as folder:
        draft = shutil.copy(PINS, folder)  # uv prefers the versions that its output file holds
        result = resolve([*everywhere, *extras, "-o", draft, *flags])
    if result.returncode:
        sys.exit(result.stderr)
    PINS.write_text(HEADER + result.stdout, encoding="utf-8", newline="\n")


def check() -> int:
    # The test extra holds the base install, the book and, on Linux, the hub.
    jobs = [(machine, python, ["--extra", "test"]) for machine in SUPPORTED for python in PYTHONS]
    jobs += [(machine, "3.12.0", []) for machine in OTHERS]
    failures = 0
    with ThreadPoolExecutor(8) as pool:  # the time goes in waiting for the index
        problems = pool.map(lambda job: problem_on(*job), jobs)
        for (machine, python, _), problem in zip(jobs, problems, strict=True):
            name = machine.name if machine in SUPPORTED else f"(unsupported) {machine.name}"
            print(f"{name:<42} Python {python:<8} {problem or 'resolves'}", flush=True)
            if problem and machine in SUPPORTED:
                failures += 1
    return 1 if failures else 0


def problem_on(machine: Machine, python: str, extras: list[str]) -> str:
    """Why this machine cannot install the pinned wheels, or nothing if it can."""
    target = ["--python-platform", machine.platform, "--python-version", python]
    result = resolve([*target, *extras, "-c", PINS.name], machine.macos)
    if result.returncode:
        lacking = re.search(r"(\S+) has no (usable )?wheels", result.stderr)
        return f"{lacking[1]} has no wheel" if lacking else result.stderr
    unpinned = set(result.stdout.split()) - set(PINS.read_text(encoding="utf-8").split())
    return f"not pinned: {', '.join(sorted(unpinned))}" if unpinned else ""


def resolve(flags: list[str], macos: str = OLDEST_MACOS) -> subprocess.CompletedProcess[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    # What installs the course is pinned too. Hatchling asks for editables while it builds.
    installers = ["uv", "editables", *project["build-system"]["requires"]]
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "-"]
    return subprocess.run(
        [*command, "--only-binary", ":all:", "--no-header", "--no-annotate", *flags],
        input="\n".join(installers),
        capture_output=True,
        encoding="utf-8",
        cwd=ROOT,
        env={**os.environ, "MACOSX_DEPLOYMENT_TARGET": macos},
    )


if __name__ == "__main__":
    sys.exit(main())
