"""Closed forms for a gate that fails when at least so many of its independent inputs have.

No formula takes a small result as the difference of two large ones, so none loses digits.
"""

from collections.abc import Sequence
from functools import cache, reduce
from operator import add, mul
from typing import Any

import numpy as np

# P and Q, each a float or an array over τ. Both travel, since 1 − P has none of a small Q's digits.
Pair = tuple[Any, Any]


class Threshold:
    """A gate that so many `failures` fail: 1 in series, and all of its inputs in parallel."""

    def __init__(self, failures: int) -> None:
        self.failures = failures

    def probabilities(self, inputs: Sequence[Pair]) -> Pair:
        """The gate's P and Q."""
        p, q = inputs[0]
        if self.failures == 1:
            for works, fails in inputs[1:]:
                p, q = p * works, q + p * fails
        elif self.failures == len(inputs):
            for works, fails in inputs[1:]:
                p, q = p + q * works, q * fails
        elif 2 * self.failures <= len(inputs) + 1:
            p, q = _fewer_or_not(self.failures, inputs)
        else:  # the working inputs are fewer to count
            needed = len(inputs) - self.failures + 1
            q, p = _fewer_or_not(needed, [pair[::-1] for pair in inputs])
        return p, q

    def birnbaum(self, inputs: Sequence[Pair]) -> list[float]:
        """For each input, the probability that the gate hangs on it."""
        failed = self.failures - 1
        if 2 * failed >= len(inputs):
            failed, inputs = len(inputs) - self.failures, [pair[::-1] for pair in inputs]
        before, after = _running_counts(failed, inputs), _running_counts(failed, inputs[::-1])
        slopes: list[float] = (before[:-1] * after[-2::-1, ::-1]).sum(axis=1).tolist()
        return slopes

    def cut_sum(self, weights: Sequence[Any]) -> Any:
        """The sum over minimal cut sets of the product of their weights."""
        if self.failures == 1:
            return reduce(add, weights)
        if self.failures == len(weights):
            return reduce(mul, weights)
        sums: list[Any] = [1] + [0] * self.failures  # by the size of the set
        for seen, weight in enumerate(weights, 1):
            smallest = max(1, self.failures - (len(weights) - seen))  # that can still be filled
            for size in range(min(seen, self.failures), smallest - 1, -1):
                sums[size] = sums[size] + weight * sums[size - 1]
        return sums[self.failures]

    def cut_slopes(self, weights: Sequence[float]) -> list[float]:
        """The derivative of `cut_sum` by each weight."""
        return self.birnbaum([(1.0, weight) for weight in weights])


@cache
def threshold_gate(failures: int) -> Threshold:
    """One gate serves all groups that fail alike."""
    return Threshold(failures)


def _fewer_or_not(count: int, inputs: Sequence[Pair]) -> Pair:
    """The probabilities that fewer than `count` inputs fail, and that at least `count` do."""
    exactly = np.zeros((count, *np.shape(inputs[0][0])))
    exactly[0] = 1
    reached = 0.0
    for seen, (p, q) in enumerate(inputs, 1):
        possible = exactly[:seen]
        moved = possible * q
        possible *= p
        exactly[1 : seen + 1] += moved[: count - 1]
        if seen >= count:
            reached = reached + moved[-1]
    return exactly.sum(axis=0), reached


def _running_counts(most: int, inputs: Sequence[Pair]) -> Any:
    """Row i, column j: the probability that exactly j of the first i inputs fail."""
    counts = np.zeros((len(inputs) + 1, most + 1))
    counts[0, 0] = 1
    for row, (p, q) in enumerate(inputs):
        counts[row + 1] = counts[row] * p
        if most:
            counts[row + 1, 1:] += counts[row, :-1] * q
    return counts
