"""The released commands and flags that the tests of stored files do not reach."""

import json
import re
from importlib import import_module
from pathlib import Path

import pytest
from released.frozen import unpack
from support import aerorel, close, run, table

FLAGS = {
    "start": ["--launch", "--no-launch", "--course"],
    "check": [],
    "book": [],
    "eval": ["--rates", "--tau", "--top", "--json"],
    "draw": ["--output", "-o", "--failed", "--highlight"],
    "assign": ["--output", "-o"],
    "release": [],
    "reveal": [],
    "hide": [],
    "teach": ["--launch", "--no-launch"],
    "key": ["--roster"],
    "grade": ["--output", "-o", "--roster"],
    "sync": [],
}
TREE = """<opsa-mef><define-fault-tree name="tree">
<define-gate name="any"><or><event name="A"/><event name="B"/></or></define-gate>
<define-gate name="both"><and><event name="A"/><event name="B"/></and></define-gate>
<define-basic-event name="A"><float value="0.5"/></define-basic-event>
<define-basic-event name="B">
<exponential><float value="0.1"/><system-mission-time/></exponential>
</define-basic-event>
</define-fault-tree></opsa-mef>"""


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_still_offers_its_flags(command):
    text = re.sub(r"\x1b\[[\d;]*m", "", run(command, "-h"))  # some terminals get colours
    offered = re.findall(r"(?<![\w-])--?[a-z][a-z-]*", text)
    assert {"--help", "-h", *FLAGS[command]} <= set(offered)


def test_eval_gives_the_seven_measures_by_their_names():
    Path("rates.csv").write_text("name,rate\nK,1e-4\nO1,2e-4\nO2,2e-4\nZ,0", encoding="utf-8")
    options = ["--rates", "rates.csv", "--tau", "2"]
    frozen = {
        "method_rate": 1.0008e-4,
        "method_reliability": 0.99979984,
        "method_mtbf": 9992.006395,
        "reliability": 0.9997998601,
        "unreliability": 2.00139905e-4,
        "mtbf": 9992.0095,
        "mttf": 4666.666667,
    }
    found = json.loads(run("eval", "K & (O1 | O2)", *options, "--json"))
    assert {name: found[name] for name in frozen} == close(frozen, rel=1e-6)
    assert json.loads(run("eval", "Z", *options, "--json"))["mttf"] is None
    assert "0.9997998" in run("eval", "K & (O1 | O2)", *options)


def test_eval_reads_a_fault_tree():
    Path("tree.xml").write_text(TREE, encoding="utf-8")
    found = json.loads(run("eval", "tree.xml", "--top", "both", "--tau", "10", "--json"))
    assert found["unreliability"] == close(0.31606027941427883)


@pytest.mark.parametrize(("ending", "mark"), [("svg", b"<svg"), ("png", b"PNG"), ("pdf", b"PDF")])
def test_draw_writes_each_kind_of_file(ending, mark):
    options = ["--failed", "O1", "--failed", "K", "--highlight", "O2"]
    run("draw", "K & (O1 | O2)", "--output", f"fire.{ending}", *options)
    assert mark in Path(f"fire.{ending}").read_bytes()[:400]


def test_key_answers_the_tasks_on_a_released_sheet(tmp_path):
    unpack("class.zip", tmp_path)
    header, *rows = Path("sheet.csv").read_text(encoding="utf-8").splitlines()
    Path("one.csv").write_text(f"{header}\n{rows[5]}", encoding="utf-8")
    run("key", "key", "--roster", "one.csv")
    first, second = (
        next(row for row in table(Path(f"key/key-{lab}.csv")) if row["students"] == "s1046")
        for lab in ("lab1", "lab2")
    )
    assert (first["variant"], first["method_rate"]) == ("1", "0.193")
    assert (second["system"], second["tau"]) == ("10", "2.5")
    assert Path("key/key.html").is_file() and Path("key/key.xlsx").is_file()


def test_teach_copies_the_masters():
    run("teach", "teaching", "--no-launch")
    assert Path("teaching/solutions/lab1.ipynb").is_file()


def test_flags_alone_mean_start_and_unknown_ones_are_left_for_jupyterlab():
    done = aerorel("--no-launch", "workspace", "--no-browser")
    assert done.returncode == 0, done.stderr
    assert Path("workspace/labs/lab1.ipynb").is_file()


def test_check_tells_a_script_by_its_exit_status(tmp_path):
    unpack("class.zip", tmp_path)
    complete, incomplete = (aerorel("check", f"handed-in/s{n}-lab1.ipynb") for n in (1063, 1056))
    assert (complete.returncode, incomplete.returncode, incomplete.stderr) == (0, 1, "")


def test_the_version_is_printed():
    assert re.fullmatch(r"aerorel \d\S*\n", aerorel("--version").stdout)


def test_the_module_that_a_hub_starts_is_where_its_configuration_says():
    assert callable(import_module("aerorel.classroom.hub").main)
