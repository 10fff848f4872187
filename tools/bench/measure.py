"""Measure time and memory, and judge the figures."""

import math
import time
import tracemalloc
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

Work = Callable[[], object]

# A general optimiser's time depends on the units of the data.
SCALES = (1, 10, 100, 1_000, 10_000, 100_000)

_SHORTEST = 0.05  # seconds that one timing must last, to outweigh the clock's tick


class Timing(NamedTuple):
    """The processor time of one call, and what the call returned."""

    seconds: float
    answer: Any


class Row(NamedTuple):
    """One line of the report. `met` is None where there is no target.

    `merit` ranks the same line at different scales: higher is more favourable to us,
    and it is infinite where the rival fails.
    """

    work: str
    measured: str
    target: str
    met: bool | None
    answers: str = ""
    merit: float = 0
    scale: str = ""


def least_favourable(
    case: Callable[[float], Iterator[Row]],
) -> Callable[[], Iterator[Row]]:
    """Run a case at every scale, and keep the worst of each of its lines."""

    def run() -> Iterator[Row]:
        for rows in zip(*map(case, SCALES), strict=True):
            worst = min(rows, key=lambda row: (row.met is not False, row.merit))
            scale = f"{SCALES[rows.index(worst)]:,}"
            if failures := sum(row.merit == math.inf for row in rows):
                scale += f" (the rival finds no fit at {failures} of {len(rows)})"
            yield worst._replace(scale=scale)

    return run


def best_times(*works: Work, budget: float = 0.5) -> list[Timing]:
    """The quickest timing of each piece of work, in turn for `budget` seconds each."""
    best = [Timing(math.inf, None)] * len(works)
    left = [budget] * len(works)
    while max(left) > 0:
        for i, work in enumerate(works):
            if left[i] > 0:
                began, calls = time.process_time(), 0
                while (spent := time.process_time() - began) < _SHORTEST:
                    answer, calls = work(), calls + 1
                best[i] = Timing(min(best[i].seconds, spent / calls), answer)
                left[i] -= spent
    return best


def race(
    work: str, ours: Work, theirs: Work, target: float | None, share: float = 1.0
) -> Row:
    """Time two ways to the same answer. The rival may do only a `share` of the work."""
    us, them = best_times(ours, theirs)
    check = agree(us.answer, them.answer)
    return faster(work, us.seconds, them.seconds / share, target, check)


def extra_memory(work: Work) -> int:
    """The most bytes that `work` holds at once."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def faster(
    work: str, ours: float, theirs: float, target: float | None, check: tuple[bool, str]
) -> Row:
    """Report a speed-up, which counts only if the answers passed their check."""
    ratio, (right, answers) = theirs / ours, check
    measured = f"{ratio:,.{0 if ratio >= 10 else 1}f}× ({ours * 1e3:.3g} ms)"
    if target is None:
        return Row(work, measured, "", None, answers, ratio)
    met = bool(right and ratio >= target)
    return Row(work, measured, f"{target:,}×", met, answers, ratio)


def agree(ours: ArrayLike, theirs: ArrayLike, within: float = 1e-3) -> tuple[bool, str]:
    """Compare answers. The default allows for a general optimiser's early stop."""
    first, second = np.asarray(ours), np.asarray(theirs)
    if np.any(np.isnan(first) != np.isnan(second)):
        return False, "DIFFER on whether there is an estimate"
    gap = float(np.nanmax(abs(first - second) / np.maximum(abs(second), 1e-300)))
    right = gap <= within
    return right, f"{'agree to' if right else 'DIFFER by'} {gap:.0e}"
