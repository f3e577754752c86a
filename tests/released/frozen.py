"""Reading the fixtures, and reading results back in the form in which they were frozen."""

import json
import zipfile
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import openpyxl

from aerorel import Scheme

FIXTURES = Path(__file__).parent / "fixtures"


def load(name):
    return json.loads((FIXTURES / name).read_text(encoding="utf-8"))


def unpack(name, folder):
    with zipfile.ZipFile(FIXTURES / name) as archive:
        archive.extractall(folder)
    return folder


def plain(value):
    """A result as JSON holds it. Pictures and tables count by kind, since their look may change."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Scheme):
        return str(value)
    page = value._repr_html_() if hasattr(value, "_repr_html_") else ""
    if "<svg" in getattr(value, "svg", "") or "<svg" in page or "<img" in page:
        return "a picture"
    if "<table" in page:
        return "a table"
    if isinstance(value, Mapping):
        return {key: plain(entry) for key, entry in value.items()}
    if isinstance(value, set | frozenset):
        return sorted(map(plain, value))
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    raise TypeError(f"There is no plain form of {value!r}.")


def points_by_question(gradebook):
    """From the XLSX form, by student and lab. A question that was not asked is left out."""
    header, *rows = openpyxl.load_workbook(gradebook)["Questions"].values
    points = {}
    for student, lab, *cells in rows:
        pairs = zip(header[2:], cells, strict=True)
        points[f"{student} {lab}"] = {name: cell for name, cell in pairs if cell is not None}
    return points
