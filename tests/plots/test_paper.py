import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import weibull as wb
from weibull.plots import probability_plot

load = wb.datasets.load


def bend(ax, line):
    """How far, in pixels, the drawn line strays from straight."""
    x, y = ax.transData.transform(line.get_xydata()).T
    return abs(y - np.polyval(np.polyfit(x, y, 1), x)).max()


def test_points_are_at_median_ranks():
    (points,) = probability_plot([30, 10, 20]).lines
    expected = [[10, 0.7 / 3.4], [20, 0.5], [30, 2.7 / 3.4]]
    assert_allclose(points.get_xydata(), expected)


def test_survivors_raise_the_later_ranks():
    (points,) = probability_plot(wb.LifeData([10, 30, 40], right=[20])).lines
    ranks = np.array([1, 1 + 4 / 3, 1 + 8 / 3])
    assert_allclose(points.get_ydata(), (ranks - 0.3) / 4.4)


@pytest.mark.parametrize(
    ("model", "options", "straight"),
    [
        ("weibull", {}, True),
        ("weibull", {"location": 0.2}, False),
        ("weibull3", {}, False),
        ("inverse", {}, False),
    ],
)
def test_the_line_is_the_fitted_distribution(model, options, straight):
    fit = wb.fit(load("flood_maxima"), model, **options)
    ax = probability_plot(fit)
    ages, shares = ax.lines[1].get_data()
    family = stats.invweibull if model == "inverse" else stats.weibull_min
    assert_allclose(shares, family.cdf(ages, fit.shape, fit.location, fit.scale))
    assert (bend(ax, ax.lines[1]) < 0.01) == straight


def test_the_band_is_the_interval_on_each_life():
    fit = wb.fit(load("diesel_generator"), shape=1)
    ax = probability_plot(fit, level=0.8)
    ages, shares = ax.patches[0].get_xy()[:-1].T
    total = fit.data.failures.sum()
    means = np.repeat(2 * total / stats.chi2.ppf([0.9, 0.1], 20), ages.size // 2)
    assert_allclose(ages, -means * np.log1p(-shares), rtol=1e-8)
    assert shares.min() < ax.get_ylim()[0] < ax.get_ylim()[1] < shares.max()


def test_inspections_give_the_shares_counted():
    cracks = load("turbine_part_cracks")
    points = probability_plot(cracks).lines[0]
    assert_allclose(points.get_xdata(), cracks.upper[:-1])
    assert_allclose(points.get_ydata(), cracks.count[:-1].cumsum() / 167)


def test_units_withdrawn_at_an_inspection_leave_the_count():
    data = wb.LifeData.from_bounds(
        [0, 10, 10, 20, 20], [10, np.inf, 20, 30, 25], [2, 4, 1, 3, 0]
    )
    points = probability_plot(data).lines[0]
    assert_allclose(points.get_xydata(), [[10, 0.2], [20, 1 - 0.8 * 0.75]])


@pytest.mark.parametrize("width", [2.6, 6])
@pytest.mark.parametrize(
    "ages",
    [
        [5],
        [150, 170, 203],
        [999_000, 1_001_000],
        [0.26, 0.9],
        np.geomspace(18, 173, 23),
        np.geomspace(0.003, 4e4, 3000),
        [1e-9, 4e-9],
        [1e-40, 1e12],
    ],
)
def test_ticks_are_true_readable_and_apart(ages, width):
    figure, ax = plt.subplots(figsize=(width, 0.7 * width))
    probability_plot(ages, ax=ax)
    figure.draw_without_rendering()
    for axis, factor in (ax.xaxis, 1), (ax.yaxis, 100):
        labels = axis.get_ticklabels()
        texts = [x.get_text().replace(",", "").replace("−", "-") for x in labels]
        assert_allclose(list(map(float, texts)), factor * axis.get_ticklocs())
        assert len(labels) >= (4 if width == 6 and len(ages) > 2 else 2)
        boxes = [label.get_window_extent() for label in labels]
        assert all(box.count_overlaps(boxes) == 1 for box in boxes)
    inside = ax.transAxes.inverted().transform(
        ax.transData.transform(ax.lines[0].get_xydata())
    )
    assert ((inside > 0.02) & (inside < 0.98)).all()


def test_the_frame_reaches_the_b10_life_under_heavy_censoring():
    data = wb.LifeData.from_bounds([300, 700, 1000], [300, 700, np.inf], [1, 1, 2000])
    fit = wb.fit(data)
    ax = probability_plot(fit)
    assert ax.get_ylim()[1] > 0.1
    assert 1 < ax.get_xlim()[1] / fit.distribution.ppf(0.1) < 2


def test_groups_differ_in_more_than_colour():
    ax = None
    for kv in (30, 34, 38):
        fit = wb.fit(load("insulating_fluid", group=kv))
        ax = probability_plot(fit, level=0.9, label=f"{kv} kV", ax=ax)
    points, lines = ax.lines[::2], ax.lines[1::2]
    assert len({p.get_marker() for p in points}) == 3
    assert len({line.get_linestyle() for line in lines}) == 3
    assert len({line.get_color() for line in ax.lines}) == 3
    names = [text.get_text() for text in ax.get_legend().get_texts()]
    assert names == ["30 kV", "34 kV", "38 kV", "90% bounds"]
    assert ax.get_xlim()[0] < 0.09 < 194.9 < ax.get_xlim()[1]


def test_a_second_fit_adds_only_its_line():
    floods = load("flood_maxima")
    ax = probability_plot(wb.fit(floods), unit="cfs")
    probability_plot(wb.fit(floods, "inverse"), ax=ax)
    assert [len(points.get_xdata()) for points in ax.lines[::2]] == [20, 0]
    assert ax.get_xlabel() == "Age (cfs)"


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ([0, 1, 2], {}, "age 0"),
        ([1, np.nan], {}, r"data\[1\]"),
        (wb.LifeData(right=[5]), {}, "no point"),
        (wb.LifeData([5, 6], entry=[1, 2]), {}, "watched from new"),
        (wb.LifeData([9], left=[5], entry=[6, 0]), {}, "falls to 0"),
        ([1, 2], {"level": 0.9}, "needs a fit"),
        (wb.fit([1, 2]), {"level": 90}, "level is 90"),
        (wb.fit(load("flood_maxima"), "weibull3"), {"level": 0.9}, "three parameters"),
    ],
)
def test_refusals_leave_no_figure(data, options, message):
    with pytest.raises(ValueError, match=message):
        probability_plot(data, **options)
    assert not plt.get_fignums()
