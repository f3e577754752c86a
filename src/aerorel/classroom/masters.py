"""Turning a solved master into the student's notebook."""

import copy
import re
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import nbformat

from aerorel import labs
from aerorel.answers import keys
from aerorel.classroom.notebooks import GO_ON, METADATA, read_notebook
from aerorel.errors import InputError

_MARKER = re.compile(r"\s*(?:### (BEGIN|END) SOLUTION|<!-- (BEGIN|END) SOLUTION -->)\s*")
_EDGES = ("begin", "end", "start", "stop")
_MARKER_WORDS = (*_EDGES, "solution", "answer", "hidden", "начало", "конец", "решение")
_MARKER_PHRASES = [
    *(phrase for edge in _EDGES for phrase in (f"{edge}solution", f"solution{edge}")),
    *("beginanswer", "beginsol", "началорешения", "конецрешения"),
]


def student_copy(master: Any, name: str) -> Any:
    """The notebook with no solution, output or master's metadata. A doubtful marker stops it."""
    cells = []
    for number, cell in enumerate(master.cells, 1):
        opening = next((line for line in cell.source.splitlines() if line.strip()), "")
        source = without_solutions(cell.source, f"{name}, cell {number} ({opening[:40]!r})")
        if source.strip():
            kept = nbformat.from_dict(
                {"cell_type": cell.cell_type, "metadata": {}, "source": source}
            )
            kept.id = cell.get("id", f"cell-{number}")
            if cell.cell_type == "code":
                kept.update(outputs=[], execution_count=None, metadata={"tags": [GO_ON]})
            if used := {k: v for k, v in cell.get("attachments", {}).items() if k in source}:
                kept.attachments = used
            cells.append(kept)
    return nbformat.v4.new_notebook(cells=cells, metadata=copy.deepcopy(METADATA))


def published_chapter(chapter: Any, name: str) -> Any:
    """A chapter with its outputs, unless an instructor has put a solution into it."""
    blank = student_copy(chapter, name)
    if any(has_solution(cell) for cell in chapter.cells):
        return blank
    chapter.metadata = blank.metadata  # where JupyterLab may have saved the widgets' state
    for cell in chapter.cells:
        if cell.cell_type == "code":
            cell.metadata["tags"] = sorted({*cell.metadata.get("tags", []), GO_ON})
    return chapter


def has_solution(cell: Any) -> bool:
    return any(map(_MARKER.fullmatch, cell.source.split("\n")))


def without_solutions(source: str, where: str) -> str:
    kept, hiding = [], False
    for line in source.split("\n"):
        if marker := _MARKER.fullmatch(line):
            begins = "BEGIN" in marker.groups()
            if begins and hiding:
                raise InputError(f"{where}: a solution begins inside another.")
            if not begins and not hiding:
                raise InputError(f"{where}: a solution ends that never began.")
            hiding = begins
        elif _looks_like_marker(line):
            raise InputError(
                f"{where}: {line.strip()[:60]!r} looks like a misspelt marker. Write"
                " '### BEGIN SOLUTION' and '### END SOLUTION', each alone on its line."
            )
        elif not hiding:
            kept.append(line)
    if hiding:
        raise InputError(f"{where}: the solution is never closed with '### END SOLUTION'.")
    return "\n".join(kept).strip("\n")


def _looks_like_marker(line: str) -> bool:
    """Both markers of a pair may be misspelt alike, so that nothing else would give them away."""
    if re.search(r"(BEGIN|END|START)[\s_-]*(OF )?(SOLUTION|HIDDEN|ANSWER)", line):
        return True
    remark = re.search(r"(#+|<!--)(.*)", line)
    words = re.findall(r"[^\W\d_]+", remark[2] if remark else line)
    # In capitals or in an HTML comment, one telling word is enough.
    marked = remark and len(words) <= 4 and (remark[1] == "<!--" or remark[2].isupper())
    if marked and any(get_close_matches(w.lower(), _MARKER_WORDS, cutoff=0.75) for w in words):
        return True
    letters = "".join(words).lower()
    if letters in ("solution", "solutions", "thesolution", "resolution") or len(letters) > 17:
        return False
    return bool(get_close_matches(letters, _MARKER_PHRASES, cutoff=0.81))


def generated(home: Path) -> dict[Path, str]:
    """Every file that is made from solutions/, and what it should hold."""
    made = {}
    for lab in labs.registry():
        master = home / "solutions" / f"{lab}.ipynb"
        blank = student_copy(read_notebook(master), master.name)
        made[home / "labs" / master.name] = nbformat.writes(blank) + "\n"
    folder = home / "src/aerorel/answers/sealed"
    for key in sorted((home / "solutions" / "keys").glob("*.toml")):
        made[folder / f"{key.stem}.key"] = keys.sealed(key)
    return made
