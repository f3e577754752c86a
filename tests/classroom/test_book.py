"""The builder, on courses of a page or two. tests/browser/test_book.py builds the real one."""

import shutil
import sys
import zipfile

import nbformat
import pytest
from support import aerorel

from aerorel import InputError
from aerorel.classroom import book
from aerorel.classroom.links import broken_links

SECRET = "### BEGIN SOLUTION\nanswer = 'xylophone'\n### END SOLUTION"


def notebook(text, *code):
    cells = [nbformat.v4.new_markdown_cell(text), *map(nbformat.v4.new_code_cell, code)]
    return nbformat.v4.new_notebook(cells=cells)


def save(path, *cells):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook(*cells), path)


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    """The site that the command makes from an installed wheel, cut down to one short chapter."""
    folder = tmp_path_factory.mktemp("installed")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "packages")
    home = folder / "packages/aerorel/_course"
    shutil.rmtree(home / "course")
    shutil.rmtree(home / "labs")
    text = '# 12. Gliders\n\n<span title="6 * 7">stale</span> in [the lab](../labs/lab1.ipynb)'
    save(home / "course/12-gliders.ipynb", text, "print('ran', 'afresh')")
    save(home / "labs/lab1.ipynb", "# Lab 1", f"answer = ...\n{SECRET}")
    save(home / "solutions/12-gliders.ipynb", "# Answers\n\nxylophone")
    run = aerorel("book", "моя книга", cwd=folder, env={"PYTHONPATH": str(folder / "packages")})
    assert run.returncode == 0, run.stderr
    assert run.stdout.split(maxsplit=1)[1].strip() == str(folder / "моя книга/index.html")
    return folder / "моя книга"


@pytest.fixture
def site(installed, tmp_path):
    return shutil.copytree(installed, tmp_path / "www/site")


def test_a_new_chapter_joins_by_its_name_and_is_run(installed):
    assert "course/12-gliders.html" in (installed / "index.html").read_text(encoding="utf-8")
    page = (installed / "course/12-gliders.html").read_text(encoding="utf-8")
    assert "ran afresh" in page and '<span title="6 * 7">42</span>' in page


def test_no_solution_and_no_source_is_published(installed):
    assert "answer" in (installed / "labs/lab1.html").read_text(encoding="utf-8")
    found = files(installed)
    assert not [path for path in found if b"xylophon" in found[path] or path.suffix == ".ipynb"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[next](02-none.ipynb)", r"course/01-a\.ipynb, cell 1: WARNING.*02-none"),
        ("### Too deep", "WARNING: Non-consecutive header"),
        ('<a href="none.html">raw</a>', r"course/01-a\.html: none\.html is not in the site"),
    ],
)
def test_a_warning_or_a_broken_link_fails_and_leaves_the_old_site(site, tmp_path, text, cause):
    before = files(site.parent)
    with pytest.raises(InputError, match=cause):
        book.publish({"course/01-a.ipynb": notebook(f"# 1. A\n\n{text}")}, tmp_path, site)
    assert files(site.parent) == before


def test_a_chapter_that_stops_leaves_nothing(tmp_path, monkeypatch):
    save(tmp_path / "course/01-a.ipynb", "# 1. A", "1 / 0")
    monkeypatch.setattr(book, "fullest_home", lambda: tmp_path)
    with pytest.raises(InputError, match=r"01-a\.ipynb stops with an error"):
        book.build(tmp_path / "new/site")
    assert names(tmp_path) == ["course"]


def test_a_rebuild_drops_old_pages_and_keeps_what_was_added(site, tmp_path):
    (site / ".git").mkdir()
    added = {site / name: b"mine" for name in (".git/HEAD", "CNAME", "course/notes.txt")}
    for path, content in added.items():
        path.write_bytes(content)
    book.publish({"course/01-a.ipynb": notebook("# 1. A", SECRET)}, tmp_path, site)
    assert names(site / "course") == ["01-a.html", "notes.txt"]
    assert files(site).items() >= added.items() and names(site.parent) == ["site"]
    assert "xylophon" not in (site / "course/01-a.html").read_text(encoding="utf-8")


def test_it_refuses_what_is_not_its_own(tmp_path, monkeypatch):
    (tmp_path / "thesis").mkdir()
    (tmp_path / "thesis/index.html").write_bytes(b"mine")
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    monkeypatch.setattr(book, "fullest_home", lambda: tmp_path)
    for name, cause in {
        "thesis": "not a site that this command made",
        "thesis/index.html": "is a file",
        "thesis/index.html/site": "is a file",
        "course/site": "course's own files",
        "here": "from outside",
    }.items():
        with pytest.raises(InputError, match=cause):
            book.build(tmp_path / name)
    assert files(tmp_path) == {tmp_path / "thesis/index.html": b"mine"}


def test_without_the_extra_it_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "myst_nb", None)
    with pytest.raises(InputError, match=r"\.\[book\]"):
        book.build(tmp_path / "site")


@pytest.mark.parametrize(
    ("html", "fault"),
    [
        ('<a href="b%20c.html?q=1#here"></a><a href="#"></a><img src="data:,">', None),
        ('<a href="https://example.invalid/">further reading</a>', None),
        ('<a href="b c.html#there"></a>', "not a place on that page"),
        ('<img src="../outside.png">', "not in the site"),
        ('<script src="//example.invalid/x.js"></script>', "needs a network"),
        ('<link href="https://example.invalid/x.css">', "needs a network"),
    ],
)
def test_the_link_check(tmp_path, html, fault):
    (tmp_path / "site").mkdir()
    (tmp_path / "outside.png").touch()
    (tmp_path / "site/a.html").write_text(html, encoding="utf-8")
    (tmp_path / "site/b c.html").write_text('<p id="here">', encoding="utf-8")
    found = broken_links(tmp_path / "site")
    assert [fault in line for line in found] == [True] if fault else found == []
