import pytest
from aerorel_widgets.panel import Panel, button, flow
from panels import shown

from aerorel import InputError


class Failing(Panel):
    def __init__(self, error):
        def fail(_button):
            raise error

        self.button = button("Go", fail)
        super().__init__("Failing", {}, [flow(flow(self.button))])

    def render(self):
        return "The figures."


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (InputError("No <such> file."), "No <such> file."),
        (KeyError("x"), "The panel failed: KeyError('x')"),
    ],
)
def test_a_buttons_error_shows_once_above_the_view_until_the_next_change(error, words):
    panel = Failing(error)
    panel.button.click()
    panel.button.click()
    assert shown(panel) == f"{words} The figures."
    panel.refresh()
    assert shown(panel) == "The figures."
