"""Numbers as people type them: 0.04, 0,04, 4E-02, 4·10⁻², 1 200,5."""

import re
from decimal import Decimal

_SUPERSCRIPTS = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?:(?P<digits>[\d.,][\d.,' ]*?)"
    r"(?: ?(?:[eе]|[·⋅∙×xх*] ?10 ?\^) ?\(?(?P<power>[-+]?\d{1,3})\)?)?"
    r"|10 ?\^ ?\(?(?P<alone>[-+]?\d{1,3})\)?)",
    re.ASCII,
)


def typed(text: str) -> str:
    """Typeset signs as on a keyboard: 10⁻² becomes 10^-2."""
    text = re.sub(r"[⁻⁺]?[⁰¹²³⁴-⁹]+", lambda power: "^" + power[0].translate(_SUPERSCRIPTS), text)
    return " ".join(re.sub("[−–‑]", "-", text).replace("**", "^").split())


def read_decimal(text: str) -> Decimal | None:
    """The number, or None if the text is not one. A lone comma is a decimal comma."""
    match = _NUMBER.fullmatch(typed(text).lower()) if len(text) < 100 else None
    if match is None:
        return None
    digits = match["digits"] or "1"
    # Thousands set apart as in 1 200,5 and 1'200, or else as in 1,200.5 and 1.200.000.
    grouped = r"[1-9]\d{0,2}(?:([ '])\d{3})+(?:[.,]\d+)?"
    grouped += r"|[1-9]\d{0,2}([.,])\d{3}(?:(?:\2\d{3})+|(?=[.,]))(?:(?!\2)[.,]\d+)?"
    if thousands := re.fullmatch(grouped, digits):
        digits = digits.replace(thousands[1] or thousands[2], "")
    if not re.fullmatch(r"\d+[.,]?\d*|[.,]\d+", digits):
        return None
    power = match["power"] or match["alone"] or 0
    return Decimal(f"{match['sign']}{digits.replace(',', '.')}e{power}")


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number plainly uses. None for 12, and for 1,234."""
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,]\d{3})+", text):
        return None
    marks = re.findall("[.,]", text)
    return str(marks[-1]) if marks else None
