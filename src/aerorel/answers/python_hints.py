"""Plain words on a cell that Python refuses, or reads otherwise than a newcomer means it.

A hint states only what is certain. A mend for a syntax error is offered only if Python then reads
the line, and a guess at the student's meaning begins with "if".
"""

import ast
import re
import warnings
from collections.abc import Callable, Collection, Iterator

from aerorel.errors import suggestion

_POWER = "In Python `^` is not a power. Write `**`, as in `2**3`, and type 3.6·10⁻⁶ as `3.6e-6`."
_COMMA = (
    "Python reads a comma as the gap between two numbers. Write decimals with a point, as in `0.5`,"
    " and thousands with no comma."
)
_SCHEME = 'If this is a scheme, put it in quotes, as in `"A & (B | C)"`.'
_WORDS = 'If this is a word, a letter or a sentence, put it in quotes, as in `"my answer"`.'
_MODULES = {"math": "math", "np": "numpy as np", "sp": "sympy as sp", "sympy": "sympy"}
_UNIT = r"(%|(1 ?)?/ ?[hч]\w*|per hour|(h|hrs?|hours?|ч|час\w*)(⁻¹|\^-1)?)"
_VALUE = r"(?m)(^\w+ *= *|\.answer\([^,\n]+, *)"  # what stands before an answer
_END = r"(?=\)? *(#.*)?$)"

# What was typed, what would mend it, and the hint. The first that works is given.
_MENDS: list[tuple[str, str | Callable[[re.Match[str]], str], str]] = [
    (
        "[“”„«»‘’]",
        '"',
        'Python knows only straight quotes. Type `"` in place of the curly or angled ones.',
    ),
    (r"(?<=\d),(?=\d)", ".", _COMMA),
    (
        rf"(?m)(?<=[\d)]) *{_UNIT}{_END}",
        "",
        "Python cannot read a unit or a per cent sign after a number. Give the plain number, with"
        " 97 % as `0.97`.",
    ),
    (r"(?<=\d)[еЕ](?=[-+]?\d)", "e", "This `е` is Cyrillic. Type a Latin one, as in `3.6e-6`."),
    (
        "([·⋅×∙÷−–—])|⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+",
        lambda sign: "-" if sign[1] else "**2",
        "Python's signs are `*`, `/`, `-` and `**` for a power, and 3.6·10⁻⁶ is `3.6e-6`."
        " A formula or a sentence goes in quotes.",
    ),
    (
        r"\.\.\. *(?=[\w\"(-])|(?<=[\w\")]) *\.\.\.",
        "",
        "Delete the `...`: your answer replaces it.",
    ),
    (
        r'(?<!")""(?!")([^"\n#)]*\w[^"\n#]*?)("")?(?= *(#.*)?(\n|$))',
        '""',
        "Your answer goes between the two quotes, with one on each side of it.",
    ),
    (r"(?m)^(\w+ *=) *(?=#|$)", r"\1 0", "Nothing follows the `=`. Put a value there, or `...`."),
    (rf"{_VALUE}[\w .()&|]*[&|][\w .()&|]*?{_END}", r"\1 0", _SCHEME),
    (rf"{_VALUE}[^\W\d]+(,? [^\W\d]+)+[.!]?{_END}", r"\1 0", _WORDS),
    (
        r"\blambda\b",
        "rate",
        "`lambda` is a word of Python's own. Use another name, such as `rate`.",
    ),
    ("\xa0", " ", "This line has a no-break space, as pasted text often does. Type it afresh."),
    (r"(?<=\d) (?=\d{3}\b)", "", "Write a number with no spaces in it, as in `12000`."),
    (
        r"\b(\d+\.?\d*)(?![eE][-+]?\d)(?=[^\W\d_])",
        r"\1*",
        "Python cannot read a letter straight after a number. If you mean a product, write `*`."
        " A formula or a scheme goes in quotes.",
    ),
]
_TEXT_OR_COMMENT = re.compile(
    r'''(?s)""".*?(?:"""|\Z)|\'\'\'.*?(?:\'\'\'|\Z)|"[^"\n]*"|'[^'\n]*'|#[^\n]*'''
)


