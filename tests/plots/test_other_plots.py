import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import weibull as wb
from weibull import plots

load = wb.datasets.load
PLOTS = [
    getattr(plots, name)
    for name in plots.__all__
    if name.endswith("_plot") and name not in ("life_stress_plot", "residual_plot")
]


def frozen(fit, shape=None, scale=None):
    family = stats.invweibull if fit.model == "inverse" else stats.weibull_min
    return family(shape or fit.shape, fit.location, scale or fit.scale)


def test_kaplan_meier_by_hand():
    data = wb.LifeData.from_bounds(
        [10, 20, 30, 40], [10, np.inf, 30, np.inf], [2, 1, 1, 1]
    )
    steps, survivors = plots.survival_plot(data).lines
    assert steps.get_drawstyle() == "steps-post"
    assert_allclose(steps.get_data(), [[0, 10, 20, 30, 40], [1, 0.6, 0.6, 0.3, 0.3]])
    assert_allclose(survivors.get_data(), [[20, 40], [0.6, 0.3]])


def test_survival_with_a_fit_and_its_band():
    fit = wb.fit(load("diesel_generator"), shape=1)
    ax = plots.survival_plot(fit, level=0.9)
    ages, surviving = ax.lines[-1].get_data()
    assert_allclose(surviving, np.exp(-ages / 176.8))
    ages, bounds = ax.patches[0].get_xy().T
    rates = np.repeat(stats.chi2.ppf([0.95, 0.05], 20) / (2 * 1768), ages.size // 2)
    assert_allclose(bounds, np.exp(-rates * ages), rtol=1e-8)


def test_survival_at_inspections():
    cracks = load("turbine_part_cracks")
    (points,) = plots.survival_plot(cracks).lines
    assert_allclose(points.get_ydata(), 1 - cracks.count[:-1].cumsum() / 167)


@pytest.mark.parametrize(
    "data", [[0, 0, 1], wb.LifeData(right=[5]), wb.LifeData(left=[5])]
)
def test_survival_takes_what_paper_cannot(data):
    ax = plots.survival_plot(data)
    ax.figure.draw_without_rendering()
    assert ax.lines[0].get_ydata()[-1] == (
        isinstance(data, wb.LifeData) and data.right.size
    )


@pytest.mark.parametrize("model", ["weibull", "weibull3", "inverse"])
def test_hazard(model):
    fit = wb.fit(load("flood_maxima"), model)
    ax = plots.hazard_plot(fit)
    ages, hazard = ax.lines[-1].get_data()
    assert_allclose(hazard, frozen(fit).pdf(ages) / frozen(fit).sf(ages), atol=1e-12)
    assert ax.get_ylim()[0] == 0
    assert 1 < ax.get_ylim()[1] / hazard.max() < 1.2


def test_an_infinite_hazard_does_not_flatten_the_rest():
    ax = plots.hazard_plot(wb.fit([1, 5, 40, 300], shape=0.3))
    assert ax.get_ylim()[1] < 20 * ax.lines[-1].get_ydata()[-1]


@pytest.mark.parametrize(
    ("name", "model", "options"),
    [
        ("generator_fans", "weibull", {}),
        ("turbine_wheels", "weibull", {}),
        ("ball_bearings", "weibull", {"location": 10}),
        ("repair_times", "inverse", {}),
    ],
)
def test_contours_lie_at_the_chi_square_levels(name, model, options):
    data = load(name)
    fit = wb.fit(data, model, **options)

    def loglik(scale, shape):
        law = frozen(fit, shape, scale)
        within = law.sf(data.lower) - law.sf(data.upper)
        terms = np.where(data.lower == data.upper, law.pdf(data.lower), within)
        return np.log(terms) @ data.count

    peak, *contours = plots.likelihood_plot(fit, levels=[0.5, 0.95]).lines
    top = loglik(*peak.get_xydata()[0])
    for level, contour in zip([0.5, 0.95], contours, strict=True):
        points = contour.get_xydata()
        ratios = [2 * (top - loglik(*point)) for point in points[::30]]
        assert_allclose(ratios, stats.chi2.ppf(level, 2), rtol=1e-7)
        assert_allclose(points[0], points[-1])


def test_a_region_that_the_data_do_not_bound_stays_open():
    data = wb.LifeData(left=[1, 2, 2], right=[1, 1, 2])
    ax = plots.likelihood_plot(wb.fit(data), levels=0.9)
    ax.figure.draw_without_rendering()
    assert 0 < np.isnan(ax.lines[1].get_ydata()).mean() < 1


@pytest.mark.parametrize(
    ("fitted", "options", "message"),
    [
        ({"method": "moments"}, {}, "maximum-likelihood"),
        ({"shape": 2}, {}, "1 free"),
        ({}, {"levels": [0.5, 90]}, r"levels\[1\] is 90"),
        ({}, {"levels": []}, "some numbers"),
    ],
)
def test_contour_refusals(fitted, options, message):
    with pytest.raises(ValueError, match=message):
        plots.likelihood_plot(wb.fit([1, 2, 4], **fitted), **options)


@pytest.mark.parametrize("plot", PLOTS)
def test_text_stays_text_and_settings_stay_put(plot):
    before = dict(plt.rcParams)
    ax = plot(wb.fit([1, 2, 4]), label=r"_$\bad$", unit=r"$\bad$")
    ax.figure.draw_without_rendering()  # mathematics this bad would raise
    assert "bad" in ax.get_legend().get_texts()[0].get_text()
    assert dict(plt.rcParams) == before


@pytest.mark.parametrize("plot", PLOTS)
@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_the_callers_axes_in_any_units(plot, factor):
    figure, (one, other) = plt.subplots(2)
    ages = np.array([1.0, 2, 4, 7])
    assert plot(wb.fit(ages), ax=one) is one
    plot(wb.fit(ages * factor), ax=other)
    assert plt.get_fignums() == [figure.number]
    assert_allclose(other.get_xlim(), np.multiply(one.get_xlim(), factor), rtol=1e-6)


@pytest.mark.parametrize("name", ["probability", "survival", "hazard", "likelihood"])
def test_an_array_of_axes_is_refused(name):
    _, axes = plt.subplots(1, 2)
    with pytest.raises(TypeError, match="ax must be one Matplotlib Axes"):
        getattr(plots, f"{name}_plot")(wb.fit([3, 5, 9]), ax=axes)


def test_a_limited_fit_has_its_survival_and_hazard_drawn():
    fit = wb.fit_limited(wb.datasets.load("integrated_circuits"))
    part = stats.weibull_min(fit.shape, scale=fit.scale)
    ages, surviving = plots.survival_plot(fit).lines[-1].get_data()
    assert surviving == pytest.approx(1 - fit.fraction * part.cdf(ages))
    ax = plots.hazard_plot(fit)
    ages, hazard = (values[1:] for values in ax.lines[-1].get_data())
    alive = 1 - fit.fraction * part.cdf(ages)
    assert hazard == pytest.approx(fit.fraction * part.pdf(ages) / alive)
    assert ax.get_ylim()[1] < hazard.max()
    with pytest.raises(ValueError, match="leave out level="):
        plots.survival_plot(fit, level=0.9)
    with pytest.raises(TypeError, match="a curve for each level"):
        plots.survival_plot(wb.regress(fit.data, {}))
