"""Measure time and memory, and judge the figures."""

import math
import time
import tracemalloc
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

Work = Callable[[], object]

_SHORTEST = 0.05  # seconds that one timing must last, to outweigh the clock's tick


class Row(NamedTuple):
    """One line of the report. `met` is None where there is no target."""

    work: str
    measured: str
    target: str
    met: bool | None
    answers: str = ""


def best_times(*works: Work, rounds: int = 5) -> list[float]:
    """The least processor time of each piece of work, taking them in turn."""
    best, repeats = [math.inf] * len(works), [1] * len(works)
    for _ in range(rounds):
        for i, work in enumerate(works):
            while (spent := _time(work, repeats[i])) < _SHORTEST:
                repeats[i] *= 2
            best[i] = min(best[i], spent / repeats[i])
    return best


def _time(work: Work, repeats: int) -> float:
    began = time.process_time()
    for _ in range(repeats):
        work()
    return time.process_time() - began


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
        return Row(work, measured, "", None, answers)
    return Row(work, measured, f"{target:,}×", bool(right and ratio >= target), answers)


def agree(ours: ArrayLike, theirs: ArrayLike, within: float = 1e-3) -> tuple[bool, str]:
    """Compare answers. The default allows for a general optimiser's early stop."""
    first, second = np.asarray(ours), np.asarray(theirs)
    if np.any(np.isnan(first) != np.isnan(second)):
        return False, "DIFFER on whether there is an estimate"
    gap = float(np.nanmax(abs(first - second) / np.maximum(abs(second), 1e-300)))
    right = gap <= within
    return right, f"{'agree to' if right else 'DIFFER by'} {gap:.0e}"
