"""Reading the recorded answers out of a saved notebook, as data. Nothing in it is ever run."""

import json
import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from aerorel.answers import records
from aerorel.answers.cells import HINT
from aerorel.base.files import decode
from aerorel.base.formatting import listing
from aerorel.errors import InputError

_MASTER = "master"  # the student's id in a solved master
_DECLARED = re.compile(r"""\bstudent\s*=\s*\\?["']([^"'\\\n]{1,80})\\?["']""")
_SETTING = re.compile(r"(?m)^(\w{1,40}) *= *([^\s#]*)")
_OPENING = re.compile(r"\b(\w{1,40})\.\w{0,20}Lab\(")


@dataclass(frozen=True)
class Finding:
    """Something amiss with a submission: a fixed name for it, and the particulars."""

    status: str
    detail: str


NEWER = Finding("newer format", "A later aerorel recorded these answers. Update this one.")


@dataclass(frozen=True)
class Record:
    question: str
    answer: Any
    identity: Mapping[str, Any]  # the lab, the student, and which task was set
    edition: int
    time: str
    cell: int
    edited: bool  # the cell's code is no longer what gave this answer


@dataclass(frozen=True)
class Failure:
    """A cell that stopped with an error."""

    source: str
    count: int | None  # the number in brackets beside it
    error: str  # Python's name for it
    message: str
    hint: str


@dataclass
class SavedLab:
    lab: str = ""
    student: str = ""
    records: list[Record] = field(default_factory=list)
    idle_code: list[str] = field(default_factory=list)  # cells that should hold a record and do not
    failures: list[Failure] = field(default_factory=list)
    fault: Finding | None = None  # why there is nothing to read

    @property
    def time(self) -> str:
        return max((record.time for record in self.records), default="")

    @property
    def edition(self) -> int:
        """The edition of the lab that most of the answers were given to."""
        return Counter(record.edition for record in self.records).most_common(1)[0][0]

    def latest(self) -> dict[str, Record]:
        """The record that counts for each question: the last one given, a blank only if all are."""
        ranked = sorted(self.records, key=lambda r: (r.answer is not None, r.time, r.cell))
        return {record.question: record for record in ranked}

    def identity(self) -> Mapping[str, Any]:
        """Who and what the notebook was set to when an answer was last given."""
        return max(self.latest().values(), key=lambda r: (r.answer is not None, r.time)).identity

    def findings(
        self, questions: Sequence[str], titles: Mapping[str, str] | None = None
    ) -> Iterator[Finding]:
        """What has happened to the cells, given the lab's questions in their order.

        A student knows the questions by their `titles`.
        """
        latest = {name: record for name, record in self.latest().items() if name in questions}
        absent = [name for name in questions if name not in latest]
        # A cell that names no question may be the panel that records one.
        unnamed = any(not named(code, questions) for code in self.idle_code)
        present = {name for code in self.idle_code for name in named(code, questions)}
        failed = [n for f in self.failures for n in named(f.source, questions) if n in absent]
        not_run = [n for n in absent if n not in failed and (n in present or unnamed)]
        deleted = [name for name in absent if name not in failed + not_run]
        cells = Counter(name for name, _ in {(r.question, r.cell) for r in self.records})
        order = [latest[name].cell for name in questions if name in latest]
        students = {str(r.identity.get("student") or "") for r in self.records} - {""}
        for status, names, detail in [
            ("cleared outputs", not_run, "No saved output, so no answer, for {}."),
            ("cell error", failed, "The cell for {} stopped with an error."),
            ("deleted cells", deleted, "No cell answers {}."),
            ("copied cells", [n for n in latest if cells[n] > 1], "The last answer counts for {}."),
            (
                "edited after run",
                [name for name in latest if latest[name].edited],
                "The answer from before the edit counts for {}.",
            ),
            (
                "mixed ids",
                sorted(students) if len(students) > 1 else [],
                "Answers were given as {}.",
            ),
        ]:
            if names := [(titles or {}).get(name, name) for name in names]:
                shown = [*names[:5], f"{len(names) - 5} more"] if len(names) > 6 else names
                yield Finding(status, detail.format(listing(shown)))
        if order != sorted(order):
            yield Finding("reordered cells", "The answers are out of order. All of them count.")
        if all(record.answer is None for record in latest.values()):
            yield Finding("nothing answered", "Every answer is blank.")


def named(code: str, questions: Sequence[str]) -> list[str]:
    """The questions that a cell's code answers."""
    return [name for name in re.findall(r"""answer\(\s*["'](\w+)""", code) if name in questions]


