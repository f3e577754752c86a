"""Writing the rig's single failures and pairs as a scheme, as briefly as a student would."""

import re
from collections import defaultdict
from collections.abc import Iterator

from aerorel.base.formatting import natural
from aerorel.lab2.notation import Groups
from aerorel.lab2.rig.sizing import Sizing
from aerorel.scheme.notation import BARE_NAME, SIGNS


def write_scheme(sizing: Sizing, outcome: str, groups: Groups) -> str:
    """The singles in one chain, and then each set of modes in parallel with all its partners."""
    modes, cut_sets = sizing.system._circuit.modes, sizing._survey.cut_sets(outcome)
    partners: dict[str, set[str]] = defaultdict(set)
    for first, second in sorted(cut_sets.pairs()):
        partners[modes[first]].add(modes[second])
        partners[modes[second]].add(modes[first])
    singles = {modes[place] for place in cut_sets.singles}
    terms = [_chain(singles, groups)] if singles else []
    for one, other in _branches(partners):
        terms.append(f"({_chain(one, groups)} | {_chain(other, groups)})")
    return "\n& ".join(terms)


def _branches(partners: dict[str, set[str]]) -> Iterator[tuple[set[str], set[str]]]:
    """Two sets at a time, in which every mode of one pairs with every mode of the other."""

    def sharing(wanted: set[str]) -> set[str]:
        return {name for name, own in partners.items() if own >= wanted}

    while left := [set(own) for own in partners.values() if own]:
        other = max(left, key=lambda own: len(own) * len(sharing(own)))
        one = sharing(other)
        yield one, other
        for name in one:
            partners[name] -= other
        for name in other:
            partners[name] -= one


def _chain(modes: set[str], groups: Groups) -> str:
    """The modes in series, under the names of the largest groups that they fill."""
    names, left = [], set(modes)
    for name, members in sorted(groups.items(), key=lambda group: -len(group[1])):
        if len(members) > 1 and left.issuperset(members):
            bare = re.fullmatch(BARE_NAME, name) and name.lower() not in SIGNS
            names.append(name if bare else f'"{name}"')
            left -= set(members)
    return " & ".join([*names, *sorted(left, key=natural)])
