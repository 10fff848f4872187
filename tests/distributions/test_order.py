import math

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose

import weibull as wb


def alternating_sum(n, r, shape, k):
    """The closed form, with enough digits to survive its cancellation."""
    with mp.workdps(40 + n // 2):
        power = 1 + k / mp.mpf(shape)
        total = mp.fsum(
            (-1) ** i * math.comb(r - 1, i) / mp.mpf(n - r + 1 + i) ** power
            for i in range(r)
        )
        return float(r * math.comb(n, r) * mp.gamma(power) * total)


@pytest.mark.parametrize(("shape", "k"), [(0.05, 1), (0.7, 2), (2, 0.5), (1000, 1)])
@pytest.mark.parametrize(
    ("n", "r"), [(1, 1), (5, 3), (40, 39), (1000, 1), (1000, 500), (1000, 1000)]
)
def test_against_the_closed_form(n, r, shape, k):
    expected = alternating_sum(n, r, shape, k)
    assert_allclose(wb.order_moment(n, r, shape, k), expected, rtol=1e-10)


def test_exponential_ranks_are_harmonic_sums():
    expected = np.cumsum(1 / np.arange(12, 0, -1))
    assert_allclose(wb.order_moment(12, np.arange(1, 13), 1), expected, rtol=1e-11)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((5, 6, 1), "r must not exceed n; r is 6"),
        ((5, 0, 1), "r must be a whole number"),
        ((5.5, 1, 1), "n must be a whole number"),
        ((5, 1, -1), "shape must be positive"),
        ((5, 1, 1, 0), "k must be positive"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(wb.DataError, match=message):
        wb.order_moment(*arguments)
