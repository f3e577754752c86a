import csv
import datetime
import io
import zipfile
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aerorel import InputError, read_rates
from aerorel.base.numerals import read_decimal

CLEAN = {"К": 0.04, "насос 1": 2.5e-6, "007": 1.25}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("мои таблицы")

    def read(content, encoding="utf-8", name="rates.csv"):
        (folder / name).write_bytes(
            content.encode(encoding) if isinstance(content, str) else content
        )
        return read_rates(folder / name)

    return read


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        for cell in sheet["A"]:
            cell.number_format = "000"
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"]
)
@pytest.mark.parametrize(
    "text",
    [
        "name,rate\nК,0.04\nнасос 1,2.5e-6\n007,1.25",
        "Таблица 2, интенсивности;;\r\n;;\r\n№;Наименование элемента;Интенсивность отказов, 1/ч\r\n"
        "1;К;4E-02\r\n;;\r\n2; насос\xa01 ;2,5E-06\r\n3;007;1,25\r\n",
        ' RATE \t Element \r0,04\tК\r2,5*10^-6\tнасос 1\r1,25\t="007"\r',
        'sep=;\nname;failures_per_million_hours\nК;40 000\n"насос 1";2,5\n\'007;1 250 000\n',
        'name, rate\nК, "0,04"\nнасос 1, 0.0000025\n007, 1.25\nК, 4e-2\n',
        "К;0,04\nнасос 1;2,5e-6\n007;1,25\n",
    ],
)
def test_a_table_as_people_save_it(read, text, encoding):
    assert read(text, encoding) == CLEAN


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("К", "cp1251"), ("Ёж", "cp1251"), ("Kühler", "cp1252"), ("pompe à été", "cp1252")],
)
def test_a_short_file_in_a_code_page(read, name, encoding):
    assert read(f"name,rate\n{name},1", encoding) == {name: 1}


def test_a_workbook_a_json_file_and_a_toml_file(read):
    table = [["Rates"], [], ["Элемент", "λ"], ["К", "4·10⁻²"], ["насос 1", 2.5e-6], [7, 1.25]]
    assert read(workbook([["Notes"]], table), name="r.xlsx") == CLEAN
    assert read('{"К": "0,04", "насос 1": 2.5e-6, "007": 1.25}', "utf-16", "r.json") == CLEAN
    assert read('"К" = 0.04\n"насос 1" = 2.5e-6\n007 = 1.25', "cp1251", "r.toml") == CLEAN


@pytest.mark.parametrize(
    ("heading", "rate"),
    [
        *((h, 3.0) for h in ["λ", "Failure rate (1/h)", "λi(t), ч⁻¹", "rate_per_hour"]),
        ("lambda [h^-1]", 3.0),
        *(
            (h, 3e-6)
            for h in [
                "ω × 10⁶", "ω×10⁶, ч⁻¹", "ω × 106, ч−1", "ω·10^6", "λ, 10⁻⁶ 1/ч",
                "rate x1e-6", "λx10^6", "FPMH",
                "Rate (per million hours)", "rate per 1,000,000 h", "Отказов на 1 млн часов",
                "per million hours", "Интенсивность отказов на миллион часов", "rate (1/10^6 h)",
            ]
        ),
        ("failures per 1000 flight hours", 3e-3),
        ("rate, FIT", 3e-9),
    ],
)  # fmt: skip
def test_a_scale_in_the_header(read, heading, rate):
    assert read(f"name;{heading}\nA;3") == {"A": rate}


