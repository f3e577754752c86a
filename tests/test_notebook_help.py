"""What a student sees in a real kernel: completions, help, and where an error came from."""

import re

import pytest
from jupyter_client.manager import start_new_kernel


@pytest.fixture(scope="module")
def kernel():
    manager, client = start_new_kernel()
    yield client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def run(kernel, code):
    """The cell's traceback as text, or "" if it has none."""
    reply = kernel.execute(code, reply=True, timeout=120)["content"]
    return plain("\n".join(reply.get("traceback", [])))


def plain(text):
    return re.sub(r"\x1b\[[\d;]*m", "", text)


@pytest.mark.parametrize("jedi", [True, False])
@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        ("aerorel.la", "lab1"),
        ("aerorel.lab1.L", "Lab"),
        ("from aerorel.lab2 import Stu", "Study"),
        ("from aerorel import Ex", "Exercises"),
        ("from aerorel_widgets import Sch", "SchemeExplorer"),
        ("aerorel_widgets.Des", "DesignBench"),
        ("pump.method_m", "method_mtbf"),
    ],
)
def test_tab_completes(kernel, typed, wanted, jedi):
    setup = "import aerorel, aerorel_widgets; pump = aerorel.Element('pump', 0.1)"
    assert run(kernel, f"{setup}; get_ipython().Completer.use_jedi = {jedi}") == ""
    matches = kernel.complete(typed, reply=True, timeout=120)["content"]["matches"]
    assert wanted in [match.rpartition(".")[2] for match in matches]


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("pump.method_mtbf", ["(tau: 'FloatOrArray') -> 'FloatOrArray'", "T in hours"]),
        ("aerorel.lab1.Lab", ["student: Your id", "variant: Your variant's number"]),
        ("aerorel_widgets.SchemeExplorer", ["tau", "hours", "Example:"]),
    ],
)
def test_shift_tab_shows_the_help(kernel, name, shown):
    assert run(kernel, "import aerorel, aerorel_widgets; pump = aerorel.Element('pump', 0.1)") == ""
    text = plain(kernel.inspect(name, reply=True, timeout=120)["content"]["data"]["text/plain"])
    assert [part for part in shown if part not in text] == []


def test_an_input_error_shows_the_students_lines_and_none_of_ours(kernel):
    run(kernel, "from aerorel import Element\ndef make(rate):\n    return Element('A', rate)")
    shown = run(kernel, "good = make(0.1)\nbad = make(\n    -0.1\n)\nlater = 1")
    assert re.sub(r"In\[\d+\]", "In[n]", shown).splitlines() == [
        "Cell In[n], line 2",
        "----> 2 bad = make(",
        "      3     -0.1",
        "      4 )",
        "",
        "Cell In[n], line 3",
        "----> 3     return Element('A', rate)",
        "",
        "InputError: The rate of element 'A' is negative (-0.1): it must be finite, zero or more.",
    ]


def test_so_does_a_mistake_in_notation_under_a_magic(kernel):
    shown = run(kernel, "from aerorel import parse\n%time parse('A & (B')")
    assert "parse('A & (B')" in shown and "never closed" in shown and ".py" not in shown


def test_it_shows_the_students_own_module_too_and_each_line_once(kernel, tmp_path):
    code = "import aerorel\ndef deep(n):\n    return deep(n - 1) if n else aerorel.parse('(')\n"
    (tmp_path / "mine.py").write_text(code, encoding="utf-8")
    assert run(kernel, f"import os; os.chdir({str(tmp_path)!r}); import mine") == ""
    shown = run(kernel, "[mine.deep(n) for n in [5]]")
    assert (shown.count("for n in [5]"), shown.count("mine.py, line 3")) == (1, 1)
