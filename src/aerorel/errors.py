"""What the library raises when the input, and not the program, is at fault."""

import sys
from collections.abc import Iterable, Iterator

_MOST_LINES = 5  # of one statement
_LOOKALIKES = str.maketrans("АВЕКМНОРСТУХаеорсух", "ABEKMHOPCTYXaeopcyx")


class InputError(ValueError):
    """Input that cannot be used. The message names the cause.

    A notebook shows which of your lines raised it, and leaves out the library's own.

    Example:
        >>> from aerorel import Element
        >>> Element("pump", rate=-1)
        Traceback (most recent call last):
        aerorel.errors.InputError: The rate of element 'pump' is negative (-1): ...
    """

    def _render_traceback_(self) -> list[str]:
        return short_traceback(self)


class NotationError(InputError):
    """An `InputError` in typed text, shown with a caret under the place.

    Example:
        >>> from aerorel import parse
        >>> parse("K & (O1 | O2")
        Traceback (most recent call last):
        aerorel.errors.NotationError: Unbalanced brackets: this one is never closed (at character 5)
          K & (O1 | O2
              ^
    """

    def __init__(self, cause: str, text: str, position: int) -> None:
        super().__init__(cause, text, position)
        self.cause, self.text, self.position = cause, text, position

    def __str__(self) -> str:
        start = max(0, self.position - 40)
        cut = "…" if start else ""
        line = cut + self.text[start : self.position + 35]
        line = "".join(c if c.isprintable() else " " for c in line)
        caret = " " * (self.position - start + len(cut)) + "^"
        return f"{self.cause} (at character {self.position + 1})\n  {line}\n  {caret}"


class LimitError(InputError):
    """An `InputError` for input that is too large. `aerorel.limits` holds the limits.

    Example:
        >>> from aerorel import Element
        >>> Element("pump").with_redundancy("pump", 50, cold=True)
        Traceback (most recent call last):
        aerorel.errors.LimitError: Too many units in cold standby: 50, and the limit is 30.
    """


class MethodWarning(UserWarning):
    """A warning that λ_C·τ exceeds 1, where the method's P has no meaning.

    Example:
        >>> import warnings
        >>> from aerorel import Element, MethodWarning
        >>> with warnings.catch_warnings(action="ignore", category=MethodWarning):
        ...     Element("pump", rate=0.5).method_reliability(tau=4)
        -1.0
    """


def short_traceback(error: BaseException) -> list[str]:
    """For a notebook: the user's own lines, and the message."""
    message = f"\x1b[31m{type(error).__name__}\x1b[0m: {error}".removesuffix(": ")
    return [*dict.fromkeys(_own_lines(error)), message]  # a recursion's line shows once


def _own_lines(error: BaseException) -> Iterator[str]:
    """Each of the user's own statements on the way to an error, the outermost first."""
    import linecache
    import traceback
    from pathlib import Path

    frames = (frame for frame, _ in traceback.walk_tb(error.__traceback__))
    for frame, place in zip(frames, traceback.extract_tb(error.__traceback__), strict=True):
        in_cell = frame.f_globals.get("__name__") == "__main__"
        beside_notebook = Path(place.filename).parent == Path.cwd()
        if not (in_cell or beside_notebook) or not place.lineno or not place.line:
            continue
        cell = sys.modules["IPython"].get_ipython().compile.format_code_name(place.filename)
        where = " ".join(cell) if cell else Path(place.filename).name
        lines = [f"\x1b[36m{where}\x1b[0m, line {place.lineno}"]
        last = min(place.end_lineno or place.lineno, place.lineno + _MOST_LINES - 1)
        for number in range(place.lineno, last + 1):
            arrow = "---->" if number == place.lineno else "     "
            code = linecache.getline(place.filename, number).rstrip()
            lines.append(f"\x1b[32m{arrow} {number}\x1b[0m {code}")
        yield "\n".join(lines) + "\n"


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the known name nearest to a mistyped one, or nothing."""
    from difflib import get_close_matches

    known = list(known)
    for other in known:
        if other != name and latinised(other) == latinised(name):
            typed, meant = next((a, b) for a, b in zip(name, other, strict=True) if a != b)
            return (
                f" Did you mean {other!r}? You typed a {_alphabet(typed)} {typed}"
                f" where it has a {_alphabet(meant)} {meant}."
            )
    folded = {other.casefold(): other for other in known}
    close = get_close_matches(name.casefold()[:100], folded, n=1, cutoff=0.7)
    return f" Did you mean {folded[close[0]]!r}?" if close else ""


def latinised(text: str) -> str:
    """With Latin letters for the Cyrillic ones that look the same."""
    return text.translate(_LOOKALIKES)


def _alphabet(letter: str) -> str:
    return "Latin" if letter.isascii() else "Cyrillic"
