"""What every panel shares: controls above one view that is redrawn whole."""

import inspect
import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from html import escape, unescape
from typing import Any

import ipywidgets as widgets

from aerorel import InputError, Scheme, number
from aerorel.base.formatting import text_html
from aerorel.render import palette
from aerorel.render.canvas import Drawing, with_buttons
from aerorel.render.picture import Picture, image_tag
from aerorel_widgets.page import WAKE, Page, show

_ROUND = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)
# The widget stylesheet spaces lines for one-line labels, and leaves tables unstyled.
# This stays out of the view: replacing a stylesheet makes the browser restyle the whole page.
_TABLES = (
    ".aerorel-view{line-height:1.45}.aerorel-view table{border-collapse:collapse}"
    ".aerorel-view th{border-bottom:1px solid #8888}"
    ".aerorel-view tbody tr:nth-child(even){background:#8881}"
)
_LIVE = (
    ".aerorel-panel:focus{outline:none}.aerorel-view [data-box]{cursor:pointer;outline:none}"
    f".aerorel-view [data-box]:is(:hover,:focus-visible){{stroke:{palette.BLUE};stroke-width:2}}"
) + palette.plot_style(
    ".aerorel-view", "var(--jp-layout-color0,#fff)", "var(--jp-content-font-color1,#1b2733)"
)


class Panel(widgets.VBox):  # type: ignore[misc]
    """Subclasses pass their controls by name, and write `render`.

    The view is a single HTML widget, so figures and pictures change together and never flicker.
    `rows` arranges the controls, if they should not simply flow in order.
    """

    def __init_subclass__(cls) -> None:
        """Shift+Tab would otherwise show the (*args, **kwargs) of ipywidgets' own `__new__`."""
        super().__init_subclass__()
        _self, *parameters = inspect.signature(cls.__init__).parameters.values()
        cls.__signature__ = inspect.Signature(parameters)

    def __init__(
        self, title: str, controls: Mapping[str, Any], rows: Sequence[Any] | None = None
    ) -> None:
        """Make the controls, and draw the first view."""
        self.title, self.controls = title, dict(controls)
        self.view = widgets.HTML(layout={"width": "100%", "margin": "8px 0 0"})
        self._holding, self._drawn = False, ""
        heading = widgets.HTML(f"<style>{_TABLES}{_LIVE}</style><b>{escape(title)}</b>")
        frame = {"border": "1px solid #8885", "padding": "8px 12px", "max_width": "980px"}
        rows = rows or [flow(*controls.values())]
        page = Page()
        page.on_msg(self.guarded(lambda _page, event, _buffers: self.press(event["box"])))
        super().__init__([heading, *rows, self.view, page], layout=frame)
        self.add_class("aerorel-panel")
        for made in _buttons(self):
            made.guard = self.guarded
        for control in controls.values():
            control.observe(self.refresh, "value")
        self.refresh()

    def render(self) -> str:
        """The view's HTML for the controls as they stand."""
        raise NotImplementedError

    def __getitem__(self, name: str) -> Any:
        return self.controls[name].value

    def press(self, box: str) -> None:
        """Answer a click or a key on a box of a `clickable` picture."""
        raise NotImplementedError

    def refresh(self, _change: object = None) -> None:
        if not self._holding:
            self._drawn = ""  # old figures must not stay up under an error
            self.guarded(self._draw)()

    def _draw(self) -> None:
        self._drawn = self.render()
        self._show(self._drawn)

    def _show(self, content: str) -> None:
        self.view.value = f'<div class="aerorel-view">{content}</div>'

    def guarded(self, callback: Callable[..., None]) -> Callable[..., None]:
        """The callback, with its errors shown in the panel. JupyterLab hides them in its log."""

        def call(*arguments: object) -> None:
            try:
                callback(*arguments)
            except InputError as error:
                self._show(problem(str(error)) + self._drawn)
            except Exception as error:
                self._show(problem(f"The panel failed: {error!r}") + self._drawn)
                raise

        return call

    @contextmanager
    def holding(self) -> Iterator[None]:
        """Set several controls without drawing what lies between."""
        held, self._holding = self._holding, True
        try:
            yield
        finally:
            self._holding = held

    def __repr__(self) -> str:
        return f"Panel: {self.title}"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """The live panel, and a still of it for a page that has no kernel."""
        settings = " · ".join(filter(None, map(_setting, self.controls.values())))
        still = (
            '<div style="border:1px solid #8885;padding:8px 12px;max-width:980px">'
            f'<b>{escape(self.title)}</b><div style="opacity:.75;font-size:90%;margin-bottom:8px">'
            f"{escape(settings)}<br>A still picture. {WAKE}</div>"
            f"{_frozen(f'<style>{_TABLES}</style>{self.view.value}')}</div>"
        )
        live: dict[str, Any] = super()._repr_mimebundle_(**options)
        return live | {"text/plain": repr(self), "text/html": still}

    def _ipython_display_(self) -> None:
        show(self, repr(self), self._repr_mimebundle_()["text/html"])


def _frozen(view: str) -> str:
    """A view for a still. Its pictures are images, which show in an untrusted notebook too."""

    def image(svg: re.Match[str]) -> str:
        return image_tag(svg[0], unescape(svg["words"]))

    view = re.sub(r'<svg [^>]*?aria-label="(?P<words>[^"]*)".*?</svg>', image, view, flags=re.S)
    return view.replace("aerorel-view", "aerorel-frozen")


