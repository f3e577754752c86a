"""The redesign as it goes into a student's report."""

from dataclasses import dataclass

from aerorel.base.formatting import Table, text_html
from aerorel.base.shown import ShownAsTable
from aerorel.lab2.rig.circuit import kilograms
from aerorel.lab2.rig.sizing import JUDGED, Sizing
from aerorel.lab2.work import hours_shown


@dataclass(frozen=True, repr=False)
class Redesign(ShownAsTable):
    """The figures before and after a redesign, as `RigLab.report` gives them.

    A notebook shows the improved schematic and its changes as well. Each T is only a range until
    you have found the three that the lab asks for.

    Example:
        >>> from aerorel import lab2
        >>> demo = lab2.rig_example()
        >>> demo.redesign(["second-valve", "no-accumulator"])
        >>> demo.report()
                               As drawn  Redesigned   Target
        T for catastrophe, h   ∞         ∞            3·10⁸
        T for accident, h      6·10⁶     3.6·10¹³     3·10⁷
        T for mission loss, h  668 200   632 900      300 000
        Verdict                short     right-sized
        In all, the mass changes by −2.4 kg.
    """

    _drawn: Sizing
    _final: Sizing
    _exact: bool

    def _repr_html_(self) -> str:
        system = self._final.system
        changes = (system.changes[key] for key in system.design)
        items = "".join(f"<li>{text_html(f'{change!r}. {change.note}')}</li>" for change in changes)
        return f'{system.draw().html}<ul style="max-width:56em">{items}</ul>{super()._repr_html_()}'

    def _table(self) -> Table:
        both = self._drawn, self._final
        rows: list[list[object]] = [
            [
                f"T for {name}, h",
                *(hours_shown(sizing.method_mtbf(name), exact=self._exact) for sizing in both),
                self._final.targets[name],
            ]
            for name in JUDGED
        ]
        rows.append(["Verdict", *(sizing.verdict for sizing in both), ""])
        caption = f"In all, the mass changes by {kilograms(self._final.mass)}."
        return Table(["", "As drawn", "Redesigned", "Target"], rows, caption)
