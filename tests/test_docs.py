import importlib
import re

import pytest
from support import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
PUBLIC = [
    "aerorel",
    "aerorel.lab1",
    "aerorel.lab2",
    "aerorel.plots",
    "aerorel.safety",
    "aerorel.safety.airworthiness",
    "aerorel.safety.maintenance",
    "aerorel.textbook",
]


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists() and (not anchor or anchor in anchors(path)), f"{target}#{anchor}"


def test_every_public_name_is_in_the_reference():
    text = " ".join(page.read_text(encoding="utf-8") for page in ROOT.glob("docs/api/*.md"))
    names = {name for module in PUBLIC for name in importlib.import_module(module).__all__}
    files = {path.stem for path in ROOT.glob("widgets/aerorel_widgets/[!_]*.py")} - {
        "panel",
        "lab_panel",
    }
    names |= {file.title().replace("_", "") for file in files}
    assert sorted(names - set(re.findall(r"\w+", text))) == []
