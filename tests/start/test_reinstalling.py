"""When run.py installs, and when it starts afresh."""

import pytest


@pytest.fixture
def steps(launcher, monkeypatch):
    """A log of what run.py asks for, and a list of what the next installs will do instead."""
    log, mishaps, packages = [], [], {"pip"}

    def new_venv():
        log.append("new venv")
        packages.intersection_update({"pip"})
        launcher.PYTHON.parent.mkdir(parents=True, exist_ok=True)
        launcher.PYTHON.touch()

    def installer(name, command):
        log.append(f"{name} {command[-1]}")
        mishap = mishaps.pop(0) if mishaps else None
        if mishap != "fails at once":
            packages.add(command[-1])
        if mishap:
            raise KeyboardInterrupt if mishap == "interrupted" else launcher.InstallError

    monkeypatch.setattr(launcher, "new_venv", new_venv)
    monkeypatch.setattr(launcher, "packages", packages.copy)
    monkeypatch.setattr(launcher, "install_with_uv", lambda project: installer("uv", project))
    monkeypatch.setattr(launcher, "run", lambda command: installer("pip", command))
    return log, mishaps


def test_it_installs_once(launcher, steps):
    log, _ = steps
    for needed in (set(), set(), {"test"}, {"book"}, set()):
        launcher.install(needed)
    assert log == ["new venv", "uv .", "uv .[test]"]


def test_an_interrupted_install_starts_afresh(launcher, steps):
    log, mishaps = steps
    launcher.install(set())
    mishaps.append("interrupted")
    with pytest.raises(KeyboardInterrupt):
        launcher.install({"test"})
    launcher.install(set())
    assert log[-2:] == ["new venv", "uv ."]


def test_pip_does_not_build_on_what_uv_left_half_done(launcher, steps):
    log, mishaps = steps
    mishaps.append("fails halfway")
    launcher.install(set())
    assert log == ["new venv", "uv .", "new venv", "pip ."]


@pytest.mark.parametrize(
    ("mishap", "then"), [("fails at once", []), ("fails halfway", ["new venv", "uv ."])]
)
def test_a_failed_extra_costs_the_course_only_if_it_touched_it(launcher, steps, mishap, then):
    log, mishaps = steps
    launcher.install(set())
    mishaps += ["fails at once", mishap]
    with pytest.raises(launcher.InstallError):
        launcher.install({"book"})
    log.clear()
    launcher.install(set())
    assert log == then


def test_the_venv_of_an_earlier_release_is_replaced_and_keeps_its_extras(launcher, steps):
    log, _ = steps
    launcher.PYTHON.parent.mkdir(parents=True)
    launcher.PYTHON.touch()
    launcher.STAMP.write_text("0" * 64 + " book", encoding="utf-8")
    launcher.install(set())
    assert log == ["new venv", "uv .[book]"]
