"""A scheme in words, as equations and as a picture. Each is a method of every scheme.

The work is done in other files, which load on first use: sympy and Graphviz are slow to start.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from aerorel.scheme.logic import Names, known_names

if TYPE_CHECKING:
    from aerorel.render.canvas import Drawing
    from aerorel.scheme.derivation import Derivation
    from aerorel.scheme.equations import Equation
    from aerorel.scheme.model import Scheme


def in_words(scheme: Scheme) -> str:
    """The scheme read aloud.

    Returns:
        The condition for the system to work.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)")
        >>> fire.in_words()
        'works if K works and (O1 or O2) works'
    """
    from aerorel.scheme.wording import spoken

    return spoken(scheme)


def equation(scheme: Scheme) -> Equation:
    """The exact reliability equation, in the elements' probabilities.

    Returns:
        An `Equation`, which a notebook typesets.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)")
        >>> fire.equation()
        P_C = P_K*(1 - (1 - P_O1)*(1 - P_O2))
    """
    from aerorel.scheme.equations import in_probabilities

    return in_probabilities(scheme)


def rate_equation(scheme: Scheme) -> Equation:
    """The method's equation for λ_C, in the elements' rates.

    Returns:
        An `Equation`, which a notebook typesets.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)")
        >>> fire.rate_equation()
        λ_C = λ_K + τ*λ_O1*λ_O2
    """
    from aerorel.scheme.equations import in_rates

    return in_rates(scheme)


def derivation(scheme: Scheme) -> Derivation:
    """Both equations, derived by folding one group at a time.

    Returns:
        A `Derivation`, which a notebook shows with a picture at each step.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)")
        >>> fire.derivation().steps[0].equations[1]
        λ_I = τ*λ_O1*λ_O2
    """
    from aerorel.scheme.derivation import derive

    return derive(scheme)


def draw(
    scheme: Scheme,
    *,
    failed: Names = (),
    highlight: Names = (),
    notes: Mapping[str, str] | None = None,
    width: float = 640,
) -> Drawing:
    """A picture of the scheme. A diamond marks an element that stands in more than one place.

    Args:
        failed: The names of elements to show as failed. The paths that still work turn green.
        highlight: The names of elements to mark.
        notes: A few words to put under an element, by its name.
        width: The room in points, past which a chain goes on in the next row.

    Returns:
        A `Drawing`, which a notebook shows, and which can be saved.

    Example:
        >>> from aerorel import parse
        >>> fire = parse("K & (O1 | O2)")
        >>> fire.draw(failed="O1", notes={"K": "control unit"})
        Scheme: K & (O1 | O2)
    """
    from aerorel.scheme.drawing import draw_scheme

    failed, highlight = known_names(scheme, failed), known_names(scheme, highlight)
    return draw_scheme(scheme, failed, highlight, notes or {}, width)
