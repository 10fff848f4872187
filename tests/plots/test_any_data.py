"""Both plots of a sample take every kind of data."""

import tracemalloc

import numpy as np
import pytest
from numpy import inf
from numpy.testing import assert_allclose

import weibull as wb
from weibull.plots import probability_plot, survival_plot

bounds = wb.LifeData.from_bounds
both_plots = pytest.mark.parametrize("plot", [probability_plot, survival_plot])


def failed_by(plot, data):
    ages, heights = plot(data).lines[0].get_data()
    return ages, heights if plot is probability_plot else 1 - heights


@both_plots
def test_one_system_is_drawn_by_its_count_of_failures(plot):
    coal = wb.datasets.load("coal_explosions")
    for subject in coal, wb.fit(coal):
        with pytest.warns(wb.FitWarning, match="Nelson–Aalen"):
            ages, shares = failed_by(plot, subject)
        # One unit is at risk, so each failure adds 1 to the cumulative hazard.
        first = np.searchsorted(ages, coal.failures[:10])
        surviving = np.exp(-np.arange(1, 11))
        if plot is probability_plot:
            surviving *= (1 + np.e) / 2  # half-way up each step
        assert 1 - shares[first] == pytest.approx(surviving)


@both_plots
@pytest.mark.parametrize("name", sorted({*wb.datasets.names()} - {"coal_explosions"}))
def test_every_data_set_is_drawn(plot, name):
    data = wb.datasets.load(name)
    for subject in data, wb.fit(data):
        ages, shares = failed_by(plot, subject)
        assert len(ages) > 2
        assert np.all(np.diff(shares) >= 0)


@both_plots
@pytest.mark.parametrize("unit", [1, 1e-7, 3e8])
def test_bins_with_computed_edges(plot, unit):
    value = unit * np.array([0.7, 0.8, 0.8, 0.9, 1.0, 1.1, 1.1, 1.2, 1.4])
    ages, shares = failed_by(plot, bounds(value - 0.05 * unit, value + 0.05 * unit))
    assert_allclose(ages[:6] / unit, [0.75, 0.85, 0.95, 1.05, 1.15, 1.25])
    assert_allclose(9 * shares[:6], [1, 3, 4, 5, 7, 8])


@both_plots
def test_staggered_inspections(plot):
    fit = wb.fit(bounds([0, 100, 200, 150, 300, 400], [150, 250, 300, 350, inf, inf]))
    assert_allclose(failed_by(plot, fit), [[150, 250], [2 / 9, 2 / 3]])
    assert len(plot(fit, level=0.9).patches) == 1


@both_plots
def test_a_unit_withdrawn_between_inspections(plot):
    data = bounds([0, 10, 15, 20], [10, 20, inf, inf])
    assert_allclose(failed_by(plot, data), [[10, 20], [1 / 4, 5 / 8]])


def test_entry_ages():
    data = wb.LifeData(
        [5, 7, 9.5, 12, 15], right=[8, 16, 18], entry=[0, 2, 3, 1, 6, 2, 9, 4]
    )
    survfit = np.array([1, 0.83333, 0.69444, 0.55556, 0.41667, 0.27778])
    ages, shares = failed_by(survival_plot, data)
    assert_allclose(ages, [0, 5, 7, 8, 9.5, 12, 15, 16, 18])
    assert_allclose(1 - shares, survfit[[0, 1, 2, 2, 3, 4, 5, 5, 5]], atol=5e-6)
    halfway = (survfit[1:] + survfit[:-1]) / 2
    assert_allclose(1 - failed_by(probability_plot, data)[1], halfway, atol=5e-6)


@pytest.mark.filterwarnings("ignore:no unit was watched")
def test_with_no_unit_watched_from_new_the_steps_start_on_the_fit():
    data = wb.LifeData([5, 7, 12, 15], entry=[4] * 4)
    assert survival_plot(data).get_ylabel() == "Surviving from age 4 (%)"
    fit = wb.fit(data)
    reached = np.exp(-((4 / fit.scale) ** fit.shape))
    assert_allclose(1 - failed_by(survival_plot, fit)[1], reached * np.r_[4:-1:-1] / 4)
    assert_allclose(
        1 - failed_by(probability_plot, fit)[1], reached * np.r_[7:0:-2] / 8
    )


def test_shares_as_counts():
    data = bounds([1, 2, 3], [1, 2, 3], count=[0.2, 0.5, 0.3])
    assert_allclose(failed_by(probability_plot, data)[1], [0.1, 0.45, 0.85])
    assert_allclose(failed_by(survival_plot, data)[1], [0, 0.2, 0.7, 1])


def test_a_large_fleet_has_five_equal_steps():
    ages = [120, 340, 560, 700, 910]
    data = bounds([*ages, 1000], [*ages, inf], count=[1] * 5 + [10**9])
    shares = failed_by(survival_plot, data)[1]
    assert_allclose(shares * (10**9 + 5), [0, 1, 2, 3, 4, 5, 5], rtol=1e-6)


@both_plots
def test_memory_does_not_grow_with_the_counts(plot):
    plot([1, 2])
    tracemalloc.start()
    try:
        plot(bounds([1, 2, 3], [1, 2, inf], count=[10**7] * 3))
        assert tracemalloc.get_traced_memory()[1] < 10**7
    finally:
        tracemalloc.stop()
