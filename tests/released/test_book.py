"""A website that the release built is still known for the command's own."""

import shutil

import nbformat
from released.frozen import FIXTURES
from support import ROOT, aerorel


def test_a_rebuild_drops_old_pages_and_keeps_added_files(tmp_path):
    # A checkout whose course is one page with no code, since the real book takes a minute.
    checkout, site = tmp_path / "checkout", tmp_path / "site"
    shutil.copytree(ROOT / "src", checkout / "src")
    for folder in (checkout / "course", checkout / "labs", site / "course"):
        folder.mkdir(parents=True)
    page = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell("# 1. Gliders")])
    nbformat.write(page, checkout / "course/01-gliders.ipynb")
    shutil.copyfile(FIXTURES / "book-manifest.json", site / ".aerorel-book.json")
    for name in ("index.html", "course/03-schemes.html", "CNAME"):
        (site / name).write_text("as it was", encoding="utf-8")

    done = aerorel("book", site, cwd=checkout, env={"PYTHONPATH": str(checkout / "src")})

    assert done.returncode == 0, done.stderr
    assert "Gliders" in (site / "index.html").read_text(encoding="utf-8")
    assert not (site / "course/03-schemes.html").exists()
    assert (site / "CNAME").read_text(encoding="utf-8") == "as it was"
