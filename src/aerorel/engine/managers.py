"""Building decision diagrams with oxidd, and taking them out of it as plain tables."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from operator import and_, or_
from pathlib import Path
from typing import Any

import numpy as np

from aerorel import limits
from aerorel.errors import LimitError

# A node is (variable, row if it has failed, row if it works). Rows 0 and 1 are "no" and "yes", and
# nodes follow from row 2, children before parents. The root's row comes with them.
Nodes = tuple[Sequence[Sequence[int]], int]


@contextmanager
def manager_of(kind: str, variables: int) -> Iterator[Any]:
    """The shared "bdd" or "zbdd" manager. Starting one takes longer than most diagrams do."""
    from oxidd.util import DDMemoryError

    manager = _started(kind, os.getpid())  # its threads do not survive a fork
    if variables > manager.num_vars():
        manager.add_vars(variables - manager.num_vars())
    try:
        yield manager
    except DDMemoryError:
        raise _too_large() from None
    finally:
        if manager.approx_num_inner_nodes() > limits.DIAGRAM_NODES // 4:
            _started.cache_clear()  # frees it all at once, and the next diagram has the whole room


@cache
def _started(kind: str, _process: int) -> Any:
    from oxidd.bdd import BDDManager
    from oxidd.zbdd import ZBDDManager

    # By default each manager reserves a gigabyte of stack, which a memory cap refuses.
    os.environ.setdefault("OXIDD_STACK_SIZE", str(64 << 20))
    return (BDDManager if kind == "bdd" else ZBDDManager)(limits.DIAGRAM_NODES * 9 // 8, 1 << 19, 1)


def check_size(manager: Any) -> None:
    """Stop short of a full manager, which would collect garbage and struggle on for minutes."""
    if manager.approx_num_inner_nodes() > limits.DIAGRAM_NODES:
        raise _too_large()


def _too_large() -> LimitError:
    return LimitError(
        f"The decision diagram outgrew the limit of {limits.DIAGRAM_NODES:,} nodes: too many"
        " repeated elements are tied together."
    )


def at_least(manager: Any, threshold: int, inputs: list[Any]) -> Any:
    """The function that is true when at least `threshold` of the inputs are."""
    if threshold in (1, len(inputs)):
        join = or_ if threshold == 1 else and_
        while len(inputs) > 1:  # in pairs, which keeps what is built on the way small
            odd = inputs[-1:] if len(inputs) % 2 else []
            inputs = [*map(join, inputs[::2], inputs[1::2]), *odd]
            check_size(manager)
        return inputs[0]
    # From the last input back, so that each new variable lands on top of the diagram so far.
    reached = [manager.true()] + [manager.false()] * threshold
    for seen, function in enumerate(reversed(inputs), 1):
        for count in range(min(seen, threshold), max(0, threshold - len(inputs) + seen - 1), -1):
            reached[count] = function.ite(reached[count - 1], reached[count])
        check_size(manager)
    return reached[threshold]


def walked(root: Any, no: Any, yes: Any) -> Nodes:
    """A diagram of either kind as a list of nodes."""
    rows = {no: 0, yes: 1}
    nodes: list[tuple[int, int, int]] = []
    path = [] if root in rows else [(root, *root.cofactors())]
    while path:
        node, high, low = path[-1]
        if (high_row := rows.get(high)) is None:
            path.append((high, *high.cofactors()))
        elif (low_row := rows.get(low)) is None:
            path.append((low, *low.cofactors()))
        else:
            path.pop()
            rows[node] = len(rows)
            nodes.append((node.node_var(), high_row, low_row))
    return nodes, rows[root]


def exported(root: Any) -> Any:
    """A large BDD's nodes as an array, root last. A DDDMP file is quicker than a walk in Python."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "diagram.dddmp"
        root.manager.export_dddmp(path, [root], ascii=True)
        header, _, body = path.read_bytes().partition(b".nodes\n")
    variables = np.array(header.partition(b"\n.ids")[2].partition(b"\n")[0].split(), dtype=int)
    first, _, body = body.split(b"\n", 2)  # the two terminals, in either order
    table = np.fromstring(body.rpartition(b".end")[0], dtype=int, sep=" ").reshape(-1, 4)
    children = table[:, 2:] - 1
    if first.split()[1] == b"T":
        children = np.where(children < 2, 1 - children, children)
    return np.column_stack([variables[table[:, 1]], children])
