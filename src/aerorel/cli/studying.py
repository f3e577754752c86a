"""Commands for a student."""

from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer()

LabArguments = Annotated[list[str] | None, typer.Argument(metavar="[DIR] [JUPYTERLAB FLAGS]")]
Launch = Annotated[bool, typer.Option(help="Open JupyterLab after copying.")]
PASS_FLAGS = {"ignore_unknown_options": True}


@app.command(context_settings=PASS_FLAGS)
def start(
    arguments: LabArguments = None,
    launch: Launch = True,
    course: Annotated[Path | None, typer.Option(help="Copy from this release's folder.")] = None,
) -> None:
    """Copy the course into a workspace, never over your work, and open JupyterLab."""
    from aerorel.classroom import home, workspace
    from aerorel.classroom.launch import folder_and_flags, open_lab

    folder, flags = folder_and_flags(arguments or [])
    folder = folder or home.default_workspace()
    changes = workspace.update(folder, course or home.home())
    print(f"Workspace: {folder.resolve()}", *changes.report(), sep="\n", flush=True)
    if launch:
        open_lab(folder, flags)


@app.command()
def check(notebook: Path) -> None:
    """Check that a saved lab notebook is complete, before handing it in."""
    from aerorel.classroom.grading import hand_in

    complete, lines = hand_in.check(notebook)
    print(*lines, sep="\n")
    raise typer.Exit(0 if complete else 1)


@app.command()
def report(
    notebook: Path,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="In place of NAME-report.html."),
    ] = None,
) -> None:
    """Write a saved lab's task and your answers as one page to print, with no code."""
    from aerorel.classroom.report import write_report

    path, remarks = write_report(notebook, output)
    print(f"Wrote {path}. Open it in a browser to print it.", *remarks, sep="\n")


@app.command()
def book(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Run the chapters and build the textbook as a website that needs no network."""
    from aerorel.classroom.book import build

    print(f"Open {build(folder)}")