def hints(
    code: str, error: BaseException | None, known: Collection[str] = (), lost: Collection[str] = ()
) -> list[str]:
    """`known` are the notebook's names, and `lost` those that a failed cell was to set."""
    if isinstance(error, KeyboardInterrupt):
        return ["This cell was interrupted. If it never ends, mend its loop before you hand in."]
    tree = _read(code)
    if isinstance(tree, SyntaxError):
        return list(_unreadable(code, tree))[:1]
    if isinstance(error, NameError):
        return list(_unknown_name(tree, error, known, lost))[:1]
    found = [*_misread(tree), *(_wrong_type(error, code) if isinstance(error, TypeError) else [])]
    return list(dict.fromkeys(found))


def bare(code: str) -> str:
    """The code with its texts and comments blanked, and all else in its place."""

    def blank(found: re.Match[str]) -> str:
        return re.sub(r"[^\n\"']", " ", found[0])

    return _TEXT_OR_COMMENT.sub(blank, code)


def _read(code: str) -> ast.Module | SyntaxError:
    try:
        with warnings.catch_warnings(action="ignore"):  # Python has given them once
            return ast.parse(code)
    except SyntaxError as error:
        return error
    except (ValueError, RecursionError, MemoryError):
        return SyntaxError()


def _unreadable(code: str, error: SyntaxError) -> Iterator[str]:
    lines, number = bare(code).split("\n"), error.lineno or 0
    if not 0 < number <= len(lines) or len(lines[number - 1]) > 2000:
        return
    if error.msg == "unexpected indent":
        yield "This line begins with spaces that Python does not expect. Delete them."
    if "unicodeescape" in error.msg:
        yield 'A backslash has a meaning in quotes. Put `r` before them, as in `r"\\nu"`.'
    line = lines[number - 1].rstrip()
    for typed, mend, hint in _MENDS:
        mended = re.sub(typed, mend, line)
        after = _read("\n".join([*lines[: number - 1], mended, *lines[number:]]))
        if mended != line and (isinstance(after, ast.Module) or (after.lineno or 0) > number):
            yield hint
    if error.msg.startswith("invalid character") and re.search("[“”„«»‘’]", error.msg):
        yield _MENDS[0][2]
    if error.msg.startswith("leading zeros") and re.search(r"\d,0\d", line):
        yield _COMMA
    if error.msg.startswith("unterminated"):
        yield (
            "A quote is opened here and never closed. Text that runs over several lines, or has"
            ' quotes in it, goes between `"""` and `"""`, each on a line of its own.'
        )
    if re.search("was never closed|unmatched|does not match", error.msg):
        yield "The brackets do not pair up. Each one that opens needs one that closes it."
    if not (found := re.fullmatch(rf"{_VALUE}(.+)", line)):
        return
    if re.match(r'" +"\w.*" *"', found[2]):
        yield 'Text that has quotes in it goes between `"""` and `"""`, each on a line of its own.'
    if not re.search("[\"']", found[2]):
        yield (
            "Python cannot read this as a number or as arithmetic. If it is a formula, a scheme or"
            " words, put it in quotes."
        )


def _unknown_name(
    tree: ast.Module, error: NameError, known: Collection[str], lost: Collection[str]
) -> Iterator[str]:
    name = error.name
    if not name:
        return
    if name in lost:
        yield (
            f"`{name}` has no value, because the cell that sets it stopped with an error."
            " Mend that cell and run it, then run this one again."
        )
    nodes = list(ast.walk(tree))
    if name in ("exp", "log", "sqrt", "prod"):
        yield f"To use `{name}`, first write `from math import {name}`."
    if name in _MODULES:
        yield f"To use `{name}`, first write `import {_MODULES[name]}`."
    own = [other for other in known if not other.startswith("_")]
    near = suggestion(name, own)
    near = near if len(name) > 3 or "Cyrillic" in near else ""
    unknown = f"Python knows no name `{name}`.{near}"
    for value in _answers(tree):
        parts = list(ast.walk(value))
        if not any(isinstance(part, ast.Name) and part.id == name for part in parts):
            continue
        if any(isinstance(part, ast.BitAnd | ast.BitOr) for part in parts):
            yield f"{unknown} {_SCHEME}"
        if all(isinstance(part, ast.Name | ast.Tuple | ast.List | ast.Load) for part in parts):
            yield f'{unknown} If it is your answer, put it in quotes: `"{name}"`.'
        if not any(isinstance(part, ast.Attribute) for part in parts):
            yield f"{unknown} Give it a value first, or put a formula in quotes."
    if any(isinstance(node, ast.Name) and node.id == name for node in nodes):
        yield f"{unknown} If a cell above sets it, run that cell first."


