"""What is left of a scheme once the state of some elements is known."""

from collections import Counter
from collections.abc import Mapping, Sequence

from aerorel.engine.blocks import boxes, fold, has_repeats, walk
from aerorel.scheme.building import at_least, parallel, series
from aerorel.scheme.model import Group, Scheme

Sets = Sequence[frozenset[str]]
Outcome = Scheme | bool  # True and False: the system surely works, or has surely failed


def split(scheme: Scheme) -> tuple[str, Outcome, Outcome]:
    """The repeated element best to condition on, and the schemes left if it works and if not."""
    uses = Counter(part.name for part in walk(scheme) if not part.parts)
    cases = [
        (name, _case(scheme, name, True), _case(scheme, name, False))
        for name in uses
        if uses[name] > 1
    ]
    return min(cases, key=lambda case: _complexity(case[1:]))


def _complexity(outcomes: Sequence[Outcome]) -> tuple[int, int]:
    """The repeats still left, then the depth of nesting."""
    left = [outcome for outcome in outcomes if isinstance(outcome, Scheme)]
    depths = (fold(scheme, lambda _: 0, lambda _, inner: 1 + max(inner)) for scheme in left)
    return sum(boxes(scheme) - len(scheme.elements) for scheme in left), sum(depths)


def given(scheme: Scheme, works: Mapping[str, bool]) -> Outcome:
    """What is left once these elements are known to work, or to have failed."""

    def group(group: Group, outcomes: Sequence[Outcome]) -> Outcome:
        left = [outcome for outcome in outcomes if isinstance(outcome, Scheme)]
        needed = group.needed - sum(outcome is True for outcome in outcomes)
        if needed <= 0:
            return True
        if needed > len(left):
            return False
        return at_least(needed, left)

    return fold(scheme, lambda element: works.get(element.name, element), group)


def _case(scheme: Scheme, name: str, works: bool) -> Outcome:
    outcome = given(scheme, {name: works})
    return outcome if isinstance(outcome, bool) else untangled(outcome)


def untangled(scheme: Scheme) -> Scheme:
    """The same logic with each element once, if series and parallel groups can say it."""
    if not has_repeats(scheme) or len(scheme.elements) > 16:
        return scheme
    factored = _factored(scheme, scheme.cut_sets(), scheme.path_sets())
    return scheme if factored is None else factored


def _factored(scheme: Scheme, cuts: Sets, paths: Sets) -> Scheme | None:
    # Parts in series share no cut set, and parts in parallel share no path set.
    if len(cuts) == len(paths) == 1:
        return scheme.elements[min(cuts[0])]
    if len(clusters := _clusters(cuts)) > 1:
        join = series
        parts = [_factored(scheme, _within(cuts, c), _trimmed(paths, c)) for c in clusters]
    elif len(clusters := _clusters(paths)) > 1:
        join = parallel
        parts = [_factored(scheme, _trimmed(cuts, c), _within(paths, c)) for c in clusters]
    else:
        return None
    found = [part for part in parts if part is not None]
    if len(found) < len(parts):
        return None
    order = list(scheme.elements)
    return join(*sorted(found, key=lambda part: min(map(order.index, part.elements))))


def _within(sets: Sets, names: frozenset[str]) -> Sets:
    return [members for members in sets if members <= names]


def _trimmed(sets: Sets, names: frozenset[str]) -> Sets:
    return list(dict.fromkeys(members & names for members in sets))


def _clusters(sets: Sets) -> list[frozenset[str]]:
    clusters: list[frozenset[str]] = []
    for names in sets:
        touched = [cluster for cluster in clusters if cluster & names]
        clusters = [c for c in clusters if c not in touched] + [names.union(*touched)]
    return clusters
