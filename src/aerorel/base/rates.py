"""Tables of failure rates."""

import json
import re
from pathlib import Path

from aerorel.base.files import read_text, read_toml
from aerorel.base.numerals import read_decimal, typed
from aerorel.base.quantities import non_negative
from aerorel.base.tables import Column, Row, Sheet, plain, read_table
from aerorel.errors import InputError

_RATE = (
    r"failures?|rates?|lambda|omega|[λω](?: ?i)?|fit|fpmh"
    r"|интенсивность|параметр|потока|отказ\w*|лямбда"
)
_COLUMNS = {
    "name": Column([
        r"(element |component |part |unit )?name|(имя|название|наименование)( элемента)?",
        r"elements?|components?|part|элементы?|агрегат|компонент",
        r"name \w\w|id|label|symbol|element (id|no|number)|обозначение|(№|номер)( элемента)?",
    ]),
    "rate": Column([rf"({_RATE})(?![^\W\d⁰-⁹x]).*", r"per .*hours?"]),
    "unit": Column(
        [r"units?|scale|multiplier|ед(иниц[аы])? ?(изм\w*)?|размерность|масштаб|множитель"],
        required=False,
    ),
}  # fmt: skip

_MULTIPLES = {
    r"billions?|млрд|миллиард\w*|\bfits?\b": 9,
    r"millions?|млн|миллион\w*|\bfpmh\b": 6,
    r"thousands?|тыс\w*": 3,
}
_PER_HOUR = (
    rf"{_RATE}|t|per|of|in|на|за|flight|operating|л[её]тн\w+|нал[её]та|элемент\w*"
    r"|hours?|hrs?|f?h|час\w*|ч|в|[xх]|i|[λω]x"
)
_NOT_HOURLY = (
    r"[%‰]|per ?cent|процент|annual|yearly|monthly|daily|годов|/ ?[sс]\b"
    r"|(per|/|\bв|\bна|\bза) ?(\S+ )?(years?|months?|days?|min|minutes?|sec|seconds?|cycles?"
    r"|flights?(?!.hour|.h\b)|год|месяц|сутки|мин|минуту|сек|секунду|цикл|пол[её]т)\b"
)


def read_rates(path: str | Path) -> dict[str, float]:
    """Read a table of failure rates from a file, for `parse` or `Scheme.with_rates`.

    The table has a column of names and a column of rates. A scale in its heading, such as
    "λ × 10⁶" or "per million hours", is applied. Headings may be in English or Russian, and a
    number may be written as 0.04, 0,04, 4E-02 or 4·10⁻².

    Args:
        path: A CSV, TSV or XLSX file. A JSON or TOML file of names and rates will do as well.

    Returns:
        Each element's rate per hour, by its name.

    Example:
        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> from aerorel import read_rates
        >>> with TemporaryDirectory() as folder:
        ...     file = Path(folder, "rates.csv")
        ...     _ = file.write_text("name,rate per million hours\\nK,100\\nO1,200", "utf-8")
        ...     read_rates(file)
        {'K': 0.0001, 'O1': 0.0002}
    """
    path = Path(path)
    if path.suffix.lower() in (".json", ".toml"):
        return _from_mapping(path)
    sheet = read_table(path, _COLUMNS, bare=r"[^\t]+\t[-+−]?[\d.,]+[^\t]*")
    stated = _title_powers(sheet) | _powers(sheet.header["rate"], sheet.header)
    rates: dict[str, float] = {}
    first_row: dict[str, int] = {}
    for row, value in zip(sheet.rows, sheet.numbers("rate"), strict=True):
        if not (name := row["name"]):
            if value is None:
                continue
            raise row.error("the element's name is missing.")
        if value is None:
            raise row.error(f"the rate of {name!r} is missing.")
        where = f"{sheet.file}, row {row.number}: the rate of {name!r}"
        powers = stated | _powers(row["unit"], row)
        if len(powers) > 1:
            raise row.error("the title, the header and the unit state different scales.")
        rate = non_negative(value.scaleb(-max(powers, default=0)), where)
        if rates.setdefault(name, rate) != rate:
            raise row.error(f"{name!r} has two different rates, here and in row {first_row[name]}.")
        first_row.setdefault(name, row.number)
    if not rates:
        raise InputError(f"{sheet.file} has a header and no rates.")
    return rates


