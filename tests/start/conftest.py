"""run.py beside a toy project, and package indexes that need no network."""

import base64
import importlib.util
import os
import shutil
import socket
import subprocess
import sys
import sysconfig
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest
from support import ROOT, need

PYPROJECT = """
[build-system]
requires = []
build-backend = "backend"
backend-path = ["."]
"""
BACKEND = """
import shutil

def build_editable(folder, config_settings=None, metadata_directory=None):
    shutil.copy("aerorel-1-py3-none-any.whl", folder)
    return "aerorel-1-py3-none-any.whl"
"""
TOY_COURSE = """
import sys
from importlib.metadata import distribution

toy = distribution("toy")
print("toy", toy.version, "by", toy.read_text("INSTALLER").strip(), *sys.argv[1:])
"""


def write_wheel(folder, name, version, main="", requires=""):
    folder.mkdir(parents=True, exist_ok=True)
    info = f"{name}-{version}.dist-info"
    files = {
        f"{name}/__main__.py": main,
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{requires}",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    files[f"{info}/RECORD"] = "".join(f"{path},,\n" for path in [*files, f"{info}/RECORD"])
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        for path, text in files.items():
            wheel.writestr(path, text)


@pytest.fixture
def course(tmp_path):
    """The real run.py, in a project that needs one package, `toy`, pinned to version 1."""
    folder = tmp_path / "мой курс"
    write_wheel(folder, "aerorel", 1, TOY_COURSE, "Requires-Dist: toy\n")
    shutil.copy(ROOT / "run.py", folder)
    (folder / "pyproject.toml").write_text(PYPROJECT, encoding="utf-8")
    (folder / "backend.py").write_text(BACKEND, encoding="utf-8")
    (folder / "constraints.txt").write_text("toy==1\n", encoding="utf-8")
    return folder


@pytest.fixture
def launcher(course):
    """run.py as a module."""
    spec = importlib.util.spec_from_file_location("run", course / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture
def closed_port():
    """An address on loopback that is ours, and refuses every connection."""
    with socket.socket() as holder:
        holder.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{holder.getsockname()[1]}"


@pytest.fixture
def start(course, tmp_path, closed_port):
    """Run run.py with none of this machine's pip settings, and no way out of loopback."""
    clean = {
        name: value
        for name, value in os.environ.items()
        if not name.upper().startswith(("PIP_", "UV_", "PYTHONPATH"))
        and not name.upper().endswith("_PROXY")
    }
    clean |= {
        "PIP_CONFIG_FILE": os.devnull,
        "PIP_CACHE_DIR": str(tmp_path / "pip-cache"),
        "UV_CACHE_DIR": str(tmp_path / "uv-cache"),
        "HTTPS_PROXY": f"http://{closed_port}",
        "PYTHONIOENCODING": "utf-8",
    }

    def run(*arguments, python=sys.executable, **variables):
        return subprocess.run(
            [python, course / "run.py", *arguments],
            env=clean | variables,
            capture_output=True,
            encoding="utf-8",
            timeout=600,
        )

    return run


@pytest.fixture
def mirror(tmp_path):
    """A folder with one folder of wheels for each package. Its uv hands over to the real one."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    uv = need(shutil.which("uv", path=path), "uv is not installed")
    main = f"import subprocess, sys; sys.exit(subprocess.call([{uv!r}, *sys.argv[1:]]))"
    write_wheel(tmp_path / "mirror/uv", "uv", 1, main)
    for version in (1, 2):
        write_wheel(tmp_path / "mirror/toy", "toy", version)
    return tmp_path / "mirror"


class Index(SimpleHTTPRequestHandler):
    """Serves a folder to student:s3cret, and as a proxy serves it to anyone."""

    def do_GET(self):
        as_proxy = self.path.startswith("http://")
        self.path = urlsplit(self.path).path
        login = "Basic " + base64.b64encode(b"student:s3cret").decode()
        if as_proxy or self.headers["Authorization"] == login:
            super().do_GET()
        else:
            self.send_error(401)

    def log_message(self, *_):
        pass


@pytest.fixture
def served(mirror):
    """The mirror's address on loopback."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Index, directory=mirror)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"127.0.0.1:{server.server_port}"
        server.shutdown()
