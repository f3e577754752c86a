"""Writing tables for Excel and for an LMS. Text is never taken for a formula."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from aerorel.base.files import write_whole

Rows = Sequence[Sequence[object]]  # the header first


def csv_text(rows: Rows) -> str:
    out = io.StringIO()
    csv.writer(out).writerows([_inert(cell) for cell in row] for row in rows)
    return out.getvalue()


def write_csv(path: Path, rows: Rows) -> None:
    """For a person to open. Excel reads UTF-8 as such only after a byte-order mark."""
    text = csv_text(rows)
    write_whole(path, text if text.isascii() else "\ufeff" + text)


def _inert(cell: object) -> object:
    if not isinstance(cell, str):
        return f"{cell:.12g}" if isinstance(cell, float) else cell
    # Russian Excel splits at semicolons, so what follows one can start a cell too.
    return re.sub(r"(^\s*|;\s*\"?)(?=[-=+@])", r"\1'", _storable(cell))


def _storable(text: str) -> str:
    return re.sub(r"[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)[:32_000]


def write_xlsx(path: Path, sheets: Mapping[str, Rows]) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row_number, row in enumerate(rows, 1):
            for column_number, value in enumerate(row, 1):
                cell = sheet.cell(row_number, column_number)
                cell.value = _storable(value) if isinstance(value, str) else value
                if isinstance(value, str):
                    cell.data_type = "s"
        for number, column in enumerate(zip(*rows, strict=True), 1):
            width = max(
                len(f"{value:.6g}" if isinstance(value, float) else str(value)) for value in column
            )
            sheet.column_dimensions[get_column_letter(number)].width = min(60, width + 3)
            sheet.cell(1, number).font = Font(bold=True)
        sheet.freeze_panes = "B2"
    buffer = io.BytesIO()
    book.save(buffer)
    write_whole(path, buffer.getvalue())


def write_table(path: Path, rows: Rows) -> None:
    """A workbook or CSV, as the name's ending says."""
    if path.suffix.lower() == ".xlsx":
        write_xlsx(path, {"Sheet": rows})
    else:
        write_csv(path, rows)
