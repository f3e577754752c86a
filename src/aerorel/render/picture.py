"""A finished picture, as a notebook, a widget, a web page or a file takes it."""

from abc import ABC, abstractmethod
from base64 import b64encode
from html import escape
from pathlib import Path

from aerorel.base.files import write_whole
from aerorel.errors import InputError
from aerorel.render import palette

PNG_DPI = 192
# An image sees none of the page's styles, but the browser tells it whether the page is dark.
_DARK = f"@media (prefers-color-scheme:dark){{{palette.plot_style('svg:root', '#111', '#eee')}}}"


class Picture(ABC):
    """What a drawing and a plot have in common: an SVG image, and the same in words."""

    description: str

    @property
    @abstractmethod
    def svg(self) -> str:
        """The picture as the text of an SVG file."""

    @property
    def html(self) -> str:
        """The picture as an HTML image tag, which shows even in a notebook that is not trusted."""
        return image_tag(self.svg, self.description)

    def save(self, path: str | Path) -> None:
        """Write the picture to an SVG, PNG or PDF file.

        Args:
            path: The file's name, which ends in .svg, .png or .pdf. Missing folders are made, and
                a file of that name is replaced.

        Example:
            >>> from tempfile import TemporaryDirectory
            >>> from aerorel import parse
            >>> with TemporaryDirectory() as folder:
            ...     parse("K & (O1 | O2)").draw().save(f"{folder}/fire.png")
        """
        path = Path(path)
        kind = path.suffix.lower().removeprefix(".")
        if kind not in ("svg", "png", "pdf"):
            raise InputError(
                f"Cannot draw to {path.name!r}: use a name ending in .svg, .png or .pdf."
            )
        write_whole(path, self.svg if kind == "svg" else self._file(kind))

    @abstractmethod
    def _file(self, kind: str) -> bytes:
        """The content of a "png" or a "pdf" file, on white."""

    def __repr__(self) -> str:
        return self.description

    def _repr_svg_(self) -> str:
        return _themed(self.svg)


def image_tag(svg: str, description: str) -> str:
    data = b64encode(_themed(svg).encode("utf-8")).decode("ascii")
    return (
        f'<img class="aerorel" alt="{escape(description[:500])}"'
        f' style="max-width:100%" src="data:image/svg+xml;base64,{data}">'
    )


def _themed(svg: str) -> str:
    """For a page, and not for a file: a plot that is saved stays on white."""
    is_plot = "fill: #ffffff" in svg
    return svg.replace("</svg>", f"<style>{_DARK}</style></svg>") if is_plot else svg
