"""What is stripped from an answer of any kind."""

import re
import unicodedata
from typing import Any

from aerorel import limits
from aerorel.base.numerals import typed

_INVISIBLE = re.compile("[\u00ad\u200b-\u200d\u2060-\u2063\ufeff]")
_QUOTED = re.compile(r"""["'`«“„‘]([^"'`«»“”„‘’]*)["'`»”“’]""")
_LABEL = re.compile(r"^(?:answer|ответ) ?: ?", re.IGNORECASE)


def unwrapped(answer: Any) -> Any:
    """The one item of a list or a dictionary, which is how sympy gives a solution."""
    while isinstance(answer, list | dict) and len(answer) == 1:
        [answer] = answer.values() if isinstance(answer, dict) else answer
    return answer


def plain(text: str) -> str:
    """As on a keyboard, with no second pair of quotes around it and no full stop."""
    limits.check(len(text), limits.FORMULA_CHARACTERS, "characters in an answer")
    text = unicodedata.normalize("NFKC", typed(_INVISIBLE.sub("", text))).rstrip(" .,;!")
    text = _LABEL.sub("", text)
    quoted = _QUOTED.fullmatch(text)
    return (quoted[1] if quoted else text).strip()
