import json
import re
import shutil
import signal
import subprocess
import sys
import tomllib
import zipfile

import nbformat
import pytest
from support import ROOT, run

from aerorel import InputError
from aerorel.classroom import release, workspace
from aerorel.classroom.home import contents
from aerorel.classroom.masters import has_solution, without_solutions
from aerorel.classroom.notebooks import read_notebook
from aerorel.classroom.teaching import folded
from aerorel.settings import Settings


def held(target):
    """Every file, hidden ones too."""
    if target.suffix in (".zip", ".whl"):
        with zipfile.ZipFile(target) as archive:
            return {name: archive.read(name) for name in archive.namelist()}
    return {
        p.relative_to(target).as_posix(): p.read_bytes() for p in target.rglob("*") if p.is_file()
    }


def strings(data):
    if isinstance(data, dict | list):
        for value in data.values() if isinstance(data, dict) else data:
            yield from strings(value)
    elif isinstance(data, str):
        yield data


def squeezed(text):
    return "".join(re.findall(r"\w+", text))


def solution_texts():
    """Lines of reasoning and of code, long enough to be nobody else's."""
    for path in (ROOT / "solutions").glob("*.ipynb"):
        pieces = folded(read_notebook(path), path.name).cells
        secret = False
        for cell in pieces:
            if cell.cell_type == "markdown" and cell.source.startswith("#"):
                secret = cell.source == "###### Solution"
            elif secret:
                public = (
                    without_solutions(cell.source, "").splitlines() if has_solution(cell) else []
                )
                lines = (line for line in cell.source.splitlines() if line not in public)
                yield from ((path.name, line) for line in lines if "import " not in line)
    for path in (ROOT / "solutions/lab2").rglob("*.toml"):
        data = tomllib.loads(path.read_text(encoding="utf-8"))
        yield from ((path.name, text) for text in strings(data))


def leaks(files):
    def text(name, content):
        return (
            " ".join(strings(json.loads(content)))
            if name.endswith(".ipynb")
            else content.decode("utf-8", "ignore")
        )

    everything = squeezed(" ".join(text(name, content) for name, content in files.items()))
    return [
        (name, line)
        for name, line in solution_texts()
        if len(squeezed(line)) > 40 and squeezed(line) in everything
    ]


def test_no_solution_is_in_a_release_or_the_wheel(tmp_path, wheel):
    run("release", tmp_path / "r.zip")
    files = held(tmp_path / "r.zip")
    assert leaks(files | held(wheel)) == []
    assert not [name for name in files if re.search("solutions|checkpoint|pycache", name)]
    for name in ("labs/lab1.ipynb", "labs/lab2.ipynb"):
        notebook = json.loads(files[name])
        assert notebook["metadata"].keys() == {"kernelspec", "language_info"}
        for cell in notebook["cells"]:
            tags = {"tags": ["raises-exception"]} if cell["cell_type"] == "code" else {}
            assert not cell.get("outputs") and cell["metadata"] == tags
    # The search can fail: it finds each solution once that is revealed.
    everything = leaks(contents(ROOT, ["solutions"]))
    assert {name for name, _ in everything} == {name for name, _ in solution_texts()}


@pytest.mark.parametrize("name", ["выпуск 1", "release.zip"])
def test_reveal_and_hide_change_only_what_they_name(tmp_path, name):
    target = tmp_path / name
    run("release", target)
    plain = held(target)
    run("reveal", "lab2", target), run("reveal", "3", target), run("release", target)
    added = held(target).keys() - plain.keys()
    assert {n for n in added if "/lab2/" not in n} == {
        "solutions/lab2.ipynb",
        "solutions/03-schemes.ipynb",
    }
    run("hide", "lab2", target)
    assert held(target).keys() - plain.keys() == {"solutions/03-schemes.ipynb"}
    run("hide", "schemes", target)
    assert held(target) == plain


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["release", "{}"], "is not a release"),
        (["reveal", "lab1", "{}"], "is not a release"),
        (["hide", "lab1", "{}/none.zip"], "is not a release"),
    ],
)
def test_a_folder_that_is_no_release_is_left_alone(tmp_path, arguments, message):
    (tmp_path / "mine.txt").touch()
    with pytest.raises(InputError, match=message):
        run(*(argument.format(tmp_path) for argument in arguments))
    assert list(held(tmp_path)) == ["mine.txt"]


@pytest.mark.parametrize("notebook", ["solutions/lab1.ipynb", "course/00-welcome.ipynb"])
def test_a_misspelt_marker_stops_the_release(tmp_path, notebook):
    home = tmp_path / "home"
    for name in ("solutions", "course", "docs"):
        shutil.copytree(ROOT / name, home / name)
    master = read_notebook(home / notebook)
    master.cells[2].source += "\n### BEGIN SOLUTOIN\nIt is 42."
    nbformat.write(master, home / notebook)
    with pytest.raises(InputError, match="cell 3"):
        release.release(home, tmp_path / "out", Settings())
    assert not (tmp_path / "out").exists()


KILLED = """
import os, pathlib, signal, sys
from aerorel.cli import main
write, left = pathlib.Path.write_bytes, int(sys.argv.pop(1))
def die_half_way(path, data):
    global left
    if (left := left - 1) == 0:
        write(path, data[: len(data) // 2])
        os.kill(os.getpid(), signal.SIGTERM)
    return write(path, data)
pathlib.Path.write_bytes = die_half_way
main()
"""


def killed(at_write, *arguments):
    result = subprocess.run([sys.executable, "-c", KILLED, str(at_write), *map(str, arguments)])
    assert abs(result.returncode) == signal.SIGTERM


def test_a_killed_command_leaves_nothing_half_written(tmp_path):
    target, mine = tmp_path / "release", tmp_path / "mine"
    killed(20, "release", target)
    assert not target.exists()
    run("release", target)
    assert [path.name for path in tmp_path.iterdir()] == ["release"]

    killed(4, "start", mine, "--no-launch", "--course", target)
    whole = workspace.course_files(target)
    assert 0 < len(contents(mine, ["."])) < len(whole)
    assert contents(mine, ["."]).items() <= whole.items()
    run("start", mine, "--no-launch", "--course", target)
    assert contents(mine, ["."]) == whole

    killed(4, "reveal", "lab2", target)
    with pytest.raises(InputError, match="interrupted"):
        run("start", mine, "--no-launch", "--course", target)
    run("release", target), run("hide", "lab2", target)
    assert not (target / "solutions").exists()
    assert workspace.course_files(target) == whole
