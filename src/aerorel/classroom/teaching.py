"""The masters for the lecture hall: each solution folded away under a heading.

JupyterLab opens a folded heading with one click, and still runs the cells under it, so the
solutions stay live and need no extension.
"""

import copy
import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_markdown_cell

from aerorel.classroom.home import contents
from aerorel.classroom.masters import has_solution, without_solutions
from aerorel.classroom.notebooks import read_notebook
from aerorel.classroom.workspace import course_files

Pieces = Iterator[tuple[bool, Any]]  # each cell, and whether to fold it


def teaching_files(home: Path) -> dict[str, bytes]:
    files = course_files(home) | contents(home, ["solutions"])
    for path in (home / "solutions").glob("*.ipynb"):
        text = nbformat.writes(folded(read_notebook(path), path.name)) + "\n"
        files[f"solutions/{path.name}"] = text.encode("utf-8")
    return {
        name: content for name, content in files.items() if not name.startswith("solutions/keys/")
    }


def folded(master: Any, name: str) -> Any:
    marked = any(map(has_solution, master.cells))
    pieces = list(_lab_pieces(master, name) if marked else _answer_pieces(master))
    cells: list[Any] = []
    for index, (secret, run) in enumerate(groupby(pieces, key=lambda piece: piece[0])):
        members = [cell for _, cell in run]
        if secret:
            cells.append(
                new_markdown_cell("###### Solution", metadata={"jp-MarkdownHeadingCollapsed": True})
            )
        elif index and not (
            members[0].cell_type == "markdown" and members[0].source.startswith("#")
        ):
            cells.append(new_markdown_cell("###### &nbsp;"))  # only another heading ends a fold
        cells += members
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    return nbformat.v4.new_notebook(cells=cells, metadata=master.metadata)


def _lab_pieces(master: Any, name: str) -> Pieces:
    """The cell that sets the variant stays in view."""
    for cell in master.cells:
        secret = has_solution(cell) and "Lab(" not in cell.source
        if (
            secret
            and cell.cell_type == "markdown"
            and (task := without_solutions(cell.source, name))
        ):
            yield False, new_markdown_cell(task)
        yield secret, _without_headings(cell) if secret else cell


def _answer_pieces(master: Any) -> Pieces:
    """Worked answers have no markers: all that follows an exercise's own cell is its solution."""
    begun = False
    for cell in master.cells:
        is_task = cell.cell_type == "markdown" and cell.source.startswith("**Exercise")
        begun |= is_task
        yield (True, _without_headings(cell)) if begun and not is_task else (False, cell)


def _without_headings(cell: Any) -> Any:
    """A heading inside a fold would end it."""
    cell = copy.deepcopy(cell)
    if cell.cell_type == "markdown":
        cell.source = re.sub(r"(?m)^### (BEGIN|END) SOLUTION *$", "", cell.source)
        cell.source = re.sub(r"(?m)^#+ +(.*)", r"**\1**", cell.source)
    return cell
