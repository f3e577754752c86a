"""Real installs of a toy project, by the real pip and uv."""

import shutil

import pytest


def test_a_mirror_with_a_password_is_used_and_the_password_is_not_shown(start, served):
    result = start("hello", PIP_INDEX_URL=f"http://student:s3cret@{served}/", PIP_QUIET="1")
    assert result.stdout == "toy 1 by uv hello\n", result.stderr
    assert "s3cret" not in result.stderr


def test_a_configuration_file_gives_an_extra_index_and_a_proxy(
    start, served, closed_port, mirror, tmp_path
):
    # The pinned version is in the main index alone, and both are reached only through the proxy.
    (mirror / "extra/toy").mkdir(parents=True)
    shutil.move(mirror / "toy/toy-2-py3-none-any.whl", mirror / "extra/toy")
    shutil.move(mirror / "uv", mirror / "extra")
    (tmp_path / "pip.conf").write_text(
        f"[global]\nindex-url = http://{closed_port}/overridden\nproxy = http://{served}\n"
        f"[install]\nindex_url = http://{closed_port}/\n"
        f"extra-index-url =\n  http://{closed_port}/empty\n  http://{closed_port}/extra\n",
        encoding="utf-8",
    )
    result = start(PIP_CONFIG_FILE=str(tmp_path / "pip.conf"))
    assert result.stdout == "toy 1 by uv\n", result.stderr


def test_folders_of_wheels_need_no_index(start, mirror, course):
    links = f"{(mirror / 'uv').as_uri()} {(mirror / 'toy').as_uri()}"
    result = start(PIP_NO_INDEX="yes", PIP_FIND_LINKS=links)
    assert result.stdout == "toy 1 by uv\n", result.stderr
    assert list(course.glob(".venv/**/site-packages/pip")), "%pip needs it"
    assert start().stderr == ""  # the next start installs nothing


def test_pip_installs_where_the_mirror_has_no_uv(start, mirror):
    result = start(PIP_NO_INDEX="1", PIP_FIND_LINKS=(mirror / "toy").as_uri())
    assert result.stdout == "toy 1 by pip\n", result.stderr


def test_certificates_and_trusted_hosts_are_passed_on(launcher):
    pip = {"cert": "campus.pem", "client-cert": "me.pem", "trusted-host": "\na.test\nb.test:8443"}
    flags, variables = launcher.for_uv(pip | {"no-index": "false"})
    assert flags == []
    assert variables["SSL_CERT_FILE"] == "campus.pem"
    assert variables["SSL_CLIENT_CERT"] == "me.pem"
    assert variables["UV_INSECURE_HOST"] == "a.test b.test:8443"


def test_a_variable_overrides_the_files(launcher, monkeypatch):
    listing = (
        ":env:.index-url='a'\ndownload.proxy='b'\nglobal.cert='C:\\\\c'\ninstall.index-url='d'"
    )
    monkeypatch.setattr(launcher, "run", lambda _: listing)
    assert launcher.pip_settings([]) == {"index-url": "a", "cert": "C:\\c"}


@pytest.mark.parametrize("owner", ["the Python that starts it", "the old .venv"])
def test_pips_site_settings_reach_a_new_venv(launcher, monkeypatch, tmp_path, owner):
    monkeypatch.setattr("sys.prefix", str(tmp_path))
    name = "pip.ini" if launcher.WINDOWS else "pip.conf"
    launcher.VENV.mkdir()
    folder = launcher.VENV if owner == "the old .venv" else tmp_path
    (folder / name).write_bytes(b"[global]\nno-index = 1\n")
    launcher.new_venv()
    assert (launcher.VENV / name).read_bytes() == b"[global]\nno-index = 1\n"