def read_saved(data: bytes, name: str, labs: Collection[str]) -> SavedLab:
    """Whatever the bytes hold of the named labs. What cannot be read comes back with a `fault`."""
    if not data.strip():
        return SavedLab(fault=Finding("empty file", "The file holds nothing."))
    try:
        cells = json.loads(decode(data, name))["cells"]
        return _from_cells([cell for cell in cells if cell["cell_type"] == "code"], labs)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        scraps = data[:1_000_000].decode("utf-8", "replace")
        fault = Finding("corrupt file", "The file is damaged, or is not a notebook.")
        return SavedLab(_opened_lab(scraps, labs), _first(_DECLARED, scraps), fault=fault)


def _from_cells(cells: Sequence[Any], labs: Collection[str]) -> SavedLab:
    sources = ["".join(cell.get("source", "")) for cell in cells]
    code = "\n".join(sources)
    saved = SavedLab(_opened_lab(code, labs), _first(_DECLARED, code))
    for index, (cell, source) in enumerate(zip(cells, sources, strict=True)):
        outputs = cell.get("outputs") or []
        try:
            found = [r for r in _records(outputs, index, source) if r.identity["lab"] in labs]
        except InputError:
            saved.fault = NEWER
            return saved
        saved.records += found
        failed = _failure(cell, source, outputs)
        if failed:
            saved.failures.append(failed)
        answering = ".answer(" in source or ((failed or not outputs) and "(lab)" in source)
        if answering and not found:
            saved.idle_code.append(source)
    if saved.records:
        saved.lab = Counter(r.identity["lab"] for r in saved.records).most_common(1)[0][0]
        saved.records = [record for record in saved.records if record.identity["lab"] == saved.lab]
        saved.student = str(saved.identity().get("student") or saved.student)[:200]
        if saved.student == _MASTER:
            return SavedLab(fault=Finding("not a lab", "This is the revealed solution."))
    elif saved.lab and (empty := _left_empty(sources)):
        detail = f"Nothing was recorded, because the lab was opened with no {listing(empty, 'or')}."
        saved.fault = Finding("no task", detail)
    elif saved.lab and saved.failures:
        saved.fault = Finding("cell error", "A cell stopped with an error before any answer.")
    elif saved.lab:
        saved.fault = Finding("cleared outputs", "The notebook was saved with no answer's output.")
    else:
        saved.fault = Finding("not a lab", "This notebook is not one of the labs.")
    return saved


def _left_empty(sources: Sequence[str]) -> list[str]:
    """What the cell that opens the lab still asks for."""
    opening = next(source for source in sources if _OPENING.search(source))
    return [name for name, value in dict(_SETTING.findall(opening)).items() if value == "..."][:5]


def _failure(cell: Any, source: str, outputs: Sequence[Any]) -> Failure | None:
    error = next((output for output in outputs if output.get("output_type") == "error"), None)
    if error is None:
        return None
    texts = ("".join((output.get("data") or {}).get("text/plain", "")) for output in outputs)
    hint = next((text.removeprefix(HINT) for text in texts if text.startswith(HINT)), "")
    # A syntax error's message ends with the name of a temporary file.
    message = re.sub(r" \(\S+, (line \d+)\)$", r" (\1)", str(error.get("evalue", ""))[:300])
    count = cell.get("execution_count")
    name = str(error.get("ename", ""))[:80]
    return Failure(source, count if type(count) is int else None, name, message, hint[:300])


def _records(outputs: Sequence[Any], cell: int, source: str) -> Iterator[Record]:
    for output in outputs:
        record = (output.get("data") or {}).get(records.MIME)
        if not isinstance(record, dict) or type(record.get("format")) is not int:
            continue
        if record["format"] > records.FORMAT:
            raise InputError(NEWER.detail)
        edition = record.get("edition", 1)  # the first edition's records need not name it
        kinds = type(record.get("lab")), type(record.get("question")), type(edition)
        if kinds == (str, str, int):
            notes = (output.get("metadata") or {}).get(records.MIME) or {}
            identity = {
                key: value
                for key, value in record.items()
                if key not in ("format", "edition", "question", "answer", "verdict")
            }
            now = records.fingerprint(source)
            edited = notes.get("source", now) != now
            time = str(notes.get("time", ""))
            question, answer = record["question"], record.get("answer")
            yield Record(question, answer, identity, edition, time, cell, edited)


def _opened_lab(code: str, labs: Collection[str]) -> str:
    return next((name for name in _OPENING.findall(code) if name in labs), "")


def _first(pattern: re.Pattern[str], text: str) -> str:
    found = pattern.search(text)
    return found[1].strip() if found else ""
