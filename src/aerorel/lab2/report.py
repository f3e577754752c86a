"""A redesign as it goes into the report: the figures before and after, and both new schemes."""

from contextlib import suppress
from dataclasses import dataclass

from aerorel.base.formatting import Table, number
from aerorel.base.shown import ShownAsTable
from aerorel.errors import InputError
from aerorel.lab2.study import Assessment


@dataclass(frozen=True, repr=False)
class Report(ShownAsTable):
    """The figures before and after a redesign, as `Lab.report` gives them.

    A notebook shows them as a table, followed by both new schemes.

    Attributes:
        final: The `Assessment` of the new design.

    Example:
        >>> from aerorel import lab2
        >>> demo = lab2.example()
        >>> demo.load({"outcomes": ["accident", "mission loss"]})
        >>> demo.load({"scheme_1": "3.open", "scheme_2": "3.shut & 4.jam"})
        >>> demo.redesign({"series": {"3": 2}, "parallel": {"2": 0}})
        >>> demo.report()
                               As drawn  Redesigned   Target
        T for accident, h      6·10⁶     3.6·10¹³     3·10⁷
        T for mission loss, h  2.4·10⁶   1.714·10⁶    300 000
        Verdict                short     right-sized
        Design: 2 removed; 3 ×2 in series. Units added: 0.
    """

    final: Assessment

    def _repr_html_(self) -> str:
        html = super()._repr_html_()
        for outcome in self.final.study.schemes:
            with suppress(InputError):  # the scheme went with the spares
                html += f"<p><b>Scheme for {outcome}</b></p>{self.final.draw(outcome).html}"
        return html

    def _table(self) -> Table:
        final, study = self.final, self.final.study
        drawn = study.assess()
        rows: list[list[object]] = [
            [f"T for {name}, h", drawn.method_mtbf(name), final.method_mtbf(name), target]
            for name, target in study.targets.items()
        ]
        rows.append(["Verdict", drawn.verdict, final.verdict, ""])
        caption = f"Design: {final.design!r}. Units added: {number(final.added)}."
        return Table(["", "As drawn", "Redesigned", "Target"], rows, caption)
