"""Start a new copy of the course with the given Python, as a student would.

    python3 .ci/first_start.py /usr/bin/python3

It passes when JupyterLab answers on loopback, asks for its token, and runs a notebook.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "benchmarks"))
from install import jupyter_lab, new_copy, run_first_notebook


def main(python: str) -> None:
    with new_copy() as folder, jupyter_lab([python, "run.py"], folder):
        run_first_notebook(folder)
        if installer(folder) != "uv":
            sys.exit("run.py fell back to pip.")
    print(f"The course starts with {python}.")


def installer(folder: Path) -> str:
    record = next(folder.glob(".venv/**/site-packages/aerorel-*.dist-info/INSTALLER"))
    return record.read_text(encoding="utf-8").strip()


if __name__ == "__main__":
    main(sys.argv[1])
