import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from weibull._roots import best_of_each, find_roots, scan_roots


def test_each_equation_gets_its_own_root():
    targets = np.geomspace(1e-8, 1e8, 50)
    roots = find_roots(lambda x: np.exp(x) - targets, -50, 50)
    assert_allclose(roots, np.log(targets), rtol=1e-13)


def test_ends_flat_spots_and_failures():
    assert find_roots(lambda x: x - 1, 1, 2) == 1
    assert find_roots(lambda x: x - 2, 1, 2) == 2
    assert find_roots(lambda x: (x - 0.3) ** 9, 0, 1) == pytest.approx(0.3, abs=1e-13)
    assert np.isnan(find_roots(lambda x: x + 1, 0, 1))
    assert np.isnan(find_roots(lambda x: np.where(abs(x) < 0.5, np.nan, x), -1, 1))


@pytest.mark.parametrize("apart", [1, 1e-2, 1e-4])
@pytest.mark.parametrize("count", [2, 3])
def test_a_scan_separates_close_roots(apart, count):
    start = np.random.default_rng(0).uniform(0.1, 7.5, (300, 1))
    truth = start + apart * np.arange(count)
    rows, roots, rising = scan_roots(
        lambda rows, x: np.tanh((x[:, None] - truth[rows]) / 2).prod(axis=1),
        np.tile(np.arange(11.0), (300, 1)),
    )
    order = np.lexsort([roots, rows])
    assert_allclose(roots[order], truth.ravel(), atol=1e-10)
    assert_array_equal(rising[order], [True, False, True][-count:] * 300)


def test_a_root_on_the_grid_is_found_once():
    _, roots, _ = scan_roots(lambda _, x: x - 2, np.arange(5.0)[None])
    assert roots.tolist() == [2]


def test_a_near_miss_and_an_undefined_function_have_no_roots():
    lift = np.array([1e-9, np.nan])
    grid = np.tile(np.arange(5.0), (2, 1))
    assert not scan_roots(lambda rows, x: (x - 2.3) ** 2 + lift[rows], grid)[0].size


def test_best_of_each():
    rows, merits = np.array([2, 0, 2, 3]), np.array([5, -1, 4, np.nan])
    best = best_of_each(rows, np.array([10.0, 20, 30, 40]), merits, 4)
    assert_array_equal(best, [20, np.nan, 10, np.nan])
