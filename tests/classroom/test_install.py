import os
import subprocess
import sys
import zipfile

from support import ROOT


def test_a_wheel_starts_the_course_elsewhere_and_holds_no_solution(wheel, tmp_path):
    with zipfile.ZipFile(wheel) as archive:
        assert not [
            name for name in archive.namelist() if "solutions" in name or "checkpoint" in name
        ]
        archive.extractall(tmp_path / "site")
    (tmp_path / "моя папка").mkdir()
    subprocess.run(
        [sys.executable, "-m", "aerorel", "start", "--no-launch"],
        cwd=tmp_path / "моя папка",
        env={**os.environ, "PYTHONPATH": str(tmp_path / "site")},
        check=True,
    )
    for name in ("labs/lab1.ipynb", "course/00-welcome.ipynb", "course.toml"):
        copied = tmp_path / "моя папка/aerorel-workspace" / name
        assert copied.read_bytes() == (ROOT / name).read_bytes()
