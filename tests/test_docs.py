import re

import aerorel_widgets
import pytest
import reference
from support import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists() and (not anchor or anchor in anchors(path)), f"{target}#{anchor}"


def test_the_reference_is_in_step_with_the_help():
    saved = {path: path.read_text(encoding="utf-8") for path in reference.FOLDER.glob("*.md")}
    assert saved == reference.pages(), "Run docs/reference.py."


def test_every_panel_is_offered():
    files = {path.stem for path in ROOT.glob("widgets/aerorel_widgets/[!_]*.py")}
    panels = {
        file.title().replace("_", "") for file in files if not file.endswith(("panel", "page"))
    }
    assert panels == set(aerorel_widgets.__all__)
