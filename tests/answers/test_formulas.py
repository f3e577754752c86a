import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aerorel import InputError, NotationError
from aerorel.answers.formulas import Formula

SYMBOLS = ["τ", "λ_1", "λ_2"]
VALUES = {"τ": 1.3, "λ_1": 0.7, "λ_2": 0.45}
expressions = st.recursive(
    st.sampled_from(["tau", "l1", "l2", "2", "0.5", "1e-1"]),
    lambda inner: (
        st.builds("{}{}{}".format, inner, st.sampled_from("+-*/"), inner)
        | st.builds("({})".format, inner)
        | st.builds("-{}".format, inner)
        | st.builds("({})**-2".format, inner)
    ),
)


@settings(max_examples=300)
@given(expressions)
def test_arithmetic_agrees_with_python(text):
    try:
        expected = eval(text, {"tau": 1.3, "l1": 0.7, "l2": 0.45})
    except ZeroDivisionError:
        expected = math.nan
    assert Formula(text, SYMBOLS)(VALUES) == pytest.approx(expected, nan_ok=True)


@settings(max_examples=1000)
@given(st.lists(st.sampled_from([*"τ()+-*/^²12.,e=İ ", "l1", "exp"])).map("".join) | st.text())
def test_any_text_is_read_or_refused(text):
    with suppress(InputError):
        assert isinstance(Formula(text, SYMBOLS)(VALUES), float)


@pytest.mark.parametrize(
    ("text", "position"), [("l1 + x", 5), ("t(l1", 1), ("l1)", 2), ("l1 2", 3), ("l1+", 3)]
)
def test_a_mistake_is_pointed_at(text, position):
    with pytest.raises(NotationError) as caught:
        Formula(text, SYMBOLS)
    assert caught.value.position == position
