"""The plots of a regression, and the probability plot of any other model."""

from types import SimpleNamespace

import numpy as np
import pytest

import weibull as wb
from tests.models.regression_samples import simulated
from weibull import plots

MOTORETTES = wb.datasets.load("motorettes")
HEAT = MOTORETTES.columns["temperature"]
FIT = wb.regress(MOTORETTES, {"heat": HEAT})
USE = {"heat": 130}


def line(ax, label):
    (found,) = (each for each in ax.lines if each.get_label() == label)
    return found.get_xydata().T


def test_each_level_has_its_points_and_line_and_only_use_has_bounds():
    ax = plots.probability_plot(FIT, given=USE, level=0.9)
    for heat in 130, 150, 170, 190, 220:
        ages, shares = line(ax, f"heat = {heat}")
        assert FIT.at({"heat": heat}).cdf(ages) == pytest.approx(shares)
    points = [each.get_xdata() for each in ax.lines if each.get_gid()]
    assert [len(ages) for ages in points] == [0, 7, 5, 5, 0]
    assert np.array_equal(points[1], MOTORETTES[HEAT == 170].failures)
    (band,) = ax.patches
    age, share = band.get_xy()[30]
    assert age == pytest.approx(wb.interval(FIT, "life", at=share, given=USE).lower)
    assert ax.get_xlim()[1] > FIT.at(USE).median()


def test_levels_can_be_named_and_names_stay_text():
    ax = plots.probability_plot(FIT, label=lambda x: f"${x['heat']:.0f}$")
    assert ax.get_legend().get_texts()[0].get_text() == r"\$150\$"
    fit = wb.regress([3, 5, 9, 14], {"$x$": ["$a^$", "$a^$", "b", "b"]})
    ax = plots.residual_plot(fit, "$x$")
    ax.figure.canvas.draw()
    assert (ax.get_xlabel(), ax.get_xticklabels()[0].get_text()) == (
        r"\$x\$",
        r"\$a^\$",
    )


def test_any_fit_with_data_and_a_distribution_is_a_curve():
    model = wb.InverseWeibull(shape=2, scale=5)
    fit = SimpleNamespace(data=wb.LifeData([3, 5, 9]), distribution=model)
    ages, shares = line(plots.probability_plot(fit, label="mine"), "mine")
    assert model.cdf(ages) == pytest.approx(shares)
    with pytest.raises(ValueError, match="leave out level="):
        plots.probability_plot(fit, level=0.9)


def test_a_limited_fit_levels_off_within_the_frame():
    fit = wb.fit_limited(wb.datasets.load("integrated_circuits"))
    ax = plots.probability_plot(fit, label="limited")
    ages, shares = line(ax, "limited")
    assert ages[-1] > ax.get_xlim()[1]
    assert shares[-1] == pytest.approx(fit.fraction)
    assert fit.fraction < ax.get_ylim()[1] < 2 * fit.fraction


def test_the_life_stress_plot_reaches_the_stress_of_use():
    ax = plots.life_stress_plot(FIT, "heat", given=USE, level=0.9)
    heat, b10 = line(ax, "B10")
    assert (heat[0], heat[-1]) == (130, 220)
    assert b10 == pytest.approx(FIT.at({"heat": heat}).ppf(0.1))
    assert line(ax, "Still working")[1] == pytest.approx([8064, 5448, 1680, 528])
    lowest = wb.interval(FIT, "life", at=0.1, given=USE).lower
    assert ax.patches[0].get_xy()[0] == pytest.approx([130, lowest])


def test_other_covariates_are_held_and_the_ages_rescaled():
    data, x = simulated("complete", 0)
    fit = wb.regress(data, x)
    ax = plots.life_stress_plot(fit, "load", given={"load": 0, "batch": "A"})
    gains = [fit.coefficients.get(f"batch[{label}]", 0) for label in x["batch"]]
    assert line(ax, "Failed")[1] == pytest.approx(data.lower / np.exp(gains))


def test_residuals_are_heights_on_the_paper():
    data, x = simulated("mixed", 0)
    fit = wb.regress(data, x)
    ax, scale = plots.residual_plot(fit), fit.at(x).scale
    exact = data.lower == data.upper
    heights = fit.shape * np.log(data.upper / scale)
    assert line(ax, "Failed") == pytest.approx(
        np.array([np.log(scale), heights])[:, exact]
    )
    between = (data.lower > 0) & (data.upper < np.inf) & ~exact
    tops = [bar[1, 1] for bar in ax.collections[0].get_segments()]
    assert tops == pytest.approx(heights[between])


def test_what_cannot_be_drawn_is_refused():
    fit = wb.regress(*simulated("right", 0))
    with pytest.raises(ValueError, match="60 levels"):
        plots.probability_plot(fit)
    with pytest.raises(ValueError, match="needs a regression"):
        plots.probability_plot([3, 5, 9], given=USE)
    with pytest.raises(ValueError, match="choose from 'load'"):
        plots.life_stress_plot(fit, "batch")
    with pytest.raises(wb.DataError, match="a value for each covariate"):
        plots.life_stress_plot(fit, "load")
    with pytest.raises(TypeError, match="result of regress"):
        plots.residual_plot(wb.fit([3, 5, 9]))
