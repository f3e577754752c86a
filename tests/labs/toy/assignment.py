from functools import partial
from itertools import count

from aerorel.answers.assignment import Assignment, KeyEntry, TaskColumn

from . import Q_LAMP, Lab


def _open(edition, task, settings):
    return Lab("", task.get("variant", 2), settings=settings, edition=edition)


class Toy(Assignment):
    name, title = "toy", "Lamps"
    columns = {"variant": TaskColumn("toy_lamps", "number of lamps")}
    folders = ("lamps",)
    editions = {1: partial(_open, 1), 2: partial(_open, 2)}

    def describe(self, task):
        return f"{task.get('variant')} lamps"

    def deal(self, tasks, settings):
        free = ({"variant": n} for n in count(2) if {"variant": n} not in tasks.values())
        return {student: task or next(free) for student, task in tasks.items()}

    def standard_tasks(self, settings):
        return [{"variant": 2}]

    def key(self, task, settings, solutions):
        row = {"lamps": task["variant"], "dark": Q_LAMP ** task["variant"]}
        return KeyEntry(self.describe(task), row, row)


ASSIGNMENT = Toy()
