"""A finished picture, as a notebook, a widget or a web page takes it."""

from base64 import b64encode
from html import escape


class Picture:
    """An SVG image with a description for those who cannot see it."""

    def __init__(self, svg: str, description: str) -> None:
        self._svg, self.description = svg, description

    @property
    def svg(self) -> str:
        return self._svg

    @property
    def html(self) -> str:
        """An image tag that shrinks to fit. It shows even in a notebook that is not trusted."""
        data = b64encode(self.svg.encode("utf-8")).decode("ascii")
        return (
            f'<img class="aerorel" alt="{escape(self.description[:500])}"'
            f' style="max-width:100%" src="data:image/svg+xml;base64,{data}">'
        )

    @property
    def inline(self) -> str:
        """The SVG itself, for a widget: it needs no loading, so it cannot flicker."""
        attributes = f'role="img" aria-label="{escape(self.description[:500])}"'
        return self.svg.replace("<svg", f'<svg {attributes} style="max-width:100%;height:auto"', 1)

    def __repr__(self) -> str:
        return self.description

    def _repr_svg_(self) -> str:
        return self.svg
