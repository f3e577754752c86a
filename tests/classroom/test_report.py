"""The printed report: the student's own work, as text, and nothing that the lab still hides."""

import base64
import html
import json
import math
import re
import zipfile
from xml.etree import ElementTree

import pytest
from submissions import first_edition_notebook, hand_in, lab1_notebook, lab2_notebook, recorded
from support import ROOT, aerorel, run

from aerorel import InputError, lab1, lab2, number
from aerorel.answers.checks import read_formula
from aerorel.answers.mathml import typeset
from aerorel.answers.records import MIME
from aerorel.base.files import read_toml
from aerorel.classroom.report import write_report

RELEASED = zipfile.ZipFile(ROOT / "tests/released/fixtures/class.zip")
WORDING = read_toml(ROOT / "src/aerorel/lab1/wording.toml")


@pytest.fixture
def report(tmp_path):
    def made(notebook):
        path, _ = write_report(hand_in(tmp_path, "lab.ipynb", notebook))
        return path.read_text(encoding="utf-8")

    return made


def words(markup):
    """What a reader sees."""
    markup = re.sub(r"(?s)<head>.*</head>|</?(sub|span|bdi)>", "", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def entry(page, question):
    return re.search(rf'(?s)id="{question}">(.*?)(<div class="entry|<h2|</body)', page)[1]


def pictures(page):
    return [base64.b64decode(data).decode() for data in re.findall(r'base64,([^"]+)', page)]


def shown(value, digits=4):
    return words(number(value, digits))


@pytest.mark.parametrize("name", [n for n in RELEASED.namelist() if n.endswith(".ipynb")])
def test_a_released_notebook_has_each_of_its_answers_once_and_no_code(report, name):
    notebook = json.loads(RELEASED.read(name))
    page = report(notebook)
    assert sorted(re.findall(r' id="(\w+)"', page)) == sorted(recorded(notebook))
    for question, (_, output) in recorded(notebook).items():
        answer = output["data"][MIME]["answer"]
        if question in ("explanation", "q1", "aircraft", "conclusion") and answer:
            assert " ".join(answer.split()) in words(entry(page, question))
    assert not re.search(r"lab\.answer|import |<script|Other answers|(src|href)=\"(?!data:)", page)


def test_lab_1_has_its_wording_and_what_was_chosen(report):
    notebook = lab1_notebook("s7", 13, q2="A", q17="c", method_mtbf=123.456, can_double=False)
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = "An easier question."
    page = report(notebook)
    assert words(page).startswith("Lab 1, variant 13 Student s7.")
    assert words(entry(page, "q2")) == (
        "2. What does the method need to know about an element?"
        " (a) The physical process that breaks it, such as fatigue or corrosion"
    )
    assert "(c) T = 1 / ω<sub>C</sub>" in entry(page, "q17")
    assert words(entry(page, "method_mtbf")).endswith("in hours 123.456")
    assert words(entry(page, "can_double")).endswith("T? no")
    assert "<math>" in entry(page, "reliability_equation")


def _letters(text):
    """What a question in TeX and the same in plain text have in common."""
    for command, sign in {"lambda": "λ", "tau": "τ", "omega": "ω", "Delta": "Δ"}.items():
        text = text.replace(f"\\{command}", sign)
    text = re.sub(r"\\(dots|cdot|big)|&ensp;", "", text)
    return re.sub(r"[^\w+=/()-]|_", "", text.translate(str.maketrans("²³−", "23-")))


def _prose(path):
    cells = json.loads((ROOT / path).read_text(encoding="utf-8"))["cells"]
    return _letters("".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown"))


def test_the_wording_is_the_notebooks(report):
    prose = _prose("labs/lab1.ipynb")
    assert WORDING["questions"].keys() == lab1.Lab("", 1, edition=2).paper.questions.keys()
    for name, text in WORDING["questions"].items():
        if re.fullmatch(r"q\d+|explanation", name):
            choices = "".join(f"-{k}{v}" for k, v in WORDING["choices"].get(name, {}).items())
            assert _letters(re.sub(r"\D", "", name) + text + choices) in prose, name
    for notebook, path in [
        (lab2_notebook("s", 1), "labs/lab2.ipynb"),
        (first_edition_notebook("s", 1), "src/aerorel/lab2/first_edition/lab2.ipynb"),
    ]:
        page = report(notebook)
        for name in ("aircraft", "conclusion"):
            assert _letters(words(entry(page, name).partition("</p>")[0])) in _prose(path)


def test_student_text_stays_text_and_keeps_its_paragraphs(report):
    first = '<script>alert("x")</script> </p><img src=x onerror=y> &amp; {{ 7 * 7 }}'
    second = r"**Отказ** насоса: $\lambda_1$, λ_C и P_1"
    broken = "This sentence is long enough to have been broken only so that it\nfits its cell."
    text = f"{first}\n\n{second}\n  \n{broken}\n- one\n- two"
    page = report(lab1_notebook("<i>Пётр", 7, q1=text, q9='"<b>" & 2', equation="<u>"))
    paragraphs = map(html.unescape, re.findall(r"(?s)<p>(.*?)</p>", entry(page, "q1")))
    assert list(paragraphs) == [first, second, broken.replace("\n", " ") + "\n- one\n- two"]
    assert not re.search("<(script|i|b|u)>", page + "".join(pictures(page)))
    assert "Student <i>Пётр." in words(page)


def _python(node):
    """MathML read back as a reader would read it."""
    inner = list(map(_python, node))
    if node.tag == "msup":
        return f"{inner[0]}**({inner[1]})"
    if node.tag == "msub":
        return f" {node[0].text}{node[1].text} "
    return "".join(inner) or f" {node.text} ".replace("−", "-").replace("·", "*")


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("λ_C = l1 + tau^2 * l2", 3 + 4 * 5),
        ("τ²·(λ₁ - λ₂)^3", 4 * -8),
        (r"\tau^{l1 - 1} / 2e-1", 4 / 0.2),
        (r"\frac{l1 + l2}{t}^2", 16),
        ("t^-l1^2 - -l2", 2**-9 + 5),
        ("1 - exp(-l1*t)^2", 1 - math.exp(-12)),
        ("2e1^2 + 1/t*l1", 400 + 1.5),
    ],
)
def test_a_typeset_equation_means_what_was_typed(typed, value):
    symbols = ["τ", "λ_1", "λ_2"]
    markup = typeset("λ_C", read_formula(typed, symbols), symbols).html.replace("<wbr>", "")
    left, right = _python(ElementTree.fromstring(f"<p>{markup}</p>")).split("=")
    assert left.strip() == "λC"
    assert eval(right, {"τ": 2, "λ1": 3, "λ2": 5, "exp": math.exp}) == pytest.approx(value)


