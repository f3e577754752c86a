"""Commands for an instructor."""

import os
import sys
from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from aerorel.base.files import write_whole
from aerorel.classroom import home
from aerorel.cli.studying import PASS_FLAGS, LabArguments, Launch
from aerorel.errors import InputError
from aerorel.settings import Settings

app = typer.Typer()
_PANEL = "For instructors"

Release = Annotated[Path, typer.Argument(metavar="DIR", help="A folder, or a .zip file.")]
Name = Annotated[str, typer.Argument(help="A lab's name, or a chapter's number or name.")]
Sheet = Annotated[Path | None, typer.Option("--roster", help="The sheet that `assign` wrote.")]


def _settings(root: Path) -> Settings:
    """Checked first: a mistake in them is the instructor's, and must not pass as a student's."""
    from aerorel import labs

    settings = Settings.nearest(fallback=root)
    labs.check(settings)
    return settings


@app.command(rich_help_panel=_PANEL)
def assign(
    roster: Annotated[Path, typer.Argument(help="The class list: CSV, TSV or XLSX.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The sheet to write or add to.")],
) -> None:
    """Give each student a task of their own in every lab."""
    from aerorel.classroom import roster as rosters

    if output.resolve() == roster.resolve():
        raise InputError("The sheet would replace the class list. Give -o another name.")
    listed = rosters.read_roster(roster)
    earlier = rosters.read_sheet(output) if output.exists() else rosters.Roster([])
    settings = _settings(home.fullest_home())
    students = rosters.assign(listed, earlier, settings)
    rosters.write_sheet(output, students)
    print(f"Wrote {output}: {len(students)} students, {len(students) - len(earlier.students)} new.")
    if gone := [student.id for student in students if not listed.find(student.id)]:
        print(f"No longer on the class list, but kept on the sheet: {', '.join(gone)}.")
    for caution in rosters.cautions(students, settings):
        print(caution)
    print("For a late student, run this again with the same -o: nobody else's tasks will change.")


@app.command(rich_help_panel=_PANEL)
def release(target: Release) -> None:
    """Write what students get, with no solution in it."""
    from aerorel.classroom import release as releases

    root = home.instructor_home()
    changes = releases.release(root, target, _settings(root))
    shown = ", ".join(sorted(releases.revealed(target))) or "none"
    print(*changes.report(), f"Release: {target}. Solutions revealed: {shown}.", sep="\n")


@app.command(rich_help_panel=_PANEL)
def reveal(name: Name, target: Release) -> None:
    """Add one lab's or chapter's solutions to a release."""
    from aerorel.classroom import release as releases

    changes = releases.reveal(home.instructor_home(), name, target)
    print("\n".join(changes.report()) or "They are revealed already.")


@app.command(rich_help_panel=_PANEL)
def hide(name: Name, target: Release) -> None:
    """Withdraw one lab's or chapter's solutions from a release."""
    from aerorel.classroom import release as releases

    changes = releases.hide(home.instructor_home(), name, target)
    print("\n".join(changes.report()) or "They are hidden already.")


@app.command(rich_help_panel=_PANEL, context_settings=PASS_FLAGS)
def teach(arguments: LabArguments = None, launch: Launch = True) -> None:
    """Open the masters in JupyterLab, with each solution folded away until you click it."""
    from aerorel import labs
    from aerorel.classroom import workspace
    from aerorel.classroom.launch import folder_and_flags, open_lab
    from aerorel.classroom.teaching import teaching_files

    root = home.instructor_home()
    folder, flags = folder_and_flags(arguments or [])
    folder = folder or root / "teaching"
    changes = workspace.update(folder, root, teaching_files(root))
    print(f"Teaching copy: {folder.resolve()}", *changes.report(), sep="\n", flush=True)
    if launch:
        open_lab(folder, flags, first=f"solutions/{next(iter(labs.registry()))}.ipynb")


@app.command(rich_help_panel=_PANEL)
def key(folder: Annotated[Path, typer.Argument(metavar="DIR")], roster: Sheet = None) -> None:
    """Write the answers to every assigned task, as a page to print and as tables."""
    from aerorel.classroom.answer_key import write_key
    from aerorel.classroom.roster import read_roster

    if any(
        (place / home.RELEASE_MANIFEST).exists() for place in (folder, *folder.resolve().parents)
    ):
        raise InputError(f"{folder} is in a release, where students would find the key.")
    root = home.instructor_home()
    students = read_roster(roster).students if roster else []
    page = write_key(folder, students, _settings(root), root / "solutions")
    print(f"Open {page}")
    if not roster:
        print("It covers each lab's standard tasks. For a class, add --roster SHEET.")


@app.command(rich_help_panel=_PANEL)
def grade(
    source: Annotated[Path, typer.Argument(metavar="DIR", help="A folder, or an LMS zip.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The gradebook, FILE.csv.")],
    roster: Sheet = None,
) -> None:
    """Grade saved notebooks without running them: a gradebook, feedback and a class page."""
    from rich.console import Console
    from rich.progress import track

    from aerorel.classroom.grading import batch, inbox
    from aerorel.classroom.grading.gradebook import Gradebook
    from aerorel.classroom.roster import read_roster

    book, listed = Gradebook(output), read_roster(roster) if roster else None
    uploads = track(inbox.uploads(source, book.owns), "Grading", console=Console(stderr=True))
    root = home.fullest_home()
    results = batch.grade(uploads, listed, _settings(root), root / "solutions")
    notes = book.write(results)
    statuses = Counter(status for result in results for status in result.status.split("; "))
    print(", ".join(f"{status}: {count}" for status, count in statuses.most_common()))
    print(f"Gradebook: {book.csv}\nClass page: {book.class_page}\nFeedback: {book.feedback}")
    if unmarked := sum(result.unmarked for result in results):
        print(f"Enter marks for {unmarked} written answers in {book.marks}, and grade again.")
    if not listed or not any(student.tasks for student in listed.students):
        notes.append("With no assignment sheet, each notebook is graded on the task that it names.")
    for note in notes:
        print(note, file=sys.stderr)


@app.command(rich_help_panel=_PANEL)
def sync(
    notebooks: Annotated[
        list[Path] | None, typer.Argument(help="Run and save these first.")
    ] = None,
) -> None:
    """After editing the course: regenerate labs/ and the sealed keys from solutions/."""
    import nbformat

    from aerorel.classroom import masters
    from aerorel.classroom.notebooks import executed

    root = home.instructor_home()

    def regenerate() -> None:
        for path, text in masters.generated(root).items():
            if not path.exists() or path.read_text(encoding="utf-8") != text:
                write_whole(path, text)
                print(f"Wrote {path.relative_to(root)}")

    regenerate()
    # The notebooks must check their answers against these keys, and not an installed copy's.
    code = [root / "src", root / "widgets", os.environ.get("PYTHONPATH")]
    os.environ["PYTHONPATH"] = os.pathsep.join(str(folder) for folder in code if folder)
    for path in notebooks or []:
        write_whole(path, nbformat.writes(executed(path)) + "\n")
        print(f"Ran {path}")
    regenerate()
