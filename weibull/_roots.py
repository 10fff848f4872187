"""Solve many equations in one unknown at once.

SciPy has the like of `find_roots` from version 1.15 on; the package also runs on 1.14.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._checks import Flags, Floats

Rows = NDArray[np.intp]

# Arrays are worked in blocks of about this many values, which stay in the cache.
BLOCK = 2**15

_MOST_STEPS = 200
_PIECES = 8  # into which a doubtful cell of a scan is cut
_MOST_CUTS = 6


def find_roots(
    function: Callable[[Floats], Floats],
    low: ArrayLike,
    high: ArrayLike,
    tolerance: float = 1e-14,
) -> Floats:
    """Find where an elementwise function is zero between `low` and `high`.

    The result is NaN where the ends do not differ in sign, or the search does not
    close in to ``tolerance * (1 + |root|)``. Each step interpolates through the last
    three points where that is safe and bisects where not (Chandrupatla's method).

    Examples
    --------
    >>> find_roots(lambda x: x**2 - np.array([4, 9, -1]), 0, 10).round(12)
    array([ 2.,  3., nan])
    """
    with np.errstate(all="ignore"):
        a, b = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
        a, b, fa, fb = np.broadcast_arrays(a, b, function(a), function(b))
        roots = np.where(fa == 0, a, np.where(fb == 0, b, np.nan))
        searching = np.sign(fa) * np.sign(fb) < 0
        fraction = np.full(a.shape, 0.5)
        for _ in range(_MOST_STEPS):
            if not searching.any():
                break
            x = np.where(searching, a + fraction * (b - a), a)
            fx = function(x)
            # The root stays between a, the newest point, and b; c is the one dropped.
            same_side = np.sign(fx) == np.sign(fa)
            c, fc = np.where(same_side, a, b), np.where(same_side, fa, fb)
            b, fb = np.where(same_side, b, a), np.where(same_side, fb, fa)
            a, fa = x, fx

            least = tolerance * (1 + abs(a)) / abs(b - a) / 2
            searching &= ~np.isnan(fa)
            found = searching & ((fa == 0) | (least >= 0.5))
            roots = np.where(found, np.where(abs(fa) <= abs(fb), a, b), roots)
            searching &= ~found

            along, up = (a - b) / (c - b), (fa - fb) / (fc - fb)
            safe = (up**2 < along) & ((1 - up) ** 2 < 1 - along)
            toward_b = fa / (fb - fa) * fc / (fb - fc)
            toward_c = (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            fraction = np.clip(
                np.where(safe, toward_b + toward_c, 0.5), least, 1 - least
            )
    return roots


def scan_roots(
    function: Callable[[Rows, Floats], Floats], grid: Floats
) -> tuple[Rows, Floats, Flags]:
    """Find every root of several smooth functions, each over its row of `grid`.

    ``function(rows, x)`` gives the value of function ``rows[i]`` at ``x[i]``. The
    grid is evenly spaced, and fine enough to show each bend. Where a bend could hide
    a pair of roots between two grid points, that cell is scanned again more finely.

    Returns, for each root, its row, its place and whether the function rises there.

    Examples
    --------
    >>> grid = np.array([[0.0, 1, 2, 3]])
    >>> rows, roots, rising = scan_roots(lambda _, x: (x - 1.4) * (x - 1.41), grid)
    >>> roots.round(9), rising
    (array([1.4 , 1.41]), array([False,  True]))
    """
    rows = np.arange(len(grid))
    brackets = []
    for cuts_left in range(_MOST_CUTS, -1, -1):
        # One more point at each end shows the bend there.
        x = np.pad(grid, [(0, 0), (1, 1)], "reflect", reflect_type="odd")
        values = function(np.repeat(rows, x.shape[1]), x.ravel()).reshape(x.shape)
        left, right = values[:, 1:-2], values[:, 2:-1]
        bends = abs(np.diff(values, 2))
        bend = np.maximum(bends[:, :-1], bends[:, 1:])
        may_turn, near_zero = abs(right - left) < bend, abs(left + right) < 2 * bend
        doubtful = may_turn & near_zero & (cuts_left > 0)

        crosses = ((left < 0) & (right >= 0)) | ((left >= 0) & (right < 0))
        row, cell = np.nonzero(crosses & ~doubtful)
        ends = grid[row, cell], grid[row, cell + 1]
        brackets.append((rows[row], *ends, left[row, cell] < 0))
        row, cell = np.nonzero(doubtful)
        if not row.size:
            break
        rows = rows[row]
        grid = np.linspace(grid[row, cell], grid[row, cell + 1], _PIECES + 1, axis=-1)
    rows, low, high, rising = map(np.concatenate, zip(*brackets, strict=True))
    if not rows.size:
        return rows, low, rising
    return rows, find_roots(lambda x: function(rows, x), low, high, 1e-12), rising


def best_of_each(rows: Rows, places: Floats, merits: Floats, size: int) -> Floats:
    """For each of `size` rows, pick its place of highest merit; NaN if it has none."""
    highest, best = np.full(size, -np.inf), np.full(size, np.nan)
    np.fmax.at(highest, rows, merits)
    wins = merits == highest[rows]
    best[rows[wins]] = places[wins]
    return best


def split_trials(trials: NDArray[Any], rows: int) -> list[NDArray[Any]]:
    """Split trial values into groups small enough to set against all rows at once."""
    return np.array_split(trials, min(trials.size, 1 + trials.size * rows // 2**18))
