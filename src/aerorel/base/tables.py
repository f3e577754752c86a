"""The one reader of tables: CSV, TSV and XLSX as Excel and Notepad save them."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from aerorel import limits
from aerorel.base.files import check_unzipped, decode, read_bytes
from aerorel.base.numerals import decimal_mark, read_decimal
from aerorel.errors import InputError

Grid = list[tuple[int, list[str]]]  # the rows that are not empty, each with its number
_HEADER_WITHIN = 30  # rows
_USE_POINTS = "Write decimals with a point, or separate the columns with semicolons."


@dataclass(frozen=True)
class Column:
    """A column to look for: patterns for its heading, best first, as `plain` spells it."""

    patterns: Sequence[str]
    required: bool = True


@dataclass(frozen=True)
class Row:
    file: str
    number: int
    cells: Mapping[str, str]  # by the keys of the columns asked for; "" where there is none
    everything: Sequence[str]

    def __getitem__(self, key: str) -> str:
        return self.cells[key]

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.file}, row {self.number}: {cause}")


@dataclass(frozen=True)
class Sheet:
    file: str
    delimiter: str  # "" for a workbook
    title: str  # whatever stands above the header
    header: Row  # number 0 if the table has none
    places: Mapping[str, int]
    rows: Sequence[Row] = field(repr=False)

    def numbers(self, key: str) -> list[Decimal | None]:
        """A column as numbers, None where blank. Its other cells say what 1,234 means."""
        marks = {decimal_mark(row[key]) for row in self.rows} - {None}
        usual = "," if self.delimiter == ";" else "."
        return [self._number(row, key, marks or {usual}) for row in self.rows]

    def _number(self, row: Row, key: str, marks: set[str | None]) -> Decimal | None:
        if not (text := row[key]):
            return None
        if self.delimiter == "," and (following := self._other_half(row, key)):
            raise row.error(f"{text},{following} may be one number or two. {_USE_POINTS}")
        doubtful = re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", text)
        if doubtful and self.delimiter and marks != {doubtful[1]}:
            raise row.error(
                f"{text} may be a decimal or thousands. Add a zero ({text}0) for a decimal, or"
                " drop the separator."
            )
        if (value := read_decimal(text)) is None:
            raise row.error(f"{text[:40]!r} under {self.header[key] or key!r} is not a number.")
        return value

    def _other_half(self, row: Row, key: str) -> str:
        """The next cell, if a decimal comma may have split it from this one: 0,04 as 0 and 04."""
        after = self.places[key] + 1
        following, heading = ("".join(r.everything[after : after + 1]) for r in (row, self.header))
        halves = r"0,\d[^,]*|\d+,(0\d+|\d+[eE].?\d+)"
        if re.match("note|comment|remark|descr|source|прим|коммент|опис|источ", plain(heading)):
            halves += r"|\d+,\d+"
        is_unread = after not in self.places.values()
        return following if is_unread and re.fullmatch(halves, f"{row[key]},{following}") else ""


class _Reading(NamedTuple):
    """One way to take a file as a table."""

    delimiter: str
    grid: Grid
    header_at: int
    places: dict[str, int]  # of the columns, by their keys


def plain(heading: str) -> str:
    """A heading in lower case with single spaces, for matching."""
    return " ".join(re.sub(r"[_*:.]", " ", heading.casefold().replace("ё", "е")).split())


def read_table(path: Path, columns: Mapping[str, Column], *, bare: str | None = None) -> Sheet:
    """The rows under the first header that has the required columns.

    A table with no header is taken as those columns in order, if its first row, joined with tabs,
    matches the pattern `bare`.
    """
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path.name} is an old or locked Excel file. Save it as .xlsx or CSV.")
    if is_workbook := data.startswith(b"PK\x03\x04"):
        grids = [("", grid) for grid in _worksheets(data, path.name)]
    else:
        grids = list(_split(decode(data, path.name), path.name))
    if not any(grid for _, grid in grids):
        raise InputError(f"{path.name} is empty.")
    readings = []
    for delimiter, grid in grids:
        if header := _header(grid, columns, path.name):
            readings.append(_Reading(delimiter, grid, *header))
    if len(readings) > 1 and is_workbook:
        raise InputError(f"{path.name} has such a table on {len(readings)} sheets. Keep only one.")
    if readings:
        return _sheet(path.name, columns, max(readings, key=lambda reading: len(reading.places)))
    required = [key for key, column in columns.items() if column.required]
    for delimiter, grid in grids:
        if bare and grid and re.fullmatch(bare, "\t".join(grid[0][1])):
            places = {key: place for place, key in enumerate(required)}
            with_header = [(0, [""] * len(places)), *grid]
            return _sheet(path.name, columns, _Reading(delimiter, with_header, 0, places))
    number, cells = next(grid[0] for _, grid in grids if grid)
    raise InputError(
        f"{path.name}, row {number}: expected a header with the columns {', '.join(required)},"
        f" and found {', '.join(cells)[:80]!r}."
    )


def _header(
    grid: Grid, columns: Mapping[str, Column], file: str
) -> tuple[int, dict[str, int]] | None:
    """The row near the top that names the most columns, the required ones among them."""
    best = None
    for index, (number, cells) in enumerate(grid[:_HEADER_WITHIN]):
        headings = [plain(cell[:200]) for cell in cells]
        places: dict[str, int] = {}
        fitting: dict[str, list[int]] = {}
        used = {place for _, row in grid[index + 1 :][:500] for place, c in enumerate(row) if c}
        for key, column in columns.items():
            free = [place for place in range(len(cells)) if place not in places.values()]
            # An export may carry the best-named column and leave it empty.
            filled = [place for place in free if place in used]
            for among, pattern in product([filled, free], column.patterns):
                if fits := [place for place in among if re.fullmatch(pattern, headings[place])]:
                    places[key], fitting[key] = fits[0], fits
                    break
        if any(column.required and key not in places for key, column in columns.items()):
            continue
        for key, fits in fitting.items():
            if len(fits) > 1:
                both = " and ".join(repr(cells[place]) for place in fits)
                raise InputError(f"{file}, row {number}: {both} could each be the {key}. Keep one.")
        if best is None or len(places) > len(best[1]):
            best = index, places
    return best


def _sheet(file: str, columns: Mapping[str, Column], reading: _Reading) -> Sheet:
    delimiter, grid, at, places = reading

    def row(number: int, cells: list[str]) -> Row:
        found = {key: cells[place] for key, place in places.items() if place < len(cells)}
        return Row(file, number, dict.fromkeys(columns, "") | found, cells)

    header, *rows = (row(*entry) for entry in grid[at:])
    rows = [row for row in rows if row.everything != header.everything]  # repeated on each page
    for long in rows:
        if delimiter == "," and len(long.everything) > len(header.everything):
            raise long.error(f"there are more cells than columns. {_USE_POINTS}")
    title = " ".join(cell for _, cells in grid[:at] for cell in cells)
    return Sheet(file, delimiter, title, header, places, rows)


def _tidy(rows: Iterable[tuple[int, Sequence[str]]], file: str) -> Grid:
    grid, cells_seen = [], 0
    for number, raw in rows:
        cells_seen += len(raw) or 1
        limits.check(cells_seen, limits.TABLE_CELLS, f"cells in {file}")
        cells = [" ".join(cell.replace("\u200b", "").split()) for cell in raw]
        # Excel's two ways of keeping 007 as text.
        cells = [re.sub(r"""^="(.*)"$|^'(?=[-\d=+@])(.*)""", r"\1\2", cell) for cell in cells]
        # Our own sheets put an apostrophe before what Excel would take for a formula.
        cells = [re.sub(r"""(; ?"?)'(?=[-=+@])""", r"\1", cell) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            grid.append((number, cells))
    return grid


def _split(text: str, file: str) -> Iterator[tuple[str, Grid]]:
    """The text as a grid by each separator that it holds."""
    delimiters = [d for d in "\t;,|" if d in text] or [","]
    if stated := re.match(r'"?sep=(.)"?\n', text):
        delimiters, text = [stated[1]], "\n" + text[stated.end() :]
    text += "\n\x1e"  # an end mark
    failures = []
    for delimiter in delimiters:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = list(enumerate(reader, 1))
        except csv.Error as error:
            failures.append(f"row {reader.line_num}: {error}")
            continue
        if rows[-1][1] == ["\x1e"]:
            yield delimiter, _tidy(rows[:-1], file)
        else:  # the end mark was swallowed, and with it every row after the quote
            failures.append(f"row {rows[-1][0]}: a quote is never closed")
    if len(failures) == len(delimiters):
        raise InputError(f"{file}, {failures[0]}.")


def _worksheets(data: bytes, file: str) -> list[Grid]:
    import openpyxl

    try:
        check_unzipped(zipfile.ZipFile(io.BytesIO(data)), file, limits.FILE_BYTES)
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it skips
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            grids = []
            for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
                sheet.reset_dimensions()  # some programs state them wrongly
                rows = ([_shown(cell) for cell in row] for row in sheet.iter_rows())
                grids.append(_tidy(enumerate(rows, 1), file))
            return grids
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in openpyxl in any number of ways
        raise InputError(f"{file} is damaged, or is not an .xlsx workbook.") from None


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    if type(value) is int and re.fullmatch("0+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    return "" if value is None else str(value)
