"""Chapter 3: break elements, and see which schemes still have a path."""

from collections.abc import Mapping

from aerorel import Element, Scheme, parallel
from aerorel.base.formatting import listing
from aerorel.scheme.logic import Names, known_names
from aerorel.textbook.studies import element_names
from aerorel_widgets.panel import Panel, as_html, banner, beside, switch


class FailureBoard(Panel):
    """A panel for chapter 3: fail elements, and see which schemes still have a path that works.

    It has a switch for each element, which acts on all the schemes at once.

    Args:
        schemes: Schemes of one system, each by its title. They need no rates.
        failed: The names of the elements that start failed.

    Example:
        >>> from aerorel import parse
        >>> from aerorel_widgets import FailureBoard
        >>> FailureBoard({"Mission": parse("E1 & E2"), "Safety": parse("E1 | E2")}, failed="E1")
        Panel: Fail an element
    """

    def __init__(self, schemes: Mapping[str, Scheme], failed: Names = ()) -> None:
        names, self._schemes = element_names(schemes), dict(schemes)
        down = known_names(parallel(*map(Element, names)), failed)
        controls = {name: switch(f"Fail {name}", name in down) for name in names}
        super().__init__("Fail an element", controls)

    def render(self) -> str:
        views = []
        for title, scheme in self._schemes.items():
            failed = [name for name in scheme.elements if self[name]]
            works = scheme.survives(failed)
            text = f"{title}: {'works' if works else 'fails'} with {listing(failed)} failed."
            views.append(banner(text, works) + as_html(scheme.draw(failed=failed)))
        return beside(*views)
