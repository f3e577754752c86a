"""A failed install names its cause."""

import errno
import runpy
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

OLD_PYTHONS = [
    python
    for python in sorted(Path.home().glob(".pyenv/versions/[23].*/bin/python"))
    if [int(part) for part in python.parts[-3].split(".")[:2] if part.isdigit()] < [3, 11]
]
RETRY = (
    "WARNING: Retrying (Retry(total={}, connect=None, read=None, redirect=None, status=None)) "
    "after connection broken by '{}': /simple/toy/\n"
)
NO_VERSIONS = (
    "ERROR: Could not find a version that satisfies the requirement toy (from versions: none)\n"
    "ERROR: No matching distribution found for toy\n"
)
OS_ERROR = "ERROR: Could not install packages due to an OSError: "


def test_an_index_that_cannot_be_reached(start, closed_port):
    result = start(PIP_INDEX_URL=f"http://student:s3cret@{closed_port}/")
    assert result.returncode == 1
    assert "could not be reached over the network" in result.stderr
    assert "s3cret" not in result.stderr


def test_a_mirror_that_lacks_the_pinned_version(start, served, mirror):
    (mirror / "toy/toy-1-py3-none-any.whl").unlink()
    result = start(PIP_INDEX_URL=f"http://student:s3cret@{served}/")
    assert result.returncode == 1
    assert "offers no wheel of toy==1" in result.stderr
    assert "network" not in result.stderr and "s3cret" not in result.stderr


@pytest.mark.parametrize("python", OLD_PYTHONS, ids=lambda python: python.parts[-3])
def test_a_real_old_python(start, python):
    result = start(python=python)
    assert result.returncode == 1
    assert "is too old for the course, which needs Python 3.11 to 3.15." in result.stderr


@pytest.mark.parametrize(("minor", "words"), [(10, "3.10 is too old"), (16, "3.16 is too new")])
def test_a_python_outside_the_range(course, minor, words):
    with pytest.raises(SystemExit, match=words), pytest.MonkeyPatch.context() as patch:
        patch.setattr("sys.version_info", (3, minor, 0))
        runpy.run_path(str(course / "run.py"))


@pytest.mark.parametrize("module", ["venv", "ensurepip"])
def test_a_python_without_venv(course, module):
    script = f"import runpy, sys; sys.modules[{module!r}] = None\n"
    script += "runpy.run_path('run.py', run_name='__main__')"
    result = subprocess.run([sys.executable, "-c", script], cwd=course, capture_output=True)
    assert b"sudo apt install python3-venv" in result.stderr
    assert not (course / ".venv").exists()


@pytest.mark.parametrize(
    ("name", "value", "kind"),
    [
        ("sys.maxsize", 2**31 - 1, "a 32-bit Python"),
        ("platform.python_implementation", lambda: "PyPy", "PyPy"),
        ("sysconfig.get_config_var", {"Py_GIL_DISABLED": 1}.get, "a free-threaded Python"),
        ("sysconfig.get_platform", lambda: "win-arm64", "Python on win-arm64"),
        ("platform.libc_ver", lambda: ("glibc", "2.17"), "a Linux without glibc 2.28"),
        ("platform.libc_ver", lambda: ("", ""), "a Linux without glibc 2.28"),
    ],
)
def test_a_platform_without_wheels(launcher, monkeypatch, name, value, kind):
    monkeypatch.setattr("sysconfig.get_platform", lambda: "linux-x86_64")
    monkeypatch.setattr(name, value)
    with pytest.raises(SystemExit, match=f"not made for {kind}"):
        launcher.check_machine()


@pytest.mark.parametrize("system", ["win-amd64", "macosx-10.9-universal2", "linux-aarch64"])
def test_a_platform_with_wheels(launcher, monkeypatch, system):
    monkeypatch.setattr("sysconfig.get_platform", lambda: system)
    monkeypatch.setattr("platform.libc_ver", lambda: ("glibc", "2.28"))
    assert launcher.unsupported_kind() is None


def test_a_long_windows_path_is_refused_before_installing(launcher, monkeypatch):
    monkeypatch.setattr(launcher, "WINDOWS", True)
    monkeypatch.setattr(launcher, "long_paths_enabled", lambda: False)
    monkeypatch.setattr(launcher, "VENV", Path("x" * 99))
    launcher.check_machine()
    monkeypatch.setattr(launcher, "VENV", Path("x" * 100))
    with pytest.raises(SystemExit, match="too long for Windows"):
        launcher.check_machine()
    monkeypatch.setattr(launcher, "long_paths_enabled", lambda: True)
    launcher.check_machine()


def test_no_installed_path_is_deeper_than_run_py_allows_for(launcher):
    site = Path(sysconfig.get_path("purelib"))
    # Python does without bytecode that it cannot write.
    files = [path.relative_to(site) for path in site.rglob("*") if path.suffix != ".pyc"]
    assert max(len(f"/Lib/site-packages/{path}") for path in files) <= launcher.DEEPEST


def test_a_disk_too_full_for_the_venv_itself(launcher, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("venv.create", full)
    monkeypatch.setattr("sys.argv", ["run.py"])
    with pytest.raises(SystemExit, match="not enough disk space"):
        launcher.main()


@pytest.mark.parametrize(
    ("output", "words"),
    [
        (OS_ERROR + "[Errno 28] No space left on device", "not enough disk space"),
        (OS_ERROR + "[Errno 122] Disk quota exceeded", "not enough disk space"),
        (OS_ERROR + "[WinError 112] Недостаточно места на диске", "not enough disk space"),
        (OS_ERROR + "[WinError 206] The filename or extension is too long", "too long for Windows"),
        (
            "HINT: This error might have occurred since this system does not have Windows "
            "Long Path support enabled.",
            "too long for Windows",
        ),
        (RETRY.format(0, "[Errno 11001] getaddrinfo failed") + NO_VERSIONS, "not be reached"),
        (RETRY.format(0, "[SSL: CERTIFICATE_VERIFY_FAILED]") + NO_VERSIONS, "does not trust"),
        ("pip._vendor.urllib3.exceptions.ReadTimeoutError: Read timed out.", "not be reached"),
        ("error: incomplete-download", "not be reached"),
        (RETRY.format(2, "ConnectionResetError") + NO_VERSIONS, "no wheel of toy for"),
    ],
)
def test_the_installers_wording(launcher, output, words):
    assert words in launcher.explain(output).splitlines()[0]


def test_an_unknown_cause_shows_the_last_lines_and_blames_nothing(launcher):
    output = RETRY.format(0, "Connection refused") + "Collecting\n" * 30 + "ERROR: {odd}"
    lines = launcher.explain(output).splitlines()
    assert lines[0] == "The install failed, and these were the installer's last lines:"
    assert lines[1:] == ["    Collecting"] * 11 + ["    ERROR: {odd}"]


@pytest.mark.parametrize(
    "address", ["https://me:s3cret@a.test/", "https://s3cret@a.test", "me:s3@/cret@a.test:3128"]
)
def test_the_last_lines_hide_a_password(launcher, address):
    message = launcher.explain(f"ERROR: Failed to parse: {address}")
    assert "a.test" in message and "s3" not in message and "cret" not in message
