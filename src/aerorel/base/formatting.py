"""Numbers and tables as a reader wants to see them, in a notebook or a terminal."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NUMERIC = re.compile(r"[-−+×]?(\d(?![\d.]*[^\W\d⁰-⁹¹²³])|[∞–])")  # 3a.leak is a name


def number(value: float, digits: int = 4) -> str:
    """A number as text, rounded for a reader. The very small and the very large get a power of ten.

    Args:
        value: Any number.
        digits: How many significant digits to keep. Zeros at the end of a decimal are dropped.

    Returns:
        The text, which is for reading and not for further arithmetic.

    Example:
        >>> from aerorel import number
        >>> number(1 / 3), number(1 / 3, digits=2), number(1.5e-7)
        ('0.3333', '0.33', '1.5·10⁻⁷')
    """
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
    """A probability as text that keeps its nines, where plain rounding would give 1.

    Args:
        p: The probability.
        q: Its complement 1 − p. Give it when p is so near 1 that a float cannot tell them apart.
        digits: How many significant digits to keep after the nines.

    Returns:
        The text. If q is under 10⁻⁸, it has the form 1 − q.

    Example:
        >>> from aerorel import number, probability
        >>> number(0.9999999), probability(0.9999999), probability(1.0, q=1e-21)
        ('1', '0.9999999', '1 − 1·10⁻²¹')
    """
    q = 1 - p if q is None else q
    if not 0 < q < 0.1:
        return number(p, digits)
    if q < 1e-8:
        return f"1 − {number(q, digits)}"
    nines = math.floor(-math.log10(q))
    return f"{p:.{min(15, nines + digits)}f}".rstrip("0")


def percent(share: float, *, signed: bool = False) -> str:
    """A share as a percentage, to three significant digits.

    Args:
        share: The share, where 1 is the whole.
        signed: Whether to put + before a share above zero, as for a change.

    Returns:
        The text, with a narrow no-break space before the % sign.

    Example:
        >>> from aerorel import percent
        >>> print(percent(2 / 3))
        66.7\u202f%
        >>> print(percent(0.25, signed=True))
        +25\u202f%
    """
    sign = "+" if signed and share > 0 else ""
    return f"{sign}{number(100 * share, 3)}\u202f%"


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
    """Rows that show as a table, in a notebook and in a terminal.

    Args:
        header: The title of each column.
        rows: The cells of each row, one for each column. A float is shown to four significant
            digits, and anything else as it is.
        caption: A remark to put under the table.

    Attributes:
        header: The titles, as given.
        rows: The cells, as given and not rounded.
        caption: The remark, as given.

    Example:
        >>> from aerorel import Table
        >>> Table(["Part", "Rate"], [["K", 1e-4], ["Pump", 1 / 300]], "Rates are per hour.")
        Part  Rate
        K     1·10⁻⁴
        Pump  0.003333
        Rates are per hour.
    """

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
        # Columns of figures go to the right, but never the first, which names the rows.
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
    """Text as HTML, in which $ starts no formula. The C of λ_C becomes a subscript."""
    inert = re.sub(r"[$\\]", r"<span>\g<0></span>", escape(text))
    return inert.replace("λ_C", "λ<sub>C</sub>")
