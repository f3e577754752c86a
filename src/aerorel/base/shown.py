"""How a result shows itself, in a notebook and in a terminal alike."""

from collections.abc import Iterator, Mapping
from typing import TypeVar

from aerorel.base.formatting import Table, text_html

Row = TypeVar("Row")


class ShownAsTable:
    def _table(self) -> Table:
        raise NotImplementedError

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()


class ShownAsSentence:
    """In a notebook its `repr` wraps like prose."""

    def _repr_html_(self) -> str:
        return f"<p>{text_html(repr(self))}</p>"


class RowsByName(ShownAsTable, Mapping[str, Row]):
    """A result with one row for each named element, event or unit."""

    def __init__(self, rows: Mapping[str, Row]) -> None:
        self._rows = dict(rows)

    def __getitem__(self, name: str | int) -> Row:
        return self._rows[str(name)]

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)
