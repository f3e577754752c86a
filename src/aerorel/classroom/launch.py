"""Starting JupyterLab on a workspace."""

import os
import shlex
import sys
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from aerorel.classroom.workspace import WELCOME
from aerorel.render.libraries import check_libraries

LAB_SETTINGS = Path(__file__).with_name("lab_settings")  # long lines wrap, and no news pops up
_SWITCHES = (
    "--no-browser", "--allow-root", "--debug", "--autoreload", "--core-mode", "--dev-mode",
    "--watch", "--collaborative", "--expose-app-in-browser", "--custom-css", "-y",
)  # fmt: skip
_CONTAINER_FILES = ("/.dockerenv", "/run/.containerenv")  # left by Docker and by Podman
_CONTAINER_VARIABLES = ("container", "KUBERNETES_SERVICE_HOST")
_AS_ROOT = "JupyterLab is starting as root, so its notebooks may change any file on this system."
_IN_CONTAINER = """\
This is a container, and a browser outside it cannot reach JupyterLab at 127.0.0.1.
To let one in, start the container with `-p 127.0.0.1:{port}:{port}`, and type this inside it:

    {command}

Then open the address below that begins with http://127.0.0.1 and ends with the token.
"""


def folder_and_flags(arguments: Sequence[str]) -> tuple[Path | None, list[str]]:
    """Tell the workspace from JupyterLab's flags: in `--port 8890 work`, 8890 is no folder."""
    for index, argument in enumerate(arguments):
        before = arguments[index - 1] if index else ""
        is_value = before.startswith("-") and "=" not in before and before not in _SWITCHES
        if not argument.startswith("-") and not is_value:
            return Path(argument), [*arguments[:index], *arguments[index + 1 :]]
    return None, list(arguments)


def open_lab(workspace: Path, flags: Sequence[str], first: str = WELCOME) -> None:
    """Run JupyterLab in this process until it is stopped. It keeps its token."""
    from jupyterlab.labapp import LabApp

    check_libraries()
    defaults = {
        "--ServerApp.ip=127.0.0.1": ("--ip", "--ServerApp.ip"),
        f"--ServerApp.root_dir={workspace.resolve()}": ("--notebook-dir", "--ServerApp.root_dir"),
        f"--LabApp.default_url=/lab/tree/{first}": ("--LabApp.default_url",),
        f"--LabApp.app_settings_dir={LAB_SETTINGS}": ("--LabApp.app_settings_dir",),
    }
    given = {flag.partition("=")[0] for flag in flags}
    ours = [default for default, names in defaults.items() if given.isdisjoint(names)]
    if _is_root() and "--allow-root" not in given:  # JupyterLab would refuse to start
        print(_AS_ROOT, flush=True)
        ours.append("--allow-root")
    if _in_container():
        if "--no-browser" not in given and not _has_browser():
            ours.append("--no-browser")
        # Who may connect is the user's choice, so the address is never widened for them.
        if "--ServerApp.ip=127.0.0.1" in ours:
            print(_IN_CONTAINER.format(port=_port(flags), command=_wider_command()), flush=True)
    use_course_kernel()
    os.environ["PATH"] = os.pathsep.join(
        [str(Path(sys.executable).parent), os.environ.get("PATH", "")]
    )
    LabApp.launch_instance(argv=[*ours, *flags])


def use_course_kernel() -> None:
    """Make "python3" the kernel of kernel.py in this Python, whatever else has that name."""
    folders = [str(Path(__file__).with_name("jupyter")), os.environ.get("JUPYTER_PATH")]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, folders))


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _in_container() -> bool:
    has_file = any(Path(name).exists() for name in _CONTAINER_FILES)
    return has_file or any(name in os.environ for name in _CONTAINER_VARIABLES)


def _has_browser() -> bool:
    """An editor or a desktop may lend its browser to a container."""
    return any(os.environ.get(name) for name in ("BROWSER", "DISPLAY", "WAYLAND_DISPLAY"))


def _port(flags: Sequence[str]) -> str:
    words = [word for flag in flags for word in flag.split("=", 1)]
    for name, value in pairwise(words):
        if name in ("--port", "--ServerApp.port"):
            return value
    return os.environ.get("JUPYTER_PORT", "8888")


def _wider_command() -> str:
    """What the user typed, listening on every address of the container."""
    run_py = Path(sys.prefix).parent / "run.py"
    if Path(sys.prefix).name == ".venv" and run_py.exists():
        program = ["python3", os.path.relpath(run_py)]  # a new container may have no .venv yet
    else:
        program = [sys.executable, "-m", "aerorel"]
    return shlex.join([*program, *sys.argv[1:], "--ip=0.0.0.0"])
