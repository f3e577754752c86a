"""Hints on Python's own errors, and what a failed cell leaves behind, in a real IPython."""

import json

import pytest
from IPython.core.interactiveshell import InteractiveShell
from support import ROOT
from traitlets.config import Config

from aerorel import Exercises
from aerorel.answers import cells, records
from aerorel.answers.python_hints import hints


@pytest.fixture
def shell(monkeypatch):
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shell.user_ns["lab"] = Exercises("05-rates")
    shell.told = []
    monkeypatch.setattr(records, "publish", lambda text, *_: shell.told.append(text))
    monkeypatch.setattr(records, "in_notebook", lambda: True)
    cells.watch()
    yield shell
    shell.cleanup()
    InteractiveShell.clear_instance()


def told(shell, code):
    shell.told.clear()
    shell.run_cell(code, store_history=True)
    return " ".join(text for text in shell.told if text.startswith(cells.HINT))


SLIPS = {
    "not a power": ["2^2*0.05", "3.6*10^-6", "2^2", "10^-6", "0.5^2", "2^(1+1)"],
    "with a point": [
        "0,014",
        "0,01444",
        "3,6e-6",
        "69,25",
        "1/0,5",
        "2*(1-0,5)",
        "0,5*0,25",
        "abs(-0,5)",
    ],
    'in quotes: `"': ["yes", "b", "б", "impossible"],
    "is a scheme": ["(2|3|4)&(1|5&6)", "(1a&2a|1b&2b)&3", "A & (B | C)", "3.open | v.open"],
    "a sentence, put": ["yes, it can", "It cannot be done."],
    "straight quotes": ["“yes”", "‘b’", "«да»", "“1 & 2”", '"yes”'],
    "a unit": ["69.3 h", "97.11 %", "0.01444 1/h", "69 ч", "69h"],
    "Python's signs": ["3.6·10⁻⁶", "2 × 3", "1 − 0.5", "2²"],
    "Cyrillic": ["3.6е-6"],
    "Delete the": ["...0.5", "... 0.5", "0.5 ..."],
    "between the two": ['""yes""', '""b'],
    "a product": ["2(3 + 4)", "2tau"],
    "formula in quotes": ["tau*l1*l2", "tau^2*l2*l3"],
    "never closed": ['"yes'],
    "do not pair": ["(1 + 2", "1 + 2)"],
    "still `...`": ["1 / ..."],
    "with text": ['1 / "0.5"'],
    "from math": ["exp(-1)"],
    "import numpy": ["np.exp(-1)"],
    "Python's own": ["lambda*2"],
    "quotes in it goes": ['"A & ("left lost" | "x")"'],
    "or as arithmetic": ["tau^2 l2 l3", "∞", "≈69", "1/0.01444 = 69.25"],
    "no spaces": ["12 000"],
    "backslash": [r'"\underline"'],
}


@pytest.mark.filterwarnings("ignore::SyntaxWarning")
@pytest.mark.parametrize(
    ("typed", "hint"), [(typed, hint) for hint, slips in SLIPS.items() for typed in slips]
)
def test_a_slip_gets_its_hint_and_no_other(shell, typed, hint):
    said = told(shell, f"x = {typed}  # λ_C, per hour\nlab.answer(1, x)")
    assert hint in said and said.count(cells.HINT) == 1


@pytest.mark.parametrize(
    "typed",
    ["yes", "0,014", "2^2*0.05", "2^2", "“yes”", "69.3 h", "(2|3|4)&(1|5&6)", "yes, it can"],
)
def test_a_chapter_has_the_answer_in_the_call(shell, typed):
    (hint,) = (hint for hint, slips in SLIPS.items() if typed in slips)
    assert hint in told(shell, f"lab.answer(1, {typed})")


@pytest.mark.parametrize(
    "code",
    [
        'x = "tau^2 * l1, 0,5 “h”"  # 2^2',
        "x = {1} ^ {2}",
        "x = (1,2)",
        "x = 1, 2",
        "x = 1,2,3",
        "a, b = 1,2",
        "x = [1,2] * 2",
        "x = max(1,2) * 3",
        "x = 6 & 3",
        "x = 1 / 0",
        "x = len(5)",
        "for i in range(1,5) print(i)",
        "print(max(1,5) +)",
    ],
)
def test_nothing_is_said_where_nothing_is_known(shell, code):
    assert told(shell, code) == ""


def test_no_cell_of_the_course_gets_a_hint():
    paths = [*ROOT.glob("course/*.ipynb"), *ROOT.glob("solutions/*.ipynb")]
    found = [cell for path in paths for cell in json.loads(path.read_bytes())["cells"]]
    code = ["".join(cell["source"]) for cell in found if cell["cell_type"] == "code"]
    assert code and [source for source in code if hints(source, None)] == []


@pytest.mark.parametrize(
    "failing",
    [
        "rate = 0,014",
        "rate = 1 / 0",
        "oops\nrate = 3",
        "rate, other = 1 +, 2",
        "\n\nrate = 0\nwhile True:\n    rate += 1\n    raise KeyboardInterrupt",
    ],
)
def test_a_failed_cell_leaves_no_stale_value(shell, failing):
    told(shell, "rate = 2")
    told(shell, failing)
    assert "the cell that sets it stopped" in told(shell, "mtbf = 1 / rate")
    assert "mtbf" not in shell.user_ns
    assert told(shell, "rate = 4") + told(shell, "mtbf = 1 / rate") == ""


@pytest.mark.parametrize(
    "failing",
    [
        "rate = 2\nx = 1 / 0",
        "x = [rate / 0 for rate in [1]]",
        'x = """\nrate = 5\n""" +',
        "x = dict(\n    rate=5,\n) +",
    ],
)
def test_a_failed_cell_takes_nothing_else(shell, failing):
    told(shell, "rate = 2")
    told(shell, failing)
    assert shell.user_ns["rate"] == 2


def test_the_traceback_has_only_the_students_lines(shell, capsys):
    told(shell, "import statistics\nstatistics.mean(['a'])")
    shown = capsys.readouterr().out
    assert "TypeError" in shown and "statistics.py" not in shown
