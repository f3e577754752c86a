"""What JupyterHub starts for a student: `python -m aerorel.classroom.hub`.

It runs as the student, so it can write nowhere that they could not. AEROREL_RELEASE names the
release to copy from, and hub/jupyterhub_config.py sets it.
"""

import os
import sys
from pathlib import Path

from aerorel.classroom import home, launch, workspace


def main() -> None:
    os.umask(0o077)
    folder = Path.home() / "aerorel"
    changes = workspace.update(folder, Path(os.environ.get("AEROREL_RELEASE") or home.home()))
    folder.chmod(0o700)
    print(*changes.report(), sep="\n", flush=True)
    arguments = [
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.app_settings_dir={launch.LAB_SETTINGS}",
        # Anyone on the machine could listen to a kernel's TCP port and read its outputs.
        "--KernelManager.transport=ipc",
    ]
    os.environ["JUPYTER_RUNTIME_DIR"] = str(Path.home() / ".run")  # a socket's path must be short
    os.environ.setdefault("JUPYTERHUB_DEFAULT_URL", f"/lab/tree/{workspace.WELCOME}")
    launch.use_course_kernel()
    command = [sys.executable, "-m", "jupyterhub.singleuser", *arguments, *sys.argv[1:]]
    os.execv(sys.executable, command)


if __name__ == "__main__":
    main()
