"""Lab 2's failure-mode table beside the rig: predict a row, and see the rig run it."""

from html import escape

from aerorel import InputError
from aerorel.base.formatting import listing, text_html
from aerorel.lab2 import predictions
from aerorel.lab2.outcomes import NONE
from aerorel.lab2.parts import noun
from aerorel.lab2.predictions import Prediction
from aerorel_widgets.live_panel import sends, waiting
from aerorel_widgets.rig_panel import RigPanel

_KEYS = (
    "↑ ↓ move · a letter, or 0 for none, predicts · Enter names the effect · Space runs · + pairs"
)


class RigTable(RigPanel):
    """Lab 2's failure-mode table, beside the schematic on the test rig.

    In each row, choose the gravest failure condition that the mode brings alone. The rig then
    runs it, and shows what really happens. Click parts of the schematic to try one failure or a
    pair, once their rows are filled in. Each change is saved, and recorded below the panel.

    Args:
        lab: Your Lab 2.

    Example:
        >>> from aerorel import lab2
        >>> from aerorel_widgets import RigTable
        >>> RigTable(lab2.rig_example())
        Panel: Failure-mode table
    """

    title, question = "Failure-mode table", "table"

    def on_predict(self, row: str, condition: str) -> None:
        self.lab.fill([row], self.lab.rows[row].effect, condition)
        self.on_run(row)

    def on_name(self, row: str, value: str) -> None:
        self.lab.work.name_effect(row, value.strip())

    def on_run(self, row: str) -> None:
        self.trial, self.pairing = None, False
        if self.lab.rows[row].condition:
            self.run([row])

    def on_pair(self, row: str) -> None:
        self.pairing = bool(self.trial and len(self.trial.failed) == 1)
        self.on_fail(row)

    def on_fail(self, mode: str) -> None:
        try:
            super().on_fail(mode)
        except InputError:  # the row is not filled in yet, so go to it
            self.send({"row": predictions.row_of(self.lab.system, mode)})
            raise

    def refresh(self) -> None:
        lab, system = self.lab, self.lab.system
        if lab.paper.identity and not lab.work.classes():
            self.side = waiting("Class the failure conditions first, in step 1.")
            return
        rows, asked = lab.rows, predictions.asked_rows(system)
        self.show_rig(system, self._remark(rows))
        conditions = "".join(
            f"<tr><td><b>{letter}</b></td><td>{text_html(condition.name)}</td>"
            f'<td class="quiet">{condition.outcome}</td></tr>'
            for letter, condition in system.conditions.items()
        )
        grid = "".join(
            self._row(name, rows[name], name in asked, [name] == asked[:1]) for name in rows
        )
        effects = dict.fromkeys(row.effect for row in predictions.by_mode(system, rows).values())
        suggested = "".join(f'<option value="{escape(effect)}">' for effect in effects if effect)
        agreeing = sum(self._agrees(name, rows[name]) for name in asked)
        conditions += '<tr><td><b>0</b></td><td>None of these</td><td class="quiet">none</td></tr>'
        self.side = (
            f'<table class="conditions">{conditions}</table>'
            '<div class="scroll"><table role="grid">'
            f"<tbody>{grid}</tbody></table></div>"
            f'<div class="quiet"><b>{agreeing} of {len(asked)} rows agree with the rig.</b> {_KEYS}'
            f'</div><datalist id="{self.model_id}">{suggested}</datalist>'
        )

    def _agrees(self, name: str, row: Prediction) -> bool:
        return row.condition in predictions.right_conditions(self.lab.system, name)

    def _remark(self, rows: predictions.Predictions) -> str:
        """How a single failure on the rig compares with its row."""
        if not self.trial or len(self.trial.failed) != 1:
            return ""
        name = predictions.row_of(self.lab.system, self.trial.failed[0]) or ""
        if self._agrees(name, rows[name]):
            return "Your row agrees."
        return f"Your row says {rows[name].condition}, so think again and mend it."

    def _row(self, name: str, row: Prediction, asked: bool, is_first: bool) -> str:
        system = self.lab.system
        modes, twins = predictions.table_rows(system)[name]
        parts, others = ([system.failures[m].part for m in side] for side in (modes, twins))
        ids = ", ".join(part.id for part in parts)
        if twins:
            ids += f" ({', '.join(part.id for part in others)})"
        failure = system.failures[name]
        names = [parts[0].name, *(noun(part) for part in parts if part.name != parts[0].name)]
        words = listing(dict.fromkeys(names), "or")
        label = f"<b>{ids} · {failure.mode.name}</b> {text_html(words)} {failure.mode.description}"
        if asked:
            effect = (
                f'<input tabindex="-1" maxlength="80" placeholder="Its effect, if you need a name"'
                f' list="{self.model_id}" aria-label="Effect of {name}"'
                f' value="{escape(row.effect)}" {sends("name", row=name)}>'
            )
            letters = "".join(_letter(name, c, row) for c in [NONE, *system.conditions])
        else:
            effect = text_html(row.effect)
            letters = f'<span class="quiet">Given:</span> <b>{row.condition}</b>'
        mark = "<span></span>"
        if asked and row.condition:
            mark = '<b class="good">✓</b>' if self._agrees(name, row) else '<b class="bad">✗</b>'
        return (
            f'<tr data-row="{name}" data-parts="{" ".join(p.id for p in parts + others)}"'
            f' tabindex="{0 if is_first else -1}"><td><button class="failure" tabindex="-1"'
            f' data-key=" " {sends("run", row=name)}>{label}</button>'
            f'<button hidden data-key="+=" {sends("pair", row=name)}></button></td>'
            f'<td>{effect}</td><td class="letters">{letters}</td><td>{mark}</td></tr>'
        )


def _letter(name: str, condition: str, row: Prediction) -> str:
    shown, keys = ("0", "0-") if condition == NONE else (condition, condition)
    chosen = condition == row.condition
    return (
        f'<button tabindex="-1" class="{"chosen" if chosen else ""}" data-key="{keys}"'
        f' aria-label="{name}: {condition}" aria-pressed="{str(chosen).lower()}"'
        f" {sends('predict', row=name, condition=condition)}>{shown}</button>"
    )