def test_missing_unreadable_and_outdated_answers_are_marked(report):
    bad = {"equation": "l1 + (", "method_rate": "many", "q2": "h", "q9": "1 &", "q11": 5}
    notebook = lab1_notebook("s", 7, q1="", **bad)
    cells = recorded(notebook)
    cells["q3"][0]["outputs"] = []
    cells["q5"][0]["source"] += "\nq5 = 'more'"
    cells["method_mtbf"][1]["data"][MIME]["variant"] = 8
    page = report(notebook)
    for name, answer in bad.items():
        assert words(entry(page, name)).endswith(f"{answer} This could not be read.")
    assert all(words(entry(page, name)).endswith("Not answered.") for name in ("q1", "q3"))
    assert "edited" in entry(page, "q5")
    assert "given for variant 8" in entry(page, "method_mtbf")
    assert page.count('class="note"') == len(bad) + 4


@pytest.mark.parametrize("junk", [None, -1, 1e308, "<?>", [[]], {"changes": 3}, {"x": {"y": []}}])
def test_no_answer_of_any_shape_stops_the_report(report, junk):
    for make in (lab1_notebook, lab2_notebook, first_edition_notebook):
        notebook = make("s", 9)
        for _, output in recorded(notebook).values():
            output["data"][MIME]["answer"] = junk
        assert 'class="note"' in report(notebook)


def test_lab_1_shows_no_figure_before_it_is_found(report):
    lab = lab1.Lab("s", 13)
    exact = shown(lab.scheme.mtbf(lab.tau))
    assert exact in words(report(lab1_notebook("s", 13)))
    page = report(lab1_notebook("s", 13, scheme="1", method_mtbf=1, q8a="", q8b=""))
    assert exact not in words(page)
    assert shown(lab.scheme.method_mtbf(lab.tau)) not in words(page)
    everything = html.unescape(page + "".join(pictures(page)))
    assert str(lab.scheme) not in everything and "1a &" not in everything


