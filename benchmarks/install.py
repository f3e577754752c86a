"""A first start by run.py, against the same start with pip alone. An argument sets the rounds.

Each is timed in a new copy of the course, with empty caches, until JupyterLab has served its page
and a kernel has run the welcome notebook. So the time includes the bytecode that those need.
"""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parents[1]
PYTHON = ".venv/Scripts/python.exe" if os.name == "nt" else ".venv/bin/python"


@contextmanager
def new_copy() -> Iterator[Path]:
    """The files that git knows, in a folder whose name has a space and is not ASCII."""
    names = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, encoding="utf-8")
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary, "мой курс")
        for name in filter(None, names.split("\0")):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
        yield folder


def environment(folder: Path) -> dict[str, str]:
    """Empty caches, and none of this user's Jupyter settings."""
    names = ["PIP_CACHE_DIR", "UV_CACHE_DIR", "MPLCONFIGDIR", "IPYTHONDIR"]
    names += ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"]
    variables = os.environ | {name: str(folder.with_name(name.lower())) for name in names}
    variables.pop("PYTHONPATH", None)
    return variables


@contextmanager
def jupyter_lab(command: list[str], folder: Path) -> Iterator[None]:
    """Run the command, and wait until the JupyterLab that it starts serves its page."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    token, log = secrets.token_hex(), folder.with_name("start.log")
    with log.open("wb") as output:
        server = subprocess.Popen(
            [*command, "--no-browser", f"--port={port}"],
            cwd=folder,
            env=environment(folder) | {"JUPYTER_TOKEN": token},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        deadline = time.monotonic() + 900
        while status(port, f"/lab?token={token}") != 200:
            if server.poll() is not None or time.monotonic() > deadline:
                sys.exit(f"JupyterLab did not start:\n{log.read_text('utf-8', 'replace')}")
            time.sleep(0.1)
        if status(port, "/api/contents") != 403:
            sys.exit("JupyterLab did not ask for its token.")
        yield
    finally:
        server.terminate()
        server.wait(60)


def status(port: int, path: str) -> int | None:
    connection = HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request("GET", path)
        return connection.getresponse().status
    except OSError:
        return None
    finally:
        connection.close()


def run_first_notebook(folder: Path) -> None:
    command = [str(folder / PYTHON), "-m", "jupyter", "execute", "course/00-welcome.ipynb"]
    result = subprocess.run(
        command, cwd=folder / "workspace", env=environment(folder), capture_output=True
    )
    if result.returncode:
        sys.exit(result.stderr.decode(errors="replace"))


def with_run_py(folder: Path) -> list[str]:
    return [sys.executable, "run.py"]


def with_pip(folder: Path) -> list[str]:
    python = str(folder / PYTHON)
    for command in (
        [sys.executable, "-m", "venv", ".venv"],
        [python, "-m", "pip", "install", "-c", "constraints.txt", "-e", "."],
        [python, "-m", "compileall", "src", "widgets"],
    ):
        variables = environment(folder)
        subprocess.run(command, cwd=folder, env=variables, check=True, capture_output=True)
    return [python, "-m", "aerorel"]


def two_starts(prepare: Callable[[Path], list[str]]) -> list[float]:
    """The seconds of the first start and of the next, which shows any work that was put off."""
    seconds = []
    with new_copy() as folder:
        began = time.perf_counter()
        command = prepare(folder)
        for _ in range(2):
            with jupyter_lab(command, folder):
                run_first_notebook(folder)
                seconds.append(time.perf_counter() - began)
            began = time.perf_counter()
    return seconds


def main(rounds: int) -> None:
    ratios = []
    for _ in range(rounds):
        ours, pips = two_starts(with_run_py), two_starts(with_pip)
        ratios.append(ours[0] / pips[0])
        load = f"{os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else "unknown"
        print(
            f"First start: run.py {ours[0]:.1f} s, pip {pips[0]:.1f} s, ratio {ratios[-1]:.2f}. "
            f"Next start: {ours[1]:.1f} s and {pips[1]:.1f} s. Load {load}.",
            flush=True,
        )
    print(f"Median ratio of the first starts: {median(ratios):.2f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 3)
