"""What ten times the elements cost, and what importing aerorel costs beside `import numpy`."""

import subprocess
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial, reduce
from operator import and_

from timing import in_turns, report

from aerorel import Element
from aerorel.scheme.summary import NAMES


def work(elements: int, measure: str) -> None:
    """Build with operators, as a user would, then evaluate."""
    pairs = (Element(f"a{i}", 1e-4) | Element(f"b{i}", 2e-4) for i in range(elements // 2))
    scheme = reduce(and_, pairs)
    if measure == "mttf":
        scheme.mttf()
    else:
        getattr(scheme, measure)(2.0)


def peak_bytes(work: Callable[[], None]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def import_seconds(statement: str) -> float:
    """Timed inside a new interpreter, so that its own start-up does not dilute the ratio."""
    code = f"import time; t = time.perf_counter(); {statement}; print(time.perf_counter() - t)"
    return float(subprocess.check_output([sys.executable, "-c", code]))


if __name__ == "__main__":
    for measure in (*NAMES, "importance"):
        small, large = partial(work, 1_000, measure), partial(work, 10_000, measure)
        report(f"{measure}: time, 10,000 to 1,000", in_turns(large, small)[2], 15)
        report(f"{measure}: memory", peak_bytes(large) / peak_bytes(small), 15)
    # `import aerorel` alone loads nothing yet, so it would flatter us.
    statements = "from aerorel import Element, parse", "import numpy"
    runs = [tuple(map(import_seconds, statements)) for _ in range(15)]
    ours, theirs = map(min, zip(*runs, strict=True))
    report("importing the schemes, to import numpy", ours / theirs, 1.5)
