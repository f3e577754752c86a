"""What JupyterLab is given, and the user is told, as root and in a container."""

import os

import pytest

from aerorel.classroom import launch


@pytest.fixture
def opened(monkeypatch, tmp_path, capsys):
    def open_lab(*flags, root=False, container=False, **variables):
        given = []
        monkeypatch.setattr(
            "jupyterlab.labapp.LabApp.launch_instance", lambda argv: given.extend(argv)
        )
        monkeypatch.setattr(os, "environ", variables)
        monkeypatch.setattr(os, "geteuid", lambda: 0 if root else 1000, raising=False)
        monkeypatch.setattr(launch, "_CONTAINER_FILES", [tmp_path] if container else [])
        monkeypatch.setattr("sys.argv", ["aerorel", "teach", "my work", *flags])
        launch.open_lab(tmp_path, flags)
        return given, capsys.readouterr().out

    return open_lab


def test_an_ordinary_user_gets_no_flag_and_no_notice(opened):
    given, said = opened()
    assert "--allow-root" not in given and "--no-browser" not in given
    assert said == ""


def test_root_starts_and_is_told(opened):
    given, said = opened(root=True)
    assert "--allow-root" in given and "as root" in said
    given, said = opened("--allow-root", root=True)
    assert given.count("--allow-root") == 1 and said == ""


def test_a_container_keeps_loopback_and_the_token(opened):
    given, said = opened(root=True, container=True)
    assert "--ServerApp.ip=127.0.0.1" in given and "--no-browser" in given
    assert not [flag for flag in given if "token" in flag.partition("=")[0] or "0.0.0.0" in flag]
    assert "-p 127.0.0.1:8888:8888" in said


@pytest.mark.parametrize("flags", [["--port", "9000"], ["--ServerApp.port=9000"]])
def test_a_container_is_told_the_whole_command(opened, flags, monkeypatch, tmp_path):
    monkeypatch.setattr("sys.prefix", str(tmp_path / ".venv"))
    monkeypatch.chdir(tmp_path)
    typed = f"teach 'my work' {' '.join(flags)} --ip=0.0.0.0\n"
    _, said = opened(*flags, container=True)
    assert f" -m aerorel {typed}" in said and "-p 127.0.0.1:9000:9000" in said
    (tmp_path / "run.py").touch()
    _, said = opened(*flags, container=True)
    assert f" python3 run.py {typed}" in said


def test_a_chosen_address_and_a_lent_browser_are_respected(opened):
    given, said = opened("--ip=0.0.0.0", container=True, BROWSER="editor")
    assert "--ServerApp.ip=127.0.0.1" not in given and "--no-browser" not in given
    assert said == ""
