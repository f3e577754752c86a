"""Self-contained HTML pages from the templates. Everything put into one is escaped."""

from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup

from aerorel.answers.verdict import LOOKS
from aerorel.base.formatting import probability, text_html


def page(template: str, **values: Any) -> bytes:
    return _environment().get_template(f"{template}.html").render(values).encode("utf-8", "replace")


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("aerorel.classroom"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals["looks"] = LOOKS
    environment.filters["text"] = lambda text: Markup(text_html(str(text)))
    environment.filters["figure"] = _figure
    return environment


def _figure(value: object, digits: int = 6) -> object:
    if isinstance(value, float):
        return probability(value, digits=digits)  # any other number comes out as usual
    return "–" if value is None else value
