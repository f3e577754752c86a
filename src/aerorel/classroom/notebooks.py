"""Running the course's notebooks and saving them tidily.

A number in the prose is written `<span title="fire.method_mtbf(2)">9992</span>`. Running the
notebook here evaluates the title at that place and puts the result between the tags, so the text
cannot drift from the code. A reader who hovers over the number sees where it comes from.
"""

import copy
import html
import re
from pathlib import Path
from typing import Any

import nbformat

from aerorel.answers import records
from aerorel.base.files import read_text
from aerorel.errors import InputError

METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
COMPUTED = re.compile(r'<span title="(?P<title>[^"]+)">(?P<value>[^<]*)</span>')
# With this tag Run All goes on past a cell's error, even in a Jupyter without the course's kernel.
GO_ON = "raises-exception"
_WIDGET = "application/vnd.jupyter.widget-view+json"
_CHECKED = "nbval-check-output"


def read_notebook(path: Path) -> Any:
    text = read_text(path)
    try:
        return nbformat.reads(text, 4)
    except Exception:  # nbformat has no one error for a file that is not a notebook
        raise InputError(f"{path.name} is not a notebook, or is damaged.") from None


def executed(path: Path) -> Any:
    """The notebook run afresh, with its prose brought up to date and nothing of this machine."""
    from nbclient import NotebookClient
    from nbclient.exceptions import CellExecutionError

    notebook = read_notebook(path)
    probes = {
        index: nbformat.v4.new_code_cell(probe(cell))
        for index, cell in enumerate(notebook.cells)
        if cell.cell_type == "markdown" and COMPUTED.search(cell.source)
    }
    running = copy.copy(notebook)
    running.cells = [probes.get(index, cell) for index, cell in enumerate(notebook.cells)]
    client = NotebookClient(
        running,
        kernel_name="python3",
        force_raise_errors=True,
        record_timing=False,
        shutdown_kernel="immediate",
        store_widget_state=False,
        resources={"metadata": {"path": str(path.parent)}},
        extra_arguments=["--log-level=ERROR"],
    )
    try:
        if any(cell.cell_type == "code" for cell in running.cells):  # plain text needs no kernel
            client.execute()
    except CellExecutionError as error:
        raise InputError(f"{path.name} stops with an error.\n{error}") from None
    for index, ran in probes.items():
        _fill(notebook.cells[index], ran.outputs[0].data["application/json"])
    for count, cell in enumerate((c for c in notebook.cells if c.cell_type == "code"), 1):
        _tidy(cell, count, path.name)
    notebook.metadata = copy.deepcopy(METADATA)
    return notebook


def prose_numbers(namespace: dict[str, Any], titles: list[str]) -> Any:
    """Runs in the notebook's kernel. A title may use number, percent and probability."""
    from IPython.display import JSON

    from aerorel.base.formatting import number, percent, probability

    scope = {"number": number, "percent": percent, "probability": probability, **namespace}
    values = [eval(title, scope) for title in titles]  # the notebook's own code, which is being run
    return JSON([number(value) if isinstance(value, float) else str(value) for value in values])


def probe(cell: Any) -> str:
    """Code that gives the numbers of a Markdown cell."""
    titles = [html.unescape(span["title"]) for span in COMPUTED.finditer(cell.source)]
    module = f"__import__('importlib').import_module({__name__!r})"
    return f"{module}.prose_numbers(globals(), {titles!r})"


def _fill(cell: Any, values: list[str]) -> None:
    left = (html.escape(value, quote=False) for value in values)
    cell.source = COMPUTED.sub(
        lambda m: f'<span title="{m["title"]}">{next(left)}</span>', cell.source
    )


def _tidy(cell: Any, count: int, name: str) -> None:
    cell.execution_count = count
    tags = [tag for tag in cell.metadata.get("tags", []) if tag not in (_CHECKED, GO_ON)]
    if cell.outputs:
        tags.append(_CHECKED)
    cell.metadata = {key: cell.metadata[key] for key in ["jupyter"] if key in cell.metadata}
    if tags:
        cell.metadata["tags"] = tags
    for output in cell.outputs:
        if output.get("name") == "stderr":
            raise InputError(f"{name}, code cell {count} warns: {output.text}")
        if "execution_count" in output:
            output.execution_count = count
        # A saved widget would reopen as an error. Without it, the panel's still picture shows.
        output.get("data", {}).pop(_WIDGET, None)
        output.get("metadata", {}).get(records.MIME, {}).pop("time", None)
