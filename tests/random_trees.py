"""Seeded random fault trees, each with its logic written again in code that the library lacks."""

import math
import random

from aerorel.safety import And, BasicEvent, HouseEvent, Inhibit, Not, Or, PriorityAnd, Voting, Xor

NEVER = math.inf
COHERENT = ("and", "or", "voting", "inhibit")
STATIC = (*COHERENT, "xor", "not")


def random_tree(seed, kinds=STATIC, *, events=6, gates=6, timed=False, reuse=0.6, houses=True):
    """A tree, its events' figures, and a function from their times of failure to the top's."""
    rng = random.Random(seed)
    figures = {
        name: rng.choice([0.3, 0.5, 0.9, 0.05, 0.7 if timed else 1e-9]) * rng.uniform(0.5, 1)
        for name in "ABCDEFGHIJKLMNOP"[: rng.randint(2, events)]
    }
    leaves = [
        (BasicEvent(n, **{"rate" if timed else "probability": f}), lambda at, n=n: at.get(n, NEVER))
        for n, f in figures.items()
    ]
    if houses and rng.random() < 0.4:
        on = rng.random() < 0.5
        leaves.append((HouseEvent("house", on), lambda at: 0 if on else NEVER))
    made, unused = list(leaves), list(leaves)
    rng.shuffle(unused)

    def pick():
        fresh = unused and rng.random() > reuse
        return unused.pop(rng.randrange(len(unused))) if fresh else rng.choice(made)

    for index in range(rng.randint(1, gates)):
        kind = rng.choice(kinds)
        count = {"not": 1, "xor": 2, "inhibit": 1}.get(kind, rng.choice([2, 2, 3, 4]))
        inputs = [pick() for _ in range(count)]
        condition = rng.choice(leaves)
        if kind == "inhibit":
            inputs.append(condition)
        name = rng.choice(["", f"gate{index}"])
        made.append(_gate(kind, rng.randint(1, len(inputs)), inputs, name))
        unused.append(made[-1])
    if len(unused) > 1:
        made.append(_gate("voting", rng.randint(1, min(2, len(unused))), unused, "top"))
    tree, moment = made[-1]
    return tree, {name: figures[name] for name in tree.events}, moment


def _gate(kind, k, inputs, name):
    trees, moments = zip(*inputs, strict=True)
    gate, rule = {
        "and": (And, max),
        "or": (Or, min),
        "inhibit": (Inhibit, max),
        "voting": (lambda *t, name: Voting(k, *t, name=name), lambda t: sorted(t)[k - 1]),
        "xor": (Xor, lambda t: min(t) if t.count(NEVER) == 1 else NEVER),
        "not": (Not, lambda t: 0 if t == [NEVER] else NEVER),
        "priority": (PriorityAnd, lambda t: max(t) if t == sorted(t) else NEVER),
    }[kind]
    return gate(*trees, name=name), lambda at: rule([moment(at) for moment in moments])


def doubling(levels, probability=0.01):
    """Each level uses the one below twice, so as a plain tree it would have 2^levels branches."""
    tree = BasicEvent("e0", probability=probability)
    for level in range(1, levels + 1):
        a, b = (BasicEvent(f"{letter}{level}", probability=0.5) for letter in "ab")
        tree = Or(And(tree, a), And(tree, b), name=f"level{level}")
    return tree