@pytest.mark.parametrize("held", ["true", "false"])
def test_a_right_choice_and_a_wrong_one_look_alike(report, tmp_path, held):
    (tmp_path / "course.toml").write_text(f"hold_verdicts = {held}", encoding="utf-8")
    pages = {
        report(lab1_notebook("s", 13, q2=letter)).replace(f"({letter}) {text}", "")
        for letter, text in WORDING["choices"]["q2"].items()
    }
    assert len(pages) == 1


def test_a_held_conclusion_does_not_show_through_the_exact_table(report, tmp_path):
    (tmp_path / "course.toml").write_text("hold_verdicts = true", encoding="utf-8")
    yes, no = (report(lab1_notebook("s", 13, can_double=word)) for word in ("yes", "no"))
    assert yes.replace("<p>yes</p>", "<p>no</p>") == no


def test_lab_2_has_both_schematics_and_three_schemes(report):
    notebook = lab2_notebook("s", 4, supplier=3)
    page, system = report(notebook), lab2.RigLab("s", 4, supplier=3).system
    changes = recorded(notebook)["design"][1]["data"][MIME]["answer"]["changes"]
    drawn, _, _, improved, _ = pictures(page)
    assert (drawn, improved) == (system.draw().svg, system.redesigned(changes).draw().svg)
    assert all(c.name in words(entry(page, "classes")) for c in system.conditions.values())
    assert set(system.failures) <= set(re.split(",? ", words(entry(page, "table"))))
    assert 'class="note"' not in page


def test_lab_2_keeps_its_figures_until_they_are_found(report):
    notebook = lab2_notebook("s", 4)
    mtbf = shown(recorded(notebook)["mtbf_2"][1]["data"][MIME]["answer"])
    assert mtbf in words(entry(report(notebook), "design"))
    assert mtbf not in words(report(lab2_notebook("s", 4, mtbf_2=1)))


def test_lab_2_keeps_the_classes_until_the_student_has_given_theirs(report):
    page = report(lab2_notebook("s", 4, classes=None))
    for question in ("classes", "table", "scheme_1", "scheme_2", "new_scheme"):
        assert not re.search("catastrophe|accident|mission loss", words(entry(page, question)))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "holds nothing"),
        (b'{"cells": [', "damaged"),
        (b"\x89PNG\0\1", "damaged"),
        ((ROOT / "course/01-reliability.ipynb").read_bytes(), "not one of the labs"),
        ((ROOT / "labs/lab2.ipynb").read_bytes(), "no answer|Nothing was recorded"),
        ((ROOT / "solutions/lab1.ipynb").read_bytes(), "revealed solution"),
    ],
    ids=range(6),
)
def test_a_file_with_nothing_to_report_is_refused(report, tmp_path, content, cause):
    with pytest.raises(InputError, match=f"No report can be made of lab.ipynb.*({cause})"):
        report(content)
    assert not list(tmp_path.glob("*.html"))


@pytest.mark.parametrize("change", [{"edition": 99}, {"variant": "x"}, {"variant": [1]}])
def test_a_task_that_does_not_exist_is_refused(report, change):
    notebook = lab1_notebook("s", 1)
    for _, output in recorded(notebook).values():
        output["data"][MIME] |= change
    with pytest.raises(InputError, match="No report can be made"):
        report(notebook)


def test_only_an_earlier_report_is_overwritten(tmp_path):
    notebook = hand_in(tmp_path, "lab1.ipynb", lab1_notebook("s", 1, q1="Before."))
    page = tmp_path / "lab1-report.html"
    assert str(page) in run("report", notebook)
    hand_in(tmp_path, "lab1.ipynb", lab1_notebook("s", 1, q1="After."))
    run("report", notebook)
    assert "After." in page.read_text(encoding="utf-8")
    mine = hand_in(tmp_path, "mine.html", b"<html>My own page")
    for other in (mine, notebook, tmp_path):
        with pytest.raises(InputError, match="is not a report"):
            run("report", notebook, "-o", other)
    assert mine.read_bytes() == b"<html>My own page"
    refused = aerorel("report", notebook, "-o", tmp_path / "a.pdf")
    assert refused.returncode == 1 and refused.stderr.startswith("Error: A report's name must")