def _title_powers(sheet: Sheet) -> set[int]:
    """The scales in a title. It is free prose, so the 1000 of "Falcon 1000" is not a scale."""
    title = typed(sheet.title).lower()
    multiple = rf"(?:1(?:[ ,]?000)+|(?:1 ?)?(?:{'|'.join(_MULTIPLES)}))\.?"
    spelt = (
        rf"10 ?\^ ?\S+|\b1e[-+]?\d+|[×·*,(] ?10-\d\b|(?:per|на|/) ?{multiple}(?=.{{0,12}}(?:h|ч))"
    )
    scales, rest = re.findall(spelt, title), re.sub(spelt, " ", title)
    has_stray_scale = re.search(r"\b(mi|bi)llion|милли[оа]|млн|млрд|\bfpmh", rest)
    if has_stray_scale or re.search(_NOT_HOURLY, title):
        raise _unknown_unit(sheet.title, sheet.header)
    powers = {power for scale in scales for power in _stated_powers(scale)[0]}
    return powers | ({9} if re.search(r"\bFITs?\b", sheet.title) else set())


def _powers(heading: str, row: Row) -> set[int]:
    """The scale in a heading, every other word of which must be known to mean "per hour"."""
    powers, rest = _stated_powers(heading)
    rest = re.sub(rf"(?<![^\W\d])(?:{_PER_HOUR})(?![^\W\d])|1 ?/|\^?-1\b|^ *1 *$", " ", rest)
    is_count = re.fullmatch(r"failures?|отказ\w*", plain(heading))
    has_other_words = re.search(r"\w", rest) or re.search(_NOT_HOURLY, heading.lower())
    if len(powers) > 1 or is_count or has_other_words:
        raise _unknown_unit(heading, row)
    return set(powers)


def _unknown_unit(heading: str, row: Row) -> InputError:
    return row.error(
        f"cannot tell the unit of {heading[:80]!r}. Give rates per hour, under a heading such as"
        " 'rate', 'rate per million hours' or 'λ × 10^6'."
    )


def _stated_powers(heading: str) -> tuple[list[int], str]:
    """The powers of ten in a heading, and the rest of it.

    The sign is dropped: "λ × 10⁶" and "λ, 10⁻⁶ per hour" mean the same, and no rate is 10⁶.
    """
    text = typed(heading).lower().replace("_", " ")
    # Spell every form as 10^n first.
    text = re.sub(r"(?<=[×·*xх,(]) ?10-?([3-9])\b", r" 10^\1", text)  # a superscript lost
    text = re.sub(r"1(?:\.0)?[eе](?=[-+]?\d)", "10^", text)
    text = re.sub(r"(?<!\d)1((?:[ ,]?000)+)\b", lambda zeros: f"10^{zeros[1].count('0')}", text)
    for words, power in _MULTIPLES.items():
        text = re.sub(rf"(?:\b1 ?)?(?:{words})", f" 10^{power} ", text)
    stated = r"10 ?\^ ?[({]?[-+]?(\d\d?)[)}]?"
    return [int(power) for power in re.findall(stated, text)], re.sub(stated, " ", text)


def _from_mapping(path: Path) -> dict[str, float]:
    def unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
        found: dict[str, object] = {}
        for name, rate in pairs:
            if found.setdefault(name, rate) is not rate and found[name] != rate:
                raise InputError(f"{path.name}: {name!r} has two different rates.")
        return found

    try:
        if path.suffix.lower() == ".json":
            table = json.loads(read_text(path), object_pairs_hook=unique)
        else:
            table = read_toml(path)
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"{path.name} is not valid JSON: {error}.") from None
    if isinstance(table, dict) and isinstance(table.get("rates"), dict):
        table = table["rates"]
    if not isinstance(table, dict):
        raise InputError(f'{path.name} must give each name its rate, like {{"K": 1e-4}}.')
    rates = {}
    for name, rate in table.items():
        if isinstance(rate, str) and (written := read_decimal(rate)) is not None:
            rate = written
        rates[name.strip()] = non_negative(rate, f"{path.name}: the rate of {name!r}")
    return rates
