"""The real book, built once and read in Chromium."""

import re

import pytest
from playwright.sync_api import expect
from support import ROOT

from aerorel.classroom import book
from aerorel.classroom.notebooks import read_notebook

NOTEBOOKS = sorted(ROOT.glob("course/*.ipynb"))
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)

# The least contrast, as WCAG defines it, between any text in an output and what lies behind it.
CONTRAST = """() => {
    const rgba = colour => colour.match(/[\\d.]+/g).map(Number);
    const light = colour => [0.2126, 0.7152, 0.0722].reduce(
        (sum, weight, i) => sum + weight * (rgba(colour)[i] / 255) ** 2.2, 0.05);
    const behind = node => {
        const colour = getComputedStyle(node).backgroundColor;
        return (rgba(colour)[3] ?? 1) > 0.5 ? colour : behind(node.parentElement);
    };
    const nodes = document.querySelectorAll(".cell_output :is(td, th, p, b, pre, mjx-container)");
    return Math.min(21, ...[...nodes].map(node => {
        const ratio = light(getComputedStyle(node).color) / light(behind(node));
        return Math.max(ratio, 1 / ratio);
    }));
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return book.build(tmp_path_factory.mktemp("book") / "the site").parent


@pytest.fixture
def page(chromium, site):
    """A page that may load only the site's own files. Any other request is stopped, and fails."""
    page, faults = chromium.new_page(viewport={"width": 1400, "height": 900}), []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    def failed(request):
        if request.failure != "net::ERR_ABORTED":  # leaving a page cancels what it is still loading
            faults.append(request.url)

    page.route(lambda url: not url.startswith(site.as_uri()), refuse)
    page.on("requestfailed", failed)
    page.on("pageerror", lambda error: faults.append(str(error)))
    yield page
    found = list(faults)
    page.close()
    assert found == []


def visit(page, path):
    page.goto(path.as_uri())
    page.evaluate("MathJax.startup.promise.then(() => document.fonts.ready).then(() => null)")
    return page.locator("article.bd-article")


def test_the_site_holds_no_solution(site):
    def words(path):
        """The first eight words of each paragraph that starts with so many plain ones."""
        text = "\n\n".join(cell.source for cell in read_notebook(path).cells)
        return set(re.findall(r"(?:\n\n|\*\*Solution\.\*\* )((?:[A-Za-z,.]+ ){8})", text))

    public = [*NOTEBOOKS, *ROOT.glob("labs/*.ipynb")]
    secret = set().union(*map(words, ROOT.glob("solutions/*.ipynb")))
    secret -= {s for s in secret for path in public if s in path.read_text(encoding="utf-8")}
    published = " ".join(path.read_text(encoding="utf-8") for path in site.rglob("*.html"))
    assert len(secret) > 20 and [phrase for phrase in secret if phrase in published] == []
    assert not [path for path in site.rglob("*") if path.suffix in (".ipynb", ".toml", ".key")]


@each_notebook
def test_a_page_has_its_mathematics_and_figures_in_light_and_dark(page, site, path):
    cells = read_notebook(path).cells
    outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    article = visit(page, site / f"course/{path.stem}.html")

    formulas = article.locator(".math").count()
    assert formulas > 0 or not any("$" in cell.source for cell in cells)
    assert article.locator(".math mjx-container").count() == formulas
    assert article.locator("mjx-merror").count() == 0
    assert not re.search(r"\\[(\[a-z]|\$", article.inner_text())

    widths = article.locator("img").evaluate_all("images => images.map(i => i.naturalWidth)")
    assert all(widths) and len(widths) >= sum("image/svg+xml" in data for data in outputs)
    panels = sum(data.get("text/plain", "").startswith("Panel: ") for data in outputs)
    assert article.locator(".aerorel-still").count() == panels

    for theme in "light", "dark":
        page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
        assert page.evaluate(CONTRAST) > 3, theme


def test_mathematics_inside_an_html_output_is_typeset(page, site):
    article = visit(page, site / "course/04-equation.html")
    expect(article.locator(".text_html mjx-container").first).to_be_visible()


def test_navigation_and_search_work_with_no_server(page, site):
    visit(page, site / "index.html")
    page.locator(".bd-sidebar-primary").get_by_role("link", name="7. Improving a design").click()
    page.locator(".right-next").click()
    expect(page.locator("article h1")).to_contain_text("Lab 1")
    for word, title in ("bathtub", "5. Failure rates"), ("живучесть", "Glossary"):
        visit(page, site / "index.html")
        page.locator(".bd-sidebar-primary .search-button__button").click()
        page.locator("dialog input[name=q]").fill(word)
        page.keyboard.press("Enter")
        expect(
            page.locator("#search-results").get_by_role("link", name=title).first
        ).to_be_visible()


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_formula_sheet_prints_on_one_page(page, site, paper):
    visit(page, site / "course/formulas.html")
    pdf = page.pdf(format=paper, margin=dict.fromkeys(["top", "bottom", "left", "right"], "15mm"))
    assert len(re.findall(rb"/Type\s*/Page\b", pdf)) == 1
