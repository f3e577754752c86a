"""The table and the design, as the first edition's panels keep and show them."""

from contextlib import suppress

from aerorel.answers.paper import Paper
from aerorel.base.formatting import text_html
from aerorel.errors import InputError
from aerorel.lab2 import table
from aerorel.lab2.first_edition.design import Design, read_design
from aerorel.lab2.first_edition.questions import Judge
from aerorel.lab2.panel_work import PanelWork, entries


class TableAndDesign(PanelWork):
    def __init__(self, student: str, paper: Paper, judge: Judge) -> None:
        super().__init__(student, paper, judge.system)
        self.judge = judge

    def rows(self) -> table.Rows:
        """The table, less any row that no longer fits: the system's file may have changed."""
        rows: dict[str, table.Entry] = {}
        for name, entry in entries(self.paper.answers.get("table")):
            with suppress(InputError):
                rows |= table.read_rows(self.system, {name: entry})
        return {name: rows[name] for name in self.system.failures if name in rows}

    def design(self) -> Design:
        """The design, less any count that no longer fits."""
        design = Design()
        for way, counts in entries(self.paper.answers.get("design")):
            for name, count in entries(counts):
                with suppress(InputError):
                    read_design(self.system, {way: {name: count}})
                    design = design.changed(way, name, count)
        return read_design(self.system, design)

    def tidy(self, question: str) -> object:
        answer = self.paper.answers.get(question)
        if question == "table":
            return table.as_answer(self.rows()) or answer
        return self.design().as_answer() if answer else self.untouched_design({})

    def still(self, question: str) -> str:
        if question == "table":
            return table.summary(self.system, self.rows())._repr_html_()
        try:
            return self.judge.study(self.paper.answers).assess(self.design())._repr_html_()
        except InputError:
            return f"<p>{text_html(f'Design: {self.design()!r}.')}</p>"
