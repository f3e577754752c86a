"""Every documented name and attribute, called as its page says, gives what the release gave."""

import pytest
from released.frozen import load, plain, unpack
from support import close

CALLS = load("calls.json")


def same(found, frozen):
    """Numbers agree to six digits, which the least exact result has. A mapping may gain keys."""
    if isinstance(frozen, dict):
        return all(key in found and same(found[key], entry) for key, entry in frozen.items())
    if isinstance(frozen, list):
        return len(found) == len(frozen) and all(map(same, found, frozen))
    return found == (close(frozen, rel=1e-6) if isinstance(frozen, float) else frozen)


def as_meant(call):
    """Lab 2's systems have gained the parts that a sound layout needs, so their totals grew.

    The first edition's lab keeps the released ones. tests/lab2/test_systems.py checks that every
    released mode is in the present systems too, with its rate.
    """
    return call.replace("lab2.systems()[n]", 'lab2.Lab("", n).system')


@pytest.mark.parametrize("page", CALLS)
def test_the_names_on_a_page_give_what_they_gave(page, tmp_path):
    unpack("references.zip", tmp_path)
    names, changed = {}, []
    for entry in CALLS[page]:
        if "code" in entry:
            exec(entry["code"], names)
        elif not same(found := plain(eval(as_meant(entry["call"]), names)), entry["gives"]):
            changed.append({**entry, "now": found})
    assert changed == []
