"""The examples in the released docs, and the code of the released notebooks, still run."""

import doctest

import pytest
from released.frozen import load, unpack

from aerorel import number, percent, probability

EXAMPLES, NOTEBOOKS = load("examples.json"), load("notebooks.json")


@pytest.mark.parametrize("page", EXAMPLES)
def test_a_page_of_the_docs_gives_what_it_showed(page):
    test = doctest.DocTestParser().get_doctest("\n".join(EXAMPLES[page]), {}, page, page, 0)
    # An error is held by its class. Its wording and its home module may change.
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.IGNORE_EXCEPTION_DETAIL)
    report = []
    failed, attempted = runner.run(test, out=report.append)
    assert attempted and not failed, "".join(report)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_runs_and_gives_the_numbers_in_its_prose(name, tmp_path):
    unpack("references.zip", tmp_path)  # Lab 2's master reads them from the folder beside it
    names, changed = {"__name__": "__main__"}, []
    for place, cell in enumerate(NOTEBOOKS[name]):
        if "code" in cell:
            exec(compile(cell["code"], f"{name}, entry {place}", "exec"), names)
            continue
        scope = {"number": number, "percent": percent, "probability": probability, **names}
        value = eval(cell["prose"], scope)
        shown = number(value) if isinstance(value, float) else str(value)
        if shown != cell["shows"]:
            changed.append((cell["prose"], cell["shows"], shown))
    assert changed == []