def _buttons(box: Any) -> Iterator["_Button"]:
    for child in getattr(box, "children", ()):
        yield from [child] if isinstance(child, _Button) else _buttons(child)


def _setting(control: Any) -> str:
    value = getattr(control, "label", control.value)
    if not control.description or value is False or value in (None, "", "none", ()):
        return ""
    if isinstance(value, float):
        value = number(value)
    return f"{control.description}: {'yes' if value is True else value}"


def slider(label: str, value: float, low: float, high: float, step: float, **size: str) -> Any:
    """In even steps from `low`, one of which must land on `value`."""
    span = {"min": low, "max": high, "step": step}
    if all(isinstance(figure, int) for figure in (value, low, high, step)):
        return widgets.IntSlider(value, **span, **labelled(label, **size))
    decimals = len(f"{step:.12f}".rstrip("0").partition(".")[2])
    look = labelled(label, **size)
    return widgets.FloatSlider(value, readout_format=f".{decimals}f", **span, **look)


def log_slider(label: str, value: float, low: float, high: float, **size: str) -> Any:
    """Over the round values from `low` to `high`: 1, 1.2, 1.5, 2, … in each decade.

    ipywidgets' own log slider would move the starting value to the nearest of its uneven steps.
    """
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    rounds = (float(f"{digits}e{power}") for power in decades for digits in _ROUND)
    values = sorted({value, *(round_ for round_ in rounds if low <= round_ <= high)})
    options = [(number(option), option) for option in values]
    return widgets.SelectionSlider(options=options, value=value, **labelled(label, **size))


def choice(label: str, options: Any, value: Any = None, **size: str) -> Any:
    """One of a list, or of a mapping from labels to values. The size is as `labelled` takes it."""
    pairs = list(options.items()) if isinstance(options, Mapping) else list(options)
    start = {} if value is None else {"value": value}  # with none given, it starts on the first
    return widgets.Dropdown(options=pairs, **start, **labelled(label, **size))


def switch(label: str, on: bool = False, **look: Any) -> Any:
    """A button that stays down, and is red while it is."""
    toggle = widgets.ToggleButton(on, description=label, **look)
    widgets.dlink((toggle, "value"), (toggle, "button_style"), lambda on: "danger" if on else "")
    return toggle


class _Button(widgets.Button):  # type: ignore[misc]
    guard: Any = staticmethod(lambda callback: callback)  # until a panel takes it in


def button(label: str, on_click: Callable[[object], None], width: str = "auto", **look: Any) -> Any:
    """A button whose errors show in the panel that holds it."""
    made = _Button(description=label, layout={"width": width}, **look)
    made.on_click(lambda _button: made.guard(on_click)(made))
    return made


def labelled(label: str, label_width: str = "11.5em", **layout: str) -> dict[str, Any]:
    """A control's label and size. Without a layout of its own, it lines up with the others."""
    layout = layout or {"width": "430px", "max_width": "100%"}
    return {"description": label, "style": {"description_width": label_width}, "layout": layout}


def hint(text: str) -> Any:
    """A line among the controls that says how to use them."""
    return widgets.HTML(f'<span style="opacity:.75">{text_html(text)}</span>')


def flow(*controls: Any) -> Any:
    """Controls side by side, wrapping when the notebook is narrow."""
    return widgets.HBox(controls, layout={"flex_flow": "row wrap"})


def beside(*items: Any) -> str:
    """Pictures, schemes, tables and HTML side by side, wrapping when the notebook is narrow."""
    cells = "".join(
        f'<div style="flex:1 1 340px;min-width:0">{as_html(item)}</div>' for item in items
    )
    return f'<div style="display:flex;flex-wrap:wrap;gap:10px 24px;margin:8px 0">{cells}</div>'


def as_html(item: Any) -> str:
    item = item.draw() if isinstance(item, Scheme) else item
    if isinstance(item, Picture):
        return _inline(item.svg, item.description, "img")
    return item if isinstance(item, str) else str(item._repr_html_())


def clickable(drawing: Drawing, failed: Collection[str], height: int) -> str:
    """A diagram whose boxes call the panel's `press`. It shrinks to a height in pixels."""
    svg = with_buttons(drawing, failed)
    return _inline(svg, drawing.description, "group", f";max-height:{height}px")


def _inline(svg: str, words: str, role: str, style: str = "") -> str:
    """The SVG itself needs no loading, so it cannot flicker as an image would."""
    attributes = f'role="{role}" aria-label="{escape(words[:500])}"'
    return svg.replace("<svg", f'<svg {attributes} style="max-width:100%;height:auto{style}"', 1)


def banner(text: str, good: bool | None = None) -> str:
    """The one sentence to take from the view: green if good, red if bad, else blue."""
    colour = {True: palette.LIVE, False: palette.RED, None: palette.BLUE}[good]
    return (
        f'<div style="border-left:4px solid {colour};background:{colour}1a;padding:.4em .8em;'
        f'margin:6px 0">{text_html(text)}</div>'
    )


def problem(message: str) -> str:
    return (
        f'<pre role="alert" style="border-left:4px solid {palette.RED};padding:.5em .8em;'
        f'line-height:1.4;white-space:pre-wrap">{escape(message)}</pre>'
    )