@pytest.mark.parametrize(
    ("title", "rate"),
    [
        ("Failure rates per million flight hours", 3e-6),
        ("Таблица 1 (значения ×10⁻⁶)", 3e-6),
        ("Интенсивности отказов (10-6 1/ч)", 3e-6),
        ("Отказов на 1000 лётных часов", 3e-3),
        ("Failure rates for Falcon 1000, per flight hour", 3),
        ("Rates that fit a fleet of 1000 aircraft", 3),
    ],
)
def test_a_scale_in_the_title(read, title, rate):
    assert read(f"{title}\nname;rate\nA;3") == {"A": rate}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,rate\nA,0,04", "row 2: there are more cells"),
        ("name,rate,note\nA,0,04", "row 2: 0,04 may be one number or two"),
        ("name;rate\nA;0.5\nB;1,250", "row 3: 1,250 may be a decimal or thousands"),
        ('name,rate\nA,"1,250"', "row 2: 1,250 may be"),
        ("name;rate\n\nA;01.май", "row 3: '01.май' under 'rate' is not a number"),
        ("name;rate\nA;-1", "row 2: the rate of 'A' is negative"),
        ("name;rate\nA;NaN", "row 2: 'NaN'"),
        ("name;rate\nA;", "row 2: the rate of 'A' is missing"),
        ("name;rate\nA;1\nA;2", "row 3: 'A' has two different rates, here and in row 2"),
        ("name;rate per year\nA;1", "row 1: cannot tell the unit"),
        ("name;rate, %\nA;1", "row 1: cannot tell the unit"),
        ("name;rate per 100 h\nA;1", "row 1: cannot tell the unit"),
        ("Failures per year\nname;rate\nA;1", "row 2: cannot tell the unit"),
        ("name;rate;unit\nA;1;per year", "row 2: cannot tell the unit"),
        ("Rates per 1000 h\nname;λ × 10⁶\nA;1", "different scales"),
        ("name;rate;lambda\nA;1;2", "could each be the rate"),
        ("Failure rates in % per 1000 hours\nname;rate\nA;4", "cannot tell the unit"),
        ("Annual failure rates\nname;rate\nA;4", "cannot tell the unit"),
        ("Rates per flight\nname;rate\nA;4", "cannot tell the unit"),
        ("Интенсивность отказов, 1/с\nname;rate\nA;4", "cannot tell the unit"),
        ("In millionths\nname;rate\nA;4", "cannot tell the unit"),
        ("name,failures,hours\nA,3,12000", "cannot tell the unit"),
        ("name,rate,note\nA,1,5", "row 2: 1,5 may be one number or two"),
        ("name;MTBF\nA;1000", "row 1: expected a header"),
        ('name,rate\n"A,1\nB,2', "row 2: a quote is never closed"),
        ("name,rate\nНасос,1".encode("koi8-r"), "Save it as UTF-8"),
        ("name,rate\nНасос,1".encode("cp866"), "Save it as UTF-8"),
        ("name,rate\nНасос,1\n".encode() + b"\xe9,2", "row 3: UTF-8 is mixed"),
        (b"", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a text file"),
        (b"\xd0\xcf\x11\xe0", "old or locked"),
        (b"PK\x03\x04", "damaged"),
        (workbook([["name", "rate"], ["A", datetime.date(2026, 5, 1)]]), "row 2: '2026-05-01"),
        (workbook(*[[["name", "rate"], ["A", 1]]] * 2), "on 2 sheets"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_what_is_unclear_is_refused_with_file_row_and_cause(read, content, message):
    with pytest.raises(InputError, match=f"rates.csv.*{message}"):
        read(content)


def test_a_unit_for_each_row(read):
    assert read("name;rate;scale\nA;4;1e-6\nB;4;1") == {"A": 4e-6, "B": 4}
    assert read("name;rate;unit\nA;2;1/h\nB;2;per million hours\nC;2;") == {
        "A": 2,
        "B": 2e-6,
        "C": 2,
    }


def test_a_workbook_that_unzips_past_the_limit(read):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(51_000_000))
    with pytest.raises(InputError, match="bytes unzipped"):
        read(buffer.getvalue())


names = st.text('abcЖя019,;"|', min_size=1).filter(lambda name: name.strip('"') == name)


@given(
    st.dictionaries(names, st.floats(1e-12, 10), min_size=1), st.sampled_from(",;\t"), st.booleans()
)
def test_any_table_comes_back(read, rates, delimiter, commas):
    rows = [
        [name, f"{rate:.17e}".replace(".", "," if commas else ".")] for name, rate in rates.items()
    ]
    csv.writer(out := io.StringIO(), delimiter=delimiter).writerows([["name", "rate"], *rows])
    assert read(out.getvalue()) == rates


@settings(max_examples=300)
@given(st.binary() | st.text('A1,;.\n"e-^').map(lambda text: f"name;rate\n{text}".encode()))
def test_any_bytes_are_read_or_refused(read, content):
    with suppress(InputError):
        assert all(rate >= 0 for rate in read(content).values())


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_number_comes_back(value):
    digits, power = f"{value:.17e}".split("e")
    raised = str(int(power)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    for text in (repr(value), f"{digits.replace('.', ',')} × 10{raised}"):
        assert float(read_decimal(text)) == value


@pytest.mark.parametrize("text", ["", "1,2,3", "1 2", "1e", "4%", "1.2.2026", "--1", "10-2", "1_0"])
def test_what_is_no_number(text):
    assert read_decimal(text) is None
