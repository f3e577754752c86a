"""Numbers and tables as a reader wants to see them, in a notebook or a terminal."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NUMERIC = re.compile(r"[-−+×]?(\d(?![\d.]*[^\W\d⁰-⁹¹²³])|[∞–])")  # 3a.leak is a name


def number(value: float, digits: int = 4) -> str:
    """A number to so many significant digits: 0.1872, 12 350, 1.5·10⁻⁷."""
    if not math.isfinite(value):
        return str(value).replace("inf", "∞")
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0 or 1e-3 <= abs(rounded) < 1e6:
        text = f"{rounded:,.15g}".replace(",", "\u202f" if abs(rounded) >= 1e4 else "")
    else:
        mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
        text = f"{float(mantissa):.15g}·10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    return text.replace("-", "−")


def probability(p: float, q: float | None = None, digits: int = 4) -> str:
    """A probability that keeps the digits of its complement `q`, and so is never rounded to 1."""
    q = 1 - p if q is None else q
    if not 0 < q < 0.1:
        return number(p, digits)
    if q < 1e-8:
        return f"1 − {number(q, digits)}"
    nines = math.floor(-math.log10(q))
    return f"{p:.{min(15, nines + digits)}f}".rstrip("0")


def percent(share: float, *, signed: bool = False) -> str:
    """A share as a percentage, to three significant digits."""
    return f"{'+' if signed and share > 0 else ''}{number(100 * share, 3)}\u202f%"


def listing(names: Iterable[str], conjunction: str = "and") -> str:
    """Words joined as in a sentence: A, B and C."""
    *first, last = list(names) or ["nothing"]
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def natural(name: str) -> list[tuple[int, str]]:
    """A sort key that puts O2 before O10."""
    runs = re.split(r"([0-9]+)", name)
    return [(len(run), run) if index % 2 else (0, run) for index, run in enumerate(runs)]


@dataclass(frozen=True, repr=False)
class Table:
    """Rows that show as a table. Floats are rounded for display, and text stays text."""

    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    caption: str = ""

    def _cells(self) -> list[list[str]]:
        return [
            [number(cell) if isinstance(cell, float) else str(cell) for cell in row]
            for row in [self.header, *self.rows]
        ]

    def __repr__(self) -> str:
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        return "\n".join([*lines, self.caption]).rstrip()

    def _repr_html_(self) -> str:
        header, *rows = self._cells()
        sides = [
            "right" if index and all(not c or _NUMERIC.match(c) for c in column[1:]) else "left"
            for index, column in enumerate(zip(header, *rows, strict=True))
        ]

        def line(tag: str, cells: list[str]) -> str:
            return "".join(
                f'<{tag} style="text-align:{side};padding:.3em .8em">{text_html(cell)}</{tag}>'
                for side, cell in zip(sides, cells, strict=True)
            )

        body = "".join(f"<tr>{line('td', row)}</tr>" for row in rows)
        caption = f'<div style="opacity:.8;font-size:90%">{text_html(self.caption)}</div>'
        return (
            '<table class="dataframe" style="margin:0 0 .4em;font-size:100%;width:auto">'
            f"<thead><tr>{line('th', header)}</tr></thead><tbody>{body}</tbody></table>"
            + (caption if self.caption else "")
        )


def text_html(text: str) -> str:
    """Text that neither the browser nor the typesetter acts on, with the subscript of λ_C set."""
    inert = re.sub(r"[$\\]", r"<span>\g<0></span>", escape(text))
    return inert.replace("λ_C", "λ<sub>C</sub>")
