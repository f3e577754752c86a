"""The entries of a TOML file, each checked for its kind, with a message that names the mistake."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager

from aerorel.base.formatting import listing
from aerorel.errors import InputError, suggestion


@contextmanager
def within(place: str) -> Iterator[None]:
    """Say where in the file a mistake is."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def table_in(data: Mapping[str, object], key: str) -> Mapping[str, object]:
    if not isinstance(table := data.get(key, {}), dict):
        raise InputError(f"{key} must be a table, under the heading [{key}].")
    return table


def text(value: object, what: str) -> str:
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{what} must be text in quotes, and not blank.")
    return value.strip()


def one_of(value: object, known: Iterable[str], what: str) -> str:
    if not isinstance(value, str) or value not in known:
        few = f" Use {listing(known, 'or')}." if len(list(known)) < 20 else ""
        raise InputError(f"{value!r:.40} is not {what}.{suggestion(str(value), known) or few}")
    return value


def only(entry: Mapping[str, object], known: Collection[str], what: str) -> None:
    for key in entry:
        one_of(key, known, what)


def prose(value: object, what: str) -> str:
    return " ".join(text(value, what).split())


def words(value: object, known: Collection[str], what: str) -> tuple[str, ...]:
    """Names from `known`, in a list or with spaces between them."""
    listed = value.replace(",", " ").split() if isinstance(value, str) else value
    if not isinstance(listed, list):
        raise InputError(f"{value!r:.40} must be names in quotes, with spaces between them.")
    return tuple(dict.fromkeys(one_of(word, known, what) for word in listed))
