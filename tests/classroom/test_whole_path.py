"""From a class list to a gradebook, through the commands and the released notebooks themselves."""

import re
import subprocess
import sys

import enumeration as brute
import nbformat
from nbclient import NotebookClient
from support import aerorel, table

from aerorel import lab1


def ok(*arguments, **options):
    result = aerorel(*arguments, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def solve(source, target, typed):
    """Type each value over its variable's first placeholder, run all, and save."""
    notebook = nbformat.read(source, 4)
    for name, value in typed.items():
        cell = next(
            c
            for c in notebook.cells
            if c.cell_type == "code" and re.search(f"(?m)^{name} =", c.source)
        )
        cell.source = re.sub(f"(?m)^{name} =.*", f"{name} = {value!r}", cell.source)
    resources = {"metadata": {"path": str(source.parent)}}
    NotebookClient(notebook, resources=resources, shutdown_kernel="immediate").execute()
    nbformat.write(notebook, target)


def test_a_term(tmp_path):
    out, inbox, mine = tmp_path / "release", tmp_path / "inbox", tmp_path / "моя папка"
    inbox.mkdir()
    (tmp_path / "course.toml").write_text(
        "seed = 5\n[lab1.points]\nscheme = 10\n", encoding="utf-8"
    )
    (tmp_path / "class.csv").write_text(
        "\n".join(["id", *(f"s{n}" for n in range(25))]), encoding="utf-8"
    )
    ok("assign", "class.csv", "-o", "sheet.csv", cwd=tmp_path)
    ok("release", out, cwd=tmp_path)
    sheet = {row["student"]: row for row in table(tmp_path / "sheet.csv")}

    def start():  # with the release's own copy of the program
        return ok("start", mine, "--no-launch", env={"PYTHONPATH": str(out / "src")})

    start()
    lab = mine / "labs/lab1.ipynb"

    # s24 has a generated variant, which only the released seed gives.
    code = "from aerorel import lab1; v = lab1.variant(25); print(v.scheme, v.tau, sep=';')"
    text, tau = subprocess.check_output([sys.executable, "-c", code], cwd=mine, text=True).split(
        ";"
    )
    assert sheet["s24"]["variant"] == "25" and text != str(lab1.variant(25).scheme)
    works, names = brute.python_structure(text)
    figures = brute.measures(works, {n: (int(n) + 3) / 100 for n in names}, float(tau))
    right = {name: float(f"{value:.3g}") for name, value in figures.items() if "method" in name}
    solve(lab, inbox / "a.ipynb", {"student": "s24", "variant": 25, "scheme": text, **right})
    wrong = {"scheme": "1 &", "method_rate": 0.9, "method_mtbf": 1.11}
    solve(
        lab, inbox / "b.ipynb", {"student": "s1", "variant": int(sheet["s1"]["variant"]), **wrong}
    )
    solve(lab, inbox / "c.ipynb", {"student": "s2", "variant": int(sheet["s2"]["variant"])})
    (inbox / "s3.ipynb").write_bytes((inbox / "a.ipynb").read_bytes()[:300])
    task = {"system": int(sheet["s4"]["system"]), "tau": float(sheet["s4"]["tau"])}
    task["supplier"] = int(sheet["s4"]["supplier"])
    solve(mine / "labs/lab2.ipynb", inbox / "d.ipynb", {"student": "s4", **task})

    assert (
        "Not answered: Reliability equation" in aerorel("check", inbox / "a.ipynb", cwd=mine).stdout
    )
    ok("grade", inbox, "-o", "grades.csv", "--roster", "sheet.csv", cwd=tmp_path)
    grades = {
        (r["student"], r["lab"]): (r["score"], r["status"]) for r in table(tmp_path / "grades.csv")
    }
    assert {key: row for key, row in grades.items() if row != ("", "missing")} == {
        ("s24", "lab1"): ("16", "ok"),
        ("s1", "lab1"): ("0", "ok"),  # its T follows, but from a made-up λ_C
        ("s2", "lab1"): ("0", "nothing answered"),
        ("s3", ""): ("", "corrupt file"),
        ("s4", "lab2"): ("0", "nothing answered"),
    }

    lab.write_bytes(b"my work")
    ok("reveal", "lab1", out), ok("reveal", "lab2", out)
    assert not (mine / "solutions").exists()
    start()
    solve(mine / "solutions/lab2.ipynb", mine / "solutions/lab2.ipynb", {})
    ok("hide", "lab1", out), ok("hide", "lab2", out)
    assert "Kept solutions/lab2.ipynb" in start()
    assert not (out / "solutions").exists() and not (mine / "solutions/lab1.ipynb").exists()
    assert lab.read_bytes() == b"my work"
