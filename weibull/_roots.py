"""Solve many equations in one unknown at once.

SciPy has this from version 1.15 on; the package also runs on 1.14.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Floats

_MOST_STEPS = 200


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