def _answers(tree: ast.Module) -> list[ast.expr]:
    """What the cell gives as answers or to a lab that it opens, directly or through a name."""
    given = [
        value
        for call in ast.walk(tree)
        if isinstance(call, ast.Call) and isinstance(call.func, ast.Attribute)
        if call.func.attr == "answer" or call.func.attr.endswith("Lab")
        for value in call.args
    ]
    names = {value.id for value in given if isinstance(value, ast.Name)}
    return given + [
        statement.value
        for statement in tree.body
        if isinstance(statement, ast.Assign) and getattr(statement.targets[0], "id", "") in names
    ]


def _wrong_type(error: TypeError, code: str) -> Iterator[str]:
    message = str(error)
    if re.search(r"for \^=?:|'bitwise_xor'", message):
        yield _POWER
    elif "'ellipsis'" in message:
        yield "A value that this line needs is still `...`. Fill it in, and run its cell first."
    elif re.match("'(int|float)' object is not callable", message):
        yield "A bracket follows a number. If you mean a product, write `*`, as in `2 * (3 + 4)`."
    elif re.search(r"operand.*'str'|multiply sequence by non-int of type 'str'", message):
        yield "Python cannot calculate with text. If it is a number, write it with no quotes."
    elif re.search(r"operand.*'tuple'", message):
        yield "A value here is several values with commas. If it is a decimal, write a point."
    elif (call := re.search(r"(\w+)\(\) takes", message)) and re.search(
        rf"\b{call[1]}\([^()]*\b0,\d", bare(code)
    ):
        yield _COMMA


def _misread(tree: ast.Module) -> Iterator[str]:
    """What Python may run with no complaint."""
    for node in ast.walk(tree):
        match node:
            case ast.BinOp(op=ast.BitXor()) if _has_number(node.right):
                yield _POWER
            case ast.Assign(targets=[ast.Name()], value=ast.Tuple() as pair) | ast.Expr(pair):
                if _has_decimal_comma(pair) and not _in_brackets(pair):
                    yield _COMMA
            case ast.BinOp(op=ast.Mult() | ast.Div() | ast.Sub() | ast.Pow()):
                if _has_decimal_comma(node.left) or _has_decimal_comma(node.right):
                    yield _COMMA
    for value in _answers(tree):
        kinds = {type(part) for part in ast.walk(value)}
        if ast.BinOp in kinds and kinds <= {ast.BinOp, ast.BitAnd, ast.BitOr, ast.Constant}:
            yield f"With no quotes, Python works `&` and `|` out to one number. {_SCHEME}"


def _has_number(node: ast.expr) -> bool:
    """Whether it is arithmetic with a number in it, which a set, say, is not."""
    match node:
        case ast.UnaryOp(operand=operand):
            return _has_number(operand)
        case ast.BinOp(left=left, right=right):
            return _has_number(left) or _has_number(right)
    return isinstance(node, ast.Constant) and type(node.value) in (int, float)


def _has_decimal_comma(node: ast.expr) -> bool:
    """Whether it is a tuple with nothing but a comma between two of its numbers."""
    if not isinstance(node, ast.Tuple):
        return False
    numbers = [part for part in ast.walk(node) if isinstance(part, ast.Constant)]
    ends = {(n.lineno, n.end_col_offset) for n in numbers if type(n.value) is int}
    starts = {(n.lineno, n.col_offset - 1) for n in numbers if type(n.value) in (int, float)}
    gaps = {(entry.lineno, entry.end_col_offset) for entry in node.elts}
    commas = ends & starts & gaps
    # In 1,2,3 they cannot both be decimal commas.
    return bool(commas) and not any(
        {(n.lineno, n.col_offset - 1), (n.lineno, n.end_col_offset)} <= commas for n in numbers
    )


def _in_brackets(pair: ast.expr) -> bool:
    return isinstance(pair, ast.Tuple) and pair.col_offset < pair.elts[0].col_offset
