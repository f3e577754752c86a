"""A release that was handed out, as a folder or a zip, with chapter 3's solutions revealed."""

import shutil
import zipfile

import pytest
from released.frozen import FIXTURES, unpack
from support import ROOT, run


@pytest.fixture(params=["folder", "zip"])
def release(request, tmp_path):
    if request.param == "folder":
        return unpack("release.zip", tmp_path / "release")
    return shutil.copyfile(FIXTURES / "release.zip", tmp_path / "release.zip")


def files(release):
    if release.is_dir():
        paths = (path for path in release.rglob("*") if path.is_file())
        return {path.relative_to(release).as_posix(): path.read_bytes() for path in paths}
    with zipfile.ZipFile(release) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def solutions(release):
    return sorted(name for name in files(release) if name.startswith("solutions/"))


def test_reveal_adds_to_what_was_revealed(release):
    lab = files(release)["labs/lab1.ipynb"]
    run("reveal", "lab1", release)
    assert solutions(release) == ["solutions/03-schemes.ipynb", "solutions/lab1.ipynb"]
    assert files(release)["labs/lab1.ipynb"] == lab


@pytest.mark.parametrize("name", ["3", "schemes", "03-schemes"])
def test_hide_withdraws_it(release, name):
    run("hide", name, release)
    assert solutions(release) == []


def test_releasing_again_updates_it_and_keeps_what_was_revealed(release):
    run("release", release)
    now = files(release)
    assert solutions(release) == ["solutions/03-schemes.ipynb"]
    assert [name for name in now if ".new." in name] == []
    # A module of the old release that stayed behind could shadow one of the new.
    program = {name: content for name, content in now.items() if name.startswith("src/")}
    assert program and program == {name: (ROOT / name).read_bytes() for name in program}


def test_a_workspace_starts_from_it_with_the_revealed_solutions(tmp_path):
    release, workspace = unpack("release.zip", tmp_path / "release"), tmp_path / "workspace"
    run("start", workspace, "--no-launch", "--course", release)
    for name in ("labs/lab1.ipynb", "solutions/03-schemes.ipynb"):
        assert files(workspace)[name] == files(release)[name]
