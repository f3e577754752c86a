"""Whose a file is: by the id in the notebook, with the file's name as a check and a fallback."""

import re

from aerorel.answers.saved import Finding
from aerorel.classroom.roster import Roster, Student

MIXED = "mixed ids"


class Owners:
    def __init__(self, roster: Roster | None) -> None:
        self._roster = roster
        students = roster.students if roster else []
        self._ids = [(_words(s.id), s) for s in students if len(s.id) > 1]
        self._names = [(form, s) for s in students for form in _name_forms(s.name)]

    def of(self, path: str, typed: str) -> tuple[Student, list[Finding]]:
        inside = Student(typed) if typed else None
        if self._roster:
            inside = self._roster.find(typed)
        by_id, by_name = _found(self._ids, path), _found(self._names, path)
        if inside and inside in by_id + by_name:
            return inside, []
        # An LMS puts numbers of its own into a path, and one may happen to be somebody's id.
        sure = [student for student in by_id if not student.id.isdecimal()] or by_name
        named = sure if inside else sure or by_id
        if len(named) == 1:
            detail = f"The file is named for {named[0].id}, and the notebook says {typed}."
            return named[0], [Finding(MIXED, detail)] if typed else []
        if inside:
            others = [f"The file's name suggests {student.id}." for student in named or by_id]
            return inside, [Finding(MIXED, detail) for detail in others]
        if typed:
            return Student(typed), [Finding("unknown student", f"{typed} is not on the roster.")]
        return Student(""), [Finding("no id", "No student id was entered.")]


def _found(forms: list[tuple[str, Student]], path: str) -> list[Student]:
    """Those who stand in the path as whole words. Of s1 and s1-2, the longer is meant."""
    words = _words(path)
    hits = {form: student for form, student in forms if form in words}
    longest = [form for form in hits if not any(form != other and form in other for other in hits)]
    return list(dict.fromkeys(s for form, s in forms if form in longest))


def _name_forms(name: str) -> set[str]:
    """Moodle writes "First Last" into a path, and Canvas "lastfirst"."""
    parts = _words(name).split()
    orders = [parts[turn:] + parts[:turn] for turn in range(len(parts))] if len(parts) > 1 else []
    return {f" {between.join(order)} " for order in orders for between in (" ", "")}


def _words(text: str) -> str:
    words = re.findall(r"[^\W_]+", text.casefold())
    return f" {' '.join(words)} "
