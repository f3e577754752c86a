"""Start the course: `python run.py`. Run the tests: `python run.py test`.

Any other arguments go to the `aerorel` command. The first run installs everything into .venv.
This file uses the standard library only. Even Python 2.7 must be able to read it, to say that it
is too old. So types stand in comments, and there are no f-strings.
"""
# ruff: noqa: E402, UP032, RUF005, PTH111

import sys

OLDEST, NEWEST = (3, 11), (3, 15)
if not OLDEST <= sys.version_info[:2] <= NEWEST:
    sys.exit(
        "Python {}.{} is too {} for the course, which needs Python 3.11 to 3.15.\n"
        "Install one of those from python.org, and run this again with it.".format(
            sys.version_info[0], sys.version_info[1], "old" if sys.version_info < OLDEST else "new"
        )
    )

import ast
import hashlib
import importlib.util
import os
import platform
import re
import signal
import subprocess
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
WINDOWS = os.name == "nt"
PYTHON = VENV / ("Scripts/python.exe" if WINDOWS else "bin/python")
STAMP = VENV / "aerorel-installed.txt"  # written last, so it vouches for a finished install
EXTRAS = ("test", "book")  # commands that need packages of their own
DEEPEST = 160  # no path inside .venv has more characters than this
PINNED_WHEELS = ["--only-binary", ":all:", "-c", "constraints.txt"]
PIP_INSTALL = ["install", "--disable-pip-version-check", "--no-input"] + PINNED_WHEELS

NO_VENV = """This Python has no venv module, or lacks the ensurepip module that venv needs.
On Debian or Ubuntu, type `sudo apt install python3-venv python3.{minor}-venv` (as root, leave out
sudo). Elsewhere, install Python from python.org. Then run this again."""
NO_WHEELS = """The course's packages are not made for {kind}.
Use an ordinary 64-bit Python from python.org on Windows (the x86-64 one, on ARM too) or on
macOS 12 or later, or the system's Python on x86-64 or arm64 Linux with glibc 2.28 or later."""
LONG_PATH = r"""The path of {root} is too long for Windows to hold the course's packages.
Move the folder to a short path, such as C:\aerorel, and run this again."""
NO_SPACE = """There is not enough disk space to install the course.
Free 1.5 GB on the disks that hold {root} and your temporary files, and run this again."""
NO_TRUST = """The package index has a certificate that this machine does not trust.
Ask for your network's certificate file, set PIP_CERT to its path, and run this again."""
NO_NETWORK = """The package index could not be reached over the network.
Check your connection, and any mirror or proxy in `pip config list`, and run this again."""
NOT_OFFERED = """The package index offers no wheel of {package} for Python 3.{minor} on {system}.
If `pip config list` shows a mirror, check its address and password, or ask its keeper to add
the package. A Mac needs macOS 12 or later. The installer's last lines were:
{last_lines}"""
UNKNOWN = "The install failed, and these were the installer's last lines:\n{last_lines}"
# How pip and the system word each cause. The first that fits is taken.
CAUSES = [
    (r"No space left|Disk quota exceeded|Errno 28\b|WinError 112\b|not enough space on", NO_SPACE),
    (r"Long Path support|WinError 206\b|filename or extension is too long", LONG_PATH),
    (r"CERTIFICATE_VERIFY_FAILED|ssl-verification-failed", NO_TRUST),
    # A retry that later succeeded is no cause, and an unreachable index seems to have "none".
    (r"(?s)Retry\(total=0.*(?:from versions: none|ResolutionImpossible)", NO_NETWORK),
    (r"Max retries exceeded|TimeoutError: |Connection broken: ", NO_NETWORK),
    (r"incomplete-download|connection-failed|connection-timeout", NO_NETWORK),
    (r"(?:matching distribution found for|user requested \(constraint\)) (\S+)", NOT_OFFERED),
]


class InstallError(Exception):
    """Holds what the step that failed has printed."""


def main():
    # type: () -> int
    arguments = sys.argv[1:]
    command = arguments[0] if arguments else "start"
    try:
        install({command} & set(EXTRAS))
    except (InstallError, OSError) as error:
        sys.exit(explain(str(error)))
    if command == "test":
        os.chdir(ROOT)
        # One more than the cores, since many tests wait for a browser or a kernel.
        workers = ["-n", str(min(8, (os.cpu_count() or 1) + 1))]
        return hand_over("pytest", workers + arguments[1:])
    return hand_over("aerorel", arguments)


