"""Chapter 3: break elements, and see which schemes still have a path."""

from collections.abc import Mapping

import ipywidgets as widgets

from aerorel import Element, Scheme, parallel
from aerorel.base.formatting import listing
from aerorel.scheme.logic import Names, known_names
from aerorel.textbook.studies import element_names
from aerorel_widgets.panel import Panel, as_html, banner, beside


class FailureBoard(Panel):
    """A switch for each element, acting at once on several titled schemes of one system."""

    def __init__(self, schemes: Mapping[str, Scheme], failed: Names = ()) -> None:
        names, self._schemes = element_names(schemes), dict(schemes)
        down = known_names(parallel(*map(Element, names)), failed)
        controls = {}
        for name in names:
            button = widgets.ToggleButton(name in down, description=f"Fail {name}")
            widgets.dlink((button, "value"), (button, "button_style"), lambda on: "danger" * on)
            controls[name] = button
        super().__init__("Fail an element", controls)

    def render(self) -> str:
        views = []
        for title, scheme in self._schemes.items():
            failed = [name for name in scheme.elements if self[name]]
            works = scheme.survives(failed)
            text = f"{title}: {'works' if works else 'fails'} with {listing(failed)} failed."
            views.append(banner(text, works) + as_html(scheme.draw(failed=failed)))
        return beside(*views)
