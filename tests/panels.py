"""Reading and driving a panel as a student would."""

import html
import re


def shown(panel):
    """The view's text, pictures left out."""
    text = re.sub(r"<(svg|style).*?</\1>", " ", panel.view.value, flags=re.S)
    text = re.sub(r"</(td|th|div|p|pre)>", " ", text)
    return " ".join(html.unescape(re.sub("<[^>]*>", "", text)).replace("\u202f", "").split())


def ends(control):
    """A slider's two ends, every option of a choice, or both states of a switch."""
    if type(control).__name__ == "SelectionSlider":
        return [control._options_values[0], control._options_values[-1]]
    if hasattr(control, "max"):
        return [control.min, control.max]
    if hasattr(control, "options"):
        return list(control._options_values)
    return [False, True] if isinstance(control.value, bool) else []


def sweep(make):
    """Fire each control at its ends. Each must change the view, and none may break it."""
    for name, control in make().controls.items():
        panel, views = make(), set()
        for value in ends(control):
            panel.controls[name].value = value
            assert 'role="alert"' not in panel.view.value, (name, value, shown(panel))
            assert not re.search(r"\bnan\b", shown(panel)), (name, value, shown(panel))
            views.add(panel.view.value)
        assert len(views) != 1, f"{name} changes nothing"