def install(needed):
    # type: (set[str]) -> None
    stamp = STAMP.read_text(encoding="utf-8").split() if STAMP.exists() else []
    sound = stamp[:1] == [fingerprint()] and PYTHON.exists()
    extras = set(stamp[1:]) & set(EXTRAS)
    if sound and (needed <= extras or "test" in extras):
        return
    check_machine()
    say("Installing the course into .venv. This happens once, and may take a few minutes.")
    STAMP.unlink(missing_ok=True)
    if not sound:  # installers trust a half-written package, so an interrupted one starts afresh
        new_venv()
    wanted = sorted(extras | needed)
    project = ["-e", ".[{}]".format(",".join(wanted)) if wanted else "."]
    before = packages()
    try:
        install_with_uv(project)
    except InstallError:
        say("The quick installer, uv, could not be used. Trying pip, which takes a few minutes.")
        if packages() != before:
            sound = False
            new_venv()
        try:
            run(own_pip() + PIP_INSTALL + ["--retries", "3"] + project)
        except InstallError:
            if sound and packages() == before:  # only an extra failed, and the course still starts
                STAMP.write_text(" ".join(stamp), encoding="utf-8")
            raise
    STAMP.write_text(" ".join([fingerprint()] + wanted), encoding="utf-8")
    say("Installed.")


def fingerprint():
    # type: () -> str
    """Changes when the dependencies do, or when the folder moves and .venv points astray."""
    files = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    return hashlib.sha256(files + os.fsencode(ROOT)).hexdigest()


def packages():
    # type: () -> set[str]
    """What .venv holds besides uv, to tell whether a failed install has touched it."""
    folder = "Lib/site-packages/*" if WINDOWS else "lib/*/site-packages/*"
    return {path.name for path in VENV.glob(folder) if path.name.split("-")[0] != "uv"}


def check_machine():
    # type: () -> None
    """Stop before anything is downloaded or removed, if the install cannot succeed."""
    kind = unsupported_kind()
    if kind:
        sys.exit(NO_WHEELS.format(kind=kind))
    if not (importlib.util.find_spec("venv") and importlib.util.find_spec("ensurepip")):
        sys.exit(NO_VENV.format(minor=sys.version_info[1]))
    if WINDOWS and len(str(VENV)) + DEEPEST >= 260 and not long_paths_enabled():
        sys.exit(LONG_PATH.format(root=ROOT))


def unsupported_kind():
    # type: () -> str | None
    if sys.maxsize < 2**32:
        return "a 32-bit Python"
    if platform.python_implementation() != "CPython":
        return platform.python_implementation()
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        return "a free-threaded Python"
    system = sysconfig.get_platform()
    if not re.match(r"win-amd64|macosx|linux-(x86_64|aarch64)", system):
        return "Python on " + system
    if system.startswith("linux"):
        library, version = platform.libc_ver()
        if library != "glibc" or [int(part) for part in version.split(".")[:2]] < [2, 28]:
            return "a Linux without glibc 2.28"
    return None


def long_paths_enabled():
    # type: () -> bool
    query = r"reg query HKLM\SYSTEM\CurrentControlSet\Control\FileSystem /v LongPathsEnabled"
    return b"0x1" in subprocess.run(query, shell=True, capture_output=True).stdout


def new_venv():
    # type: () -> None
    import venv

    # pip's "site" settings belong to one Python, and the new one would lose a mirror set there.
    name = "pip.ini" if WINDOWS else "pip.conf"
    kept = [path.read_bytes() for path in (Path(sys.prefix, name), VENV / name) if path.is_file()]
    venv.create(VENV, clear=True, symlinks=not WINDOWS)
    if kept:
        (VENV / name).touch(mode=0o600)  # it may hold a password
        (VENV / name).write_bytes(kept[0])


def own_pip():
    # type: () -> list[str]
    if "pip" not in packages():
        run([str(PYTHON), "-m", "ensurepip", "--default-pip"])
    return [str(PYTHON), "-m", "pip"]


