"""Saved notebooks as students would hand them in, made without the cost of running them."""

import copy
import json
from functools import cache

from support import ROOT

from aerorel import lab1, lab2
from aerorel.answers.records import MIME, as_data, fingerprint
from aerorel.lab2.reference import model_answers


@cache
def _master(lab):
    return json.loads((ROOT / f"solutions/{lab}.ipynb").read_text(encoding="utf-8"))


def recorded(notebook):
    """Each recorded answer's cell and output, by question."""
    return {
        output["data"][MIME]["question"]: (cell, output)
        for cell in notebook["cells"]
        for output in cell.get("outputs", [])
        if MIME in output.get("data", {})
    }


def _notebook(lab, answers, time):
    notebook = copy.deepcopy(_master(lab.paper.identity["lab"]))
    for cell in notebook["cells"]:
        cell["source"] = "".join(cell["source"]).replace('"master"', f'"{lab.student}"')
    for question, (cell, output) in recorded(notebook).items():
        output["data"][MIME].update(lab.paper.identity)
        output["metadata"][MIME] = {"time": time, "source": fingerprint(cell["source"])}
        if question in answers:
            output["data"][MIME]["answer"] = as_data(answers[question])
    return notebook


def lab1_answers(lab):
    """The right answers about the variant's own scheme."""
    scheme, tau = lab.scheme, lab.tau
    perfect, mtbf = scheme.with_rates({"1": 0}), scheme.method_mtbf(tau)
    can_double = perfect.method_mtbf(tau) > 2 * mtbf
    new_rate = scheme.required_rate("1", tau, method_mtbf=2 * mtbf).rate
    terms = [f"t^{len(cut) - 1} l" + " l".join(cut) for cut in scheme.cut_sets()]
    weakest = scheme.importance(tau).weakest[0]
    return {
        "scheme": str(scheme),
        "reliability_equation": f"1 - t ({' + '.join(terms)})",
        "equation": " + ".join(terms),
        "method_rate": 1 / mtbf,
        "method_reliability": 1 - tau / mtbf,
        "method_mtbf": mtbf,
        "limit_method_reliability": perfect.method_reliability(tau),
        "limit_method_mtbf": perfect.method_mtbf(tau),
        "can_double": can_double,
        "rate_1_to_double": new_rate if can_double else "impossible",
        "doubled_method_reliability": 1 - tau / mtbf / 2 if can_double else "impossible",
        "element_to_improve": weakest,
        "improved_rate": scheme.required_rate(weakest, tau, method_mtbf=1.25 * mtbf).rate,
    }


def lab1_notebook(student, variant, time="2026-01-01", **changes):
    """All correct, but for `changes`."""
    lab = lab1.Lab(student, variant, edition=2)
    return _notebook(lab, lab1_answers(lab) | changes, time)


def lab2_notebook(student, system, tau=None, supplier=1, time="2026-01-01", **changes):
    lab = lab2.RigLab(student, system, tau=tau, supplier=supplier)
    return _notebook(lab, model_answers(lab, ROOT / "solutions/lab2") | changes, time)


def first_edition_notebook(student, system, tau=None, **changes):
    """Of Lab 2, with a cell for each answer."""
    lab = lab2.Lab(student, system, tau=tau)
    cells = []
    for question, answer in (model_answers(lab, ROOT / "solutions/lab2") | changes).items():
        record = {"format": 1, **lab.paper.identity, "question": question, "answer": answer}
        output = {"output_type": "display_data", "data": {MIME: record}, "metadata": {}}
        cells.append((question, {"cell_type": "code", "source": "", "outputs": [output]}))
    order = list(lab.paper.questions)
    return {"cells": [cell for _, cell in sorted(cells, key=lambda c: order.index(c[0]))]}


def hand_in(folder, name, content):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    return path
