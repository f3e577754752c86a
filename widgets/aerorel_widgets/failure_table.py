"""Fill in Lab 2's failure-mode table, a row or a group of rows at a time."""

from functools import lru_cache

import ipywidgets as widgets

from aerorel import InputError, lab2
from aerorel.lab2.outcomes import NONE, OUTCOMES
from aerorel.lab2.system import System
from aerorel.lab2.table import read_effect
from aerorel_widgets.lab_panel import LabPanel
from aerorel_widgets.panel import as_html, banner, button, choice, flow, labelled

_ANY = ""
_STYLE = (
    "<style>.aerorel-rows select{font-family:var(--jp-code-font-family,monospace);font-size:12px}"
    "</style>"
)


class FailureTable(LabPanel):
    """Lab 2's failure-mode table: select rows, give them an effect and an outcome, and press Set.

    A row is one mode of one part. Its effect is what that failure does to the system, and its
    outcome is how the flight ends if nothing else fails. The schematic marks the selected parts.
    Each change is saved, and recorded below the panel for grading.

    Args:
        lab: Your Lab 2.

    Example:
        >>> from aerorel import lab2
        >>> from aerorel_widgets import FailureTable
        >>> FailureTable(lab2.example())
        Panel: Failure-mode table
    """

    question = "table"

    def __init__(self, lab: "lab2.Lab") -> None:
        self._open(lab)
        failures = lab.system.failures.values()
        modes = sorted({failure.mode.name for failure in failures})
        self.controls = controls = {
            "channel": _filter("Channel", list(lab.system.channels)),
            "mode": _filter("Mode", modes),
            "empty": widgets.Checkbox(description="Empty rows only", indent=False),
            "rows": widgets.SelectMultiple(rows=12, layout={"width": "99%"}),
            "effect": widgets.Combobox(
                placeholder="pick one, or write your own",
                **labelled("Effect on the system", "initial", width="370px"),
            ),
            "outcome": widgets.Dropdown(
                options=OUTCOMES, value=None, **labelled("Outcome", "initial", width="190px")
            ),
        }
        self.set_button = button("Set", self._on_set, "120px", button_style="primary")
        self.clear_button = button("Clear", self._on_clear, "70px")
        self._message, self._holding = "", True
        controls["rows"].add_class("aerorel-rows")
        self._list_rows()
        self._select_next("")
        for name in ("channel", "mode", "empty"):
            controls[name].observe(self.guarded(self._on_filter), "value")
        controls["rows"].observe(self.guarded(self._on_selection), "value")
        controls["effect"].observe(self.guarded(self._on_effect), "value")
        rows = [
            flow(controls["channel"], controls["mode"], controls["empty"]),
            controls["rows"],
            flow(controls["effect"], controls["outcome"], self.set_button, self.clear_button),
        ]
        super().__init__("Failure-mode table", controls, rows)

    def render(self) -> str:
        system, chosen = self.lab.system, self["rows"]
        self.set_button.description = "Set 1 row" if len(chosen) == 1 else f"Set {len(chosen)} rows"
        status = (
            f"{len(self.lab.rows)} of {len(system.failures)} rows are filled in."
            " Hold Ctrl or Shift to select several, or choose a channel or a mode."
        )
        if self._message:
            line = banner(self._message, False)
        else:
            line = banner(status, True if len(self.lab.rows) == len(system.failures) else None)
        parts = frozenset(system.failures[name].part.id for name in chosen)
        return _STYLE + self._warnings() + line + _schematic(system, parts)

    def _list_rows(self) -> None:
        system, filled = self.lab.system, self.lab.rows
        words = {n: f"{f.part.name} {f.mode.description}" for n, f in system.failures.items()}
        widths = max(map(len, words)), max(map(len, words.values()))

        def line(name: str) -> tuple[str, str]:
            entry = f"{filled[name].effect} → {filled[name].outcome}" if name in filled else "…"
            text = f"{name:{widths[0]}}  {words[name]:{widths[1]}}  {entry}"
            return text.replace(" ", "\xa0"), name  # a list would close up plain spaces

        self.controls["rows"].options = [
            line(name)
            for name, failure in system.failures.items()
            if self["channel"] in (_ANY, failure.part.channel)
            and self["mode"] in (_ANY, failure.mode.name)
            and not (self["empty"] and name in filled)
        ]
        usual = ["no effect", "system lost", "acts with no command"]
        usual += [f"{name} lost".lower() for name in system.channels]
        own = [entry.effect for entry in filled.values()]
        self.controls["effect"].options = list(dict.fromkeys(own + usual))

    def _listed(self) -> list[str]:
        return [name for _, name in self.controls["rows"].options]

    def _select_next(self, last: str) -> None:
        """Select the first empty row in the list from `last` on, going round at the end."""
        order, waiting = list(self.lab.system.failures), set(self._listed()) - set(self.lab.rows)
        start = order.index(last) if last else 0
        empty = [name for name in order[start:] + order[:start] if name in waiting]
        self.controls["rows"].value = empty[:1]

    def _on_filter(self, _change: object) -> None:
        with self.holding():
            self._list_rows()
            if self["channel"] or self["mode"]:
                self.controls["rows"].value = self._listed()
            else:
                self._select_next("")

    def _on_selection(self, _change: object) -> None:
        """Rows that are filled in alike show their entry, ready to be changed."""
        filled, self._message = self.lab.rows, ""
        entries = {filled.get(name) for name in self["rows"]}
        if len(entries) == 1 and (entry := entries.pop()):
            with self.holding():
                self.controls["effect"].value, self.controls["outcome"].value = entry

    def _on_effect(self, _change: object) -> None:
        """An effect that is in use brings its outcome."""
        known = {"no effect": NONE} | dict(self.lab.rows.values())
        if (effect := self["effect"].strip().lower()) in known:
            self.controls["outcome"].value = known[effect]

    def _on_set(self, _button: object) -> None:
        chosen = list(self["rows"])
        try:
            if not chosen:
                raise InputError("Select one or more rows first.")
            read_effect(self["effect"])
            if self["outcome"] is None:
                raise InputError("Choose the outcome of the flight, if nothing else fails.")
            self.lab.fill(chosen, self["effect"], self["outcome"])
        except InputError as error:
            self._message = str(error)
            self.refresh()
        else:
            self._after_change(chosen[-1])

    def _on_clear(self, _button: object) -> None:
        if chosen := list(self["rows"]):
            self.lab.clear(chosen)
            self._after_change(chosen[0])

    def _after_change(self, last: str) -> None:
        with self.holding():
            self._list_rows()
            self._select_next(last)
            self.controls["effect"].value, self.controls["outcome"].value = "", None
        self._message = ""
        self.refresh()


def _filter(label: str, names: list[str]) -> widgets.Dropdown:
    options = [("any", _ANY)] + [(name, name) for name in names]
    return choice(label, options, label_width="initial", width="240px", margin="2px 16px 2px 2px")


@lru_cache(maxsize=8)
def _schematic(system: System, parts: frozenset[str]) -> str:
    return as_html(system.draw(parts))