def install_with_uv(project):
    # type: (list[str]) -> None
    import ensurepip

    # Borrowing this Python's pip saves the seconds that ensurepip takes.
    borrowed = [sys.executable, "-m", "pip", "--python", str(PYTHON)]
    pip = borrowed if importlib.util.find_spec("pip") else own_pip()
    run(pip + PIP_INSTALL + ["--retries", "1", "uv"])
    flags, variables = for_uv(pip_settings(pip))
    uv = [str(PYTHON), "-m", "uv", "pip", "install", "--no-config", "--python", str(PYTHON)]
    flags += PINNED_WHEELS + ["--build-constraints", "constraints.txt"]
    run(uv + flags + project, variables)
    # `%pip install` in a notebook needs a pip in .venv. Python comes with a wheel of it.
    bundled = sysconfig.get_config_var("WHEEL_PKG_DIR") or Path(ensurepip.__path__[0], "_bundled")
    try:
        run(uv + ["--no-index", "--find-links", str(bundled), "pip"])
    except InstallError:
        own_pip()


def pip_settings(pip):
    # type: (list[str]) -> dict[str, str]
    """What pip would use. It is asked, since only it knows all the places to look."""
    listing = run(pip + ["config", "list"])
    settings = {}
    for section in ("global", "install", ":env:"):  # each overrides the one before
        for name, quoted in re.findall(r"(?m)^" + section + r"\.([\w-]+)=(.+)$", listing):
            value = ast.literal_eval(quoted)
            if value:
                settings["index-url" if name == "pypi-url" else name] = value
    return settings


def for_uv(pip):
    # type: (dict[str, str]) -> tuple[list[str], dict[str, str]]
    """uv ignores pip's settings. Addresses go in variables, where other users cannot see them."""
    links = [os.path.expanduser(link) for link in pip.get("find-links", "").split()]
    variables = {
        "UV_DEFAULT_INDEX": pip.get("index-url"),
        "UV_INDEX": " ".join(pip.get("extra-index-url", "").split()),
        "UV_INDEX_STRATEGY": "unsafe-best-match",  # look in every index, as pip does
        "UV_FIND_LINKS": ",".join(links),
        "UV_INSECURE_HOST": " ".join(pip.get("trusted-host", "").split()),
        "UV_SYSTEM_CERTS": "1",
        "SSL_CERT_FILE": os.path.expanduser(pip.get("cert", "")),
        "SSL_CLIENT_CERT": os.path.expanduser(pip.get("client-cert", "")),
        "HTTP_PROXY": pip.get("proxy"),
        "HTTPS_PROXY": pip.get("proxy"),
    }
    no_index = pip.get("no-index", "").lower() in ("1", "true", "t", "yes", "y", "on")
    flags = ["--no-index"] if no_index else []
    return flags, {name: value for name, value in variables.items() if value}


def run(command, variables=None):
    # type: (list[str], dict[str, str] | None) -> str
    """What the command prints may hold a password, so it is returned and not shown."""
    environment = dict(os.environ, PYTHONIOENCODING="utf-8", PIP_QUIET="0", PIP_USER="0")
    environment.pop("PYTHONPATH", None)  # pip would take what it finds there for installed
    result = subprocess.run(
        command,
        cwd=ROOT,
        env=environment | (variables or {}),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    if result.returncode:
        raise InstallError("{}\n(exit code {})".format(result.stdout.rstrip(), result.returncode))
    return result.stdout


def explain(output):
    # type: (str) -> str
    output = re.sub(r"(?<!\S)\S*:\S*@", "****@", output)  # user:password@ in an address
    message, package = UNKNOWN, ""
    for wording, cause in CAUSES:
        found = re.search(wording, output)
        if found:
            message, package = cause, "".join(found.groups())
            break
    return message.format(
        root=ROOT,
        package=package,
        minor=sys.version_info[1],
        system=platform.platform(),
        last_lines="\n".join("    " + line[:300] for line in output.splitlines()[-12:]),
    )


def hand_over(module, arguments):
    # type: (str, list[str]) -> int
    command = [str(PYTHON), "-m", module] + arguments
    # uv writes no bytecode, so Python must be free to keep what it compiles at the first start.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    if not WINDOWS:
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the child to act on
    return subprocess.call(command)


def say(message):
    # type: (str) -> None
    sys.stderr.write(message + "\n")  # stdout may be piped, as in `eval --json`


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run this again to finish the install.")
