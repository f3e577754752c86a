"""After `pip install .`, the program is in site-packages and the instructor stands in the clone."""

import zipfile

import pytest
from submissions import first_edition_notebook, hand_in
from support import aerorel, copy_of_the_clone, table


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    root = tmp_path_factory.mktemp("installed") / "my clone"
    copy_of_the_clone(root)
    (root / "class/autumn").mkdir(parents=True)
    return root


@pytest.fixture(scope="module")
def installed(wheel, clone):
    site = clone.with_name("site-packages")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    return lambda *arguments, cwd: aerorel(*arguments, cwd=cwd, env={"PYTHONPATH": str(site)})


def test_release_works_in_the_clone(installed, clone):
    assert installed("release", "class/all.zip", cwd=clone).returncode == 0
    assert "run.py" in zipfile.ZipFile(clone / "class/all.zip").namelist()


def test_all_the_instructors_commands_work_below_it(installed, clone):
    here = clone / "class/autumn"
    hand_in(here, "class.csv", b"id\ns1")
    hand_in(
        here,
        "in/a.ipynb",
        first_edition_notebook("s1", 3, outcomes=["catastrophe", "mission loss"]),
    )
    for arguments in [
        "assign class.csv -o sheet.csv",
        "release out",
        "reveal lab1 out",
        "reveal lab2 out",
        "hide lab2 out",
        "key key --roster sheet.csv",
        "teach --no-launch",
        "sync",
        "grade in -o grades.csv",
    ]:
        result = installed(*arguments.split(), cwd=here)
        assert result.returncode == 0, result.stderr
    assert [path.name for path in (here / "out/solutions").iterdir()] == ["lab1.ipynb"]
    assert table(here / "key/key-lab2.csv")[0]["design"]
    assert (clone / "teaching/solutions/lab1.ipynb").is_file()
    assert "Differences from the reference" in (here / "grades-class.html").read_text("utf-8")


def test_elsewhere_it_says_where_to_run_them(installed, tmp_path):
    result = installed("release", "out", cwd=tmp_path)
    assert result.returncode == 1 and "Run it in your clone" in result.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("arguments", ["release out", "assign class.csv -o new.csv"])
def test_an_install_that_is_behind_the_clone_is_not_mixed_with_it(installed, clone, arguments):
    hand_in(clone, "class.csv", b"id\ns1")
    added = hand_in(clone, "src/aerorel/lab3/assignment.py", b"")
    try:
        result = installed(*arguments.split(), cwd=clone)
    finally:
        added.unlink()
    assert result.returncode == 1 and "differs from the clone" in result.stderr
    assert not (clone / arguments.split()[-1]).exists()
