"""Printing on a console that has no λ, no superscripts, or no Cyrillic."""

import codecs
import io

from aerorel.base.numerals import typed

_SPELT = {
    "λ": "lambda", "τ": "tau", "ω": "omega", "α": "alpha", "β": "beta", "·": "*", "×": "x",
    "∞": "inf", "≈": "~", "→": "->", "…": "...", "₁": "1", "✓": "+", "✗": "x", "\u202f": " ",
}  # fmt: skip


def survive_any_encoding(stream: io.TextIOWrapper) -> None:
    """Spell out what the stream cannot encode, so that 10⁻⁶ never prints as 10??."""
    codecs.register_error("aerorel.spell", _spell)
    stream.reconfigure(errors="aerorel.spell")


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = "".join(
        _SPELT.get(c, c) for c in typed(f"[{error.object[error.start : error.end]}]")[1:-1]
    )
    return text.encode("ascii", "backslashreplace").decode("ascii"), error.end
