"""What follows each cell that a student runs: a hint, and no stale value left by a failure."""

import ast
import re
import sys
import traceback
from collections.abc import Iterator
from functools import cache
from html import escape
from typing import Any

from aerorel.answers import python_hints, records
from aerorel.errors import short_traceback
from aerorel.render.palette import ORANGE

HINT = "Hint: "  # how a hint's plain text begins, which is how it is found in a saved notebook
_SCOPES = ast.Lambda | ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp


def watch() -> None:
    """Look after this notebook's cells from now on. Outside a notebook, do nothing."""
    if records.in_notebook():
        _watcher(sys.modules["IPython"].get_ipython())


@cache
def _watcher(shell: Any) -> "Watcher":
    watcher = Watcher(shell)
    shell.events.register("post_run_cell", watcher.after_cell)
    shell.set_custom_exc((NameError, TypeError, KeyboardInterrupt), _show_briefly)
    return watcher


def _show_briefly(shell: Any, kind: Any, error: Any, trace: Any, tb_offset: Any = None) -> None:
    error._render_traceback_ = lambda: short_traceback(error)
    shell.showtraceback((kind, error, trace))
    del error._render_traceback_  # so that %tb shows all of it


class Watcher:
    def __init__(self, shell: Any) -> None:
        self.shell = shell
        self.lost: set[str] = set()  # names that a failed cell was to set

    def after_cell(self, result: Any) -> None:
        if result is None:
            return
        error, names = result.error_before_exec or result.error_in_exec, self.shell.user_ns
        try:
            code = self.shell.transform_cell(result.info.raw_cell)
        except SyntaxError:
            code = result.info.raw_cell
        self.lost -= names.keys()
        hints = python_hints.hints(code, error, names, self.lost)
        if error is not None:
            records.note_change()
            # Run All goes on, and a later answer must not be computed from an earlier value.
            for name in unfinished(code, error):
                names.pop(name, None)
                self.lost.add(name)
        for hint in hints:
            records.publish(HINT + hint, _as_html(hint), None)


def unfinished(code: str, error: BaseException) -> set[str]:
    """The names that a cell sets in the statement where it failed, or after it."""
    try:
        statements = ast.parse(code).body
    except (SyntaxError, ValueError, RecursionError):
        targets = re.findall(r"(?m)^ ?(\w[\w, ]*?) *[-+*/]?=(?!=)", python_hints.bare(code))
        return {name for target in targets for name in re.findall(r"\w+", target)}
    places = traceback.extract_tb(error.__traceback__)
    line = next((place.lineno or 0 for place in places if place.name == "<module>"), 0)
    return {name for s in statements if (s.end_lineno or 0) >= line for name in _assigned(s)}


def _assigned(statement: ast.AST) -> Iterator[str]:
    waiting = [statement]
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif not isinstance(node, _SCOPES):
            waiting += ast.iter_child_nodes(node)


def _as_html(hint: str) -> str:
    words = re.sub("`([^`]+)`", r"<code>\1</code>", escape(hint))
    return (
        f'<div style="border-left:4px solid {ORANGE};background-color:{ORANGE}1a;'
        f'padding:.45em .8em;line-height:1.5;max-width:52em"><b>{HINT}</b>{words}</div>'
    )
