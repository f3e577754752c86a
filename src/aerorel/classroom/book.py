"""The textbook as a static website, which needs no network to build or to read."""

import copy
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat

from aerorel import labs
from aerorel.answers.verdict import LOOKS
from aerorel.base.files import whole_folder, write_whole
from aerorel.classroom import masters
from aerorel.classroom.delivery import digest, manifest_text, read_manifest
from aerorel.classroom.home import contents, fullest_home
from aerorel.classroom.links import broken_links
from aerorel.classroom.notebooks import executed, read_notebook
from aerorel.errors import InputError

MANIFEST = ".aerorel-book.json"
_ASSETS = Path(__file__).parent / "book_assets"
_NEEDED = ("sphinx", "myst_nb", "sphinx_book_theme", "sphinx-mathjax-offline")
_BEFORE_THE_LABS = 7  # the last chapter that the labs build on


def build(folder: Path) -> Path:
    """Run the chapters, make the site in `folder`, and return its front page."""
    if not all(map(find_spec, _NEEDED)):
        raise InputError(
            "The website needs the book extra. Run `python run.py book DIR` in a checkout, or"
            ' install it there with: pip install ".[book]"'
        )
    root = fullest_home()
    _check_target(folder.resolve(), root)  # before the long part
    return publish(run_chapters(root), root, folder)


def run_chapters(root: Path) -> dict[str, Any]:
    """Every notebook of course/ run afresh, by its path within `root`."""
    paths = sorted((root / "course").glob("[!.]*.ipynb"))
    if not paths:
        raise InputError(f"There are no chapters in {root / 'course'}.")
    with ThreadPoolExecutor(min(4, os.cpu_count() or 1)) as pool:
        return dict(
            zip((f"course/{p.name}" for p in paths), pool.map(executed, paths), strict=True)
        )


def publish(chapters: Mapping[str, Any], root: Path, folder: Path) -> Path:
    """Make the site from chapters that have been run. On any fault, `folder` stays as it was."""
    folder = folder.resolve()
    _check_target(folder, root)
    with TemporaryDirectory(prefix="aerorel-book-") as scratch:
        source, site = Path(scratch, "source"), Path(scratch, "site")
        _write_source(chapters, root, source)
        if faults := _sphinx(source, site) or broken_links(site):
            raise InputError("The book was not built.\n" + "\n".join(faults[:20]))
        _install(site, folder)
    return folder / "index.html"


def _check_target(folder: Path, root: Path) -> None:
    if any(folder.is_relative_to(root.resolve() / own) for own in ("course", "labs", "src")):
        raise InputError(f"{folder} is inside the course's own files. Choose another folder.")
    if not (nearest := next(p for p in (folder, *folder.parents) if p.exists())).is_dir():
        raise InputError(f"{nearest} is a file. The book needs a folder.")
    if folder.is_dir() and any(folder.iterdir()) and not read_manifest(folder / MANIFEST):
        raise InputError(
            f"{folder} is not empty, and is not a site that this command made."
            " Choose a new or empty folder."
        )
    if Path.cwd().is_relative_to(folder):
        raise InputError(f"{folder} is replaced as a whole, so run this from outside it.")


def _write_source(chapters: Mapping[str, Any], root: Path, source: Path) -> None:
    """Only course/ and labs/ are read, and a marked solution is taken out of either."""
    shutil.copytree(_ASSETS, source)
    pages = {
        name: masters.published_chapter(copy.deepcopy(chapter), name)
        for name, chapter in chapters.items()
    }
    for name, content in contents(root, ["course", "labs"]).items():
        if not name.endswith((".ipynb", ".md")):  # a picture or a table that a page links to
            write_whole(source / name, content)
        elif name in [f"labs/{lab}.ipynb" for lab in labs.registry()]:
            pages[name] = masters.student_copy(read_notebook(root / name), name)
    for name, notebook in pages.items():
        for cell in notebook.cells:
            _for_reading(cell)
        write_whole(source / name, nbformat.writes(notebook))
    front = (source / "index.md").read_text(encoding="utf-8")
    write_whole(source / "index.md", front + _table_of_contents(sorted(pages)))


def _for_reading(cell: Any) -> None:
    for output in list(cell.get("outputs", [])):
        text = output.get("data", {}).get("text/plain", "")
        if text.startswith(LOOKS["blank"][0]):  # "not answered yet", where nobody can answer
            cell.outputs.remove(output)
        elif "image/svg+xml" in output.get("data", {}):  # or its file name would describe it
            cell.metadata["mystnb"] = {"image": {"alt": text[:500]}}


def _table_of_contents(pages: list[str]) -> str:
    parts: dict[str, list[str]] = {
        caption: [] for caption in ("Start", "The method", "Labs", "Beyond the method", "Reference")
    }
    for page in pages:
        numbered = re.match(r"course/(\d+)-", page)
        if numbered is None:
            parts["Labs" if page.startswith("labs/") else "Reference"].append(page)
        elif (chapter := int(numbered[1])) == 0:
            parts["Start"].append(f"Welcome <{page}>")
        else:
            parts["The method" if chapter <= _BEFORE_THE_LABS else "Beyond the method"].append(page)
    return "".join(
        "\n".join(["", "```{toctree}", f":caption: {caption}", ":maxdepth: 1", "", *names, "```\n"])
        for caption, names in parts.items()
        if names
    )


def _sphinx(source: Path, site: Path) -> list[str]:
    """Its complaints. It runs in a process of its own, since it changes much global state."""
    options = ["--quiet", "--no-color", "--fail-on-warning", "-d", str(source.with_name("cache"))]
    run = subprocess.run(
        [sys.executable, "-X", "utf8", "-m", "sphinx", *options, str(source), str(site)],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, "PYTHONIOENCODING": "utf-8"},
    )
    if not run.returncode:
        return []
    report = run.stdout.replace(f"{source.resolve()}{os.sep}", "")
    # myst-nb numbers a notebook's lines as 10 000 times the cell, plus the line within it.
    report = re.sub(r"\.ipynb:(\d+)\d{4}:", r".ipynb, cell \1:", report)
    return report.strip().splitlines() or [f"Sphinx stopped with status {run.returncode}."]


def _install(site: Path, folder: Path) -> None:
    """Swap the new site in. What someone has added to the old one, such as .git, moves across."""
    ours = {*read_manifest(folder / MANIFEST), MANIFEST}
    files = {path.relative_to(site).as_posix(): path for path in site.rglob("*") if path.is_file()}
    for name in sorted(files.keys() - ours):
        if os.path.lexists(folder / name):
            raise InputError(
                f"The site needs the name {name}, and {folder} has a file of yours there."
            )

    def old_site(directory: str, names: list[str]) -> list[str]:
        return [n for n in names if Path(directory, n).relative_to(folder).as_posix() in ours]

    with whole_folder(folder) as draft:
        if folder.exists():
            shutil.copytree(folder, draft, symlinks=True, ignore=old_site, dirs_exist_ok=True)
        shutil.copytree(site, draft, dirs_exist_ok=True)
        digests = {name: digest(path.read_bytes()) for name, path in files.items()}
        write_whole(draft / MANIFEST, manifest_text(digests))
