"""Reading a yes or a no, and the letters of a choice, in English or Russian."""

import re
from typing import Any

from aerorel.answers.reading.text import plain, unwrapped
from aerorel.errors import InputError

_YES, _NO = "yes|yeah|yep|y|true|да|д|da", "no|nope|n|false|нет|н|net"
_SUBJECT = r"(?:(?:it|t|we|you|this|that|the target|это|цель|требование)(?:'s| is)? )?"
_CAN = re.compile(
    rf"{_SUBJECT}(?:can(?: be done| be doubled)?|(?:does meet|meets)(?: it| the target)?"
    r"|does|is|possible|met|(?:можно|может|возможно)(?: удвоить)?"
    r"|верно|выполняется|соответствует|удовлетворяет)"
)
_NEGATION = re.compile(r" ?n'?t\b| not$|\bnot |\bim(?=possible)|\bне ?")
_VERDICT = re.compile(rf"(?:(?P<yes>{_YES})|{_NO})(?:$|(?P<gap> ?[-,.:;!(—] ?| )(?P<rest>.*))")
_REASON = r"because|since|as|потому|так как|т\.к"

# The Russian letters go by their order, so в is the third. Only с and е go by their look.
_CYRILLIC = str.maketrans("абвгдсе", "abcdece")
_LETTER = "[a-hабвгдсе]"
_CHOICE = re.compile(
    r"(?:(?:the |my )?(?:answers?|options?|choices?|letters?|it|ответы?|варианты?)"
    r"(?: is| are|:)? )?"
    rf"(?P<letters>[(\[]?{_LETTER}(?:(?:[ ,;.()+&]|\band\b|\bи\b)*{_LETTER}){{0,7}}?)"
    rf"(?:[)\]]?(?: is right| is correct)?"
    rf"|(?:[).:]| ?[-—(]|,? (?={_REASON})) ?(?!and\b)(?P<rest>\w.{{2,}}))"
)


def read_yes_no(answer: Any) -> bool:
    """A reason may follow, as in "yes, it can", unless it says the opposite."""
    text = plain(str(unwrapped(answer))).lower().replace("’", "'")
    said = {"1": True, "0": False}.get(text, _statement(text))
    if verdict := _VERDICT.fullmatch(text):
        yes, rest = bool(verdict["yes"]), verdict["rest"] or ""
        opposite = rf"(?<![\w.])(?:{_NO if yes else _YES})(?:$|[,.;!?)])"
        takes_it_back = re.search(opposite, rest) or _statement(rest) is (not yes)
        # "No idea" is not a no.
        runs_on = verdict["gap"] == " " and not re.match(rf"(?:it|{_REASON})\b", rest)
        if not takes_it_back and (not runs_on or _statement(rest) is yes):
            said = yes
    if said is None:
        raise InputError('Answer "yes" or "no".')
    return said


def _statement(text: str) -> bool | None:
    """True for "it can", False for "it cannot", and None for any other text."""
    if _CAN.fullmatch(text):
        return True
    positive = _NEGATION.sub("", re.sub(r"(?<=ca)(?:nnot|n'?t)", "n", text), count=1)
    return False if text.startswith("нельзя") or _CAN.fullmatch(positive) else None


def read_letters(answer: Any) -> str:
    """One choice or several, as sorted letters: "b", "б", "a, c" and ["c", "a"] are all fine."""
    text = plain(" ".join(map(str, answer)) if isinstance(answer, list) else str(answer)).lower()
    found = _CHOICE.fullmatch(text)
    # What follows the letter may be its words or a reason, but not a second choice.
    second = rf"^(?:or|или)\b|\b(?:or|или) {_LETTER}$|(?:^| ){_LETTER}\)"
    if found is None or text == "да" or re.search(second, found["rest"] or ""):
        raise InputError('Give the letter of your choice in quotes, such as "a".')
    letters = re.findall(_LETTER, re.sub(r"\band\b", "", found["letters"]))
    return "".join(sorted({letter.translate(_CYRILLIC) for letter in letters}))
