"""Time and memory of `aerorel grade` on a class of 300, a third of whom made mistakes."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from timing import report

from aerorel.classroom.roster import Roster, Student, assign, write_sheet
from aerorel.settings import Settings

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from submissions import hand_in, lab1_notebook, lab2_notebook


def prepare(lab: str, folder: Path) -> None:
    """The notebooks are copies of the solved masters, with all their pictures."""
    roster = Roster(Student(f"s{number}") for number in range(300))
    students = assign(roster, Roster([]), Settings())
    write_sheet(folder / "sheet.csv", students)
    for index, student in enumerate(students):
        if lab == "lab1":
            slips = {"equation": "l1 + l2", "method_reliability": 0.5, "limit_method_mtbf": 3}
            notebook = lab1_notebook(
                student.id, **student.tasks["lab1"], **({} if index % 3 else slips)
            )
        else:
            slips = {"mtbf_1": 1000, "design": {}}
            changes = {} if index % 3 else slips
            notebook = lab2_notebook(student.id, **student.tasks["lab2"], **changes)
        hand_in(folder / "inbox", f"{student.id}.ipynb", notebook)


def measure(lab: str, folder: Path) -> None:
    command = [sys.executable, "-m", "aerorel", "grade", "inbox", "-o", "grades.csv"]
    start = time.perf_counter()
    process = subprocess.Popen(
        [*command, "--roster", "sheet.csv"], cwd=folder, stdout=subprocess.PIPE
    )
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    assert status == 0 and process.stdout and b"ok: 300" in process.stdout.read()
    size = sum(path.stat().st_size for path in (folder / "inbox").iterdir()) / 1e6
    report(f"300 notebooks of {lab} ({size:.0f} MB)", seconds, 10, unit=" s")
    report("peak memory", usage.ru_maxrss / 1024, 300, unit=" MB")


if __name__ == "__main__":
    for lab in ("lab1", "lab2"):
        with tempfile.TemporaryDirectory() as name:
            prepare(lab, Path(name))
            measure(lab, Path(name))
