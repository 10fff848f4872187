"""The Weibull probability plot."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .._checks import Floats
from ..data import LifeData
from ..errors import DataError, NoEstimateError
from ..intervals import interval
from ..nonparametric import survival_estimate
from ..positions import paper_height, plotting_positions
from ..results import Fit
from .observed import fit_and_sample, reaching_start
from .scales import log_x, share_at, weibull_y
from .style import as_text, axes_or_new, finish, new_group

# Ages beyond these are off any frame, and 0 and infinity cannot be drawn.
_DRAWABLE = (1e-305, 1e305)
_MOST_POINTS = 100_000
_B10 = float(paper_height(0.1))


def probability_plot(
    data: Fit | LifeData | ArrayLike,
    *,
    level: float | None = None,
    label: str | None = None,
    unit: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot failures on Weibull paper, where a Weibull distribution is a straight line.

    Exact failures are drawn at their median ranks, adjusted for any survivors. For
    inspection data, each fall of the `survival_estimate` is drawn at the age by which
    it had come; a share of 100% lies off the paper. The vertical axis is labelled in
    per cent, but its coordinates are shares: ``ax.axhline(0.1)`` marks 10%.

    With entry ages, fractional counts or over 100,000 failures, each age of exact
    failure has one point, half-way up its Kaplan–Meier step. If no unit was watched
    from new, the share failed before the earliest entry is taken from the fit.

    Parameters
    ----------
    data : Fit, LifeData or array
        The sample. A `Fit` brings its own sample and adds its line, which is a curve
        for an inverse Weibull or a location. A second fit to a sample that is already
        on the axes adds only its line.
    level : float, optional
        Shade the fit's two-sided confidence bounds on the life at each share, from
        `interval`. They hold at each share alone, and bound the line, not the points.
    label : str, optional
        The name in the legend. Call again with ``ax=`` to add another group.
    unit : str, optional
        The unit of age, for the axis.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Axes

    Raises
    ------
    DataError
        If a failure is at age zero, or there is no point to draw.
    NoEstimateError
        If there is no `survival_estimate`, or no fit and no unit watched from new.

    Examples
    --------
    >>> import weibull as wb
    >>> fans = wb.fit(wb.datasets.load("generator_fans"))
    >>> probability_plot(fans, level=0.90, unit="hours").get_xlabel()
    'Age (hours)'
    """
    fit, sample = fit_and_sample(data, level)
    ages, shares = _points(sample, fit)
    low, high = paper_height(shares[[0, -1]])
    # Everything that can fail comes before anything is drawn.
    band = None if fit is None or level is None else _band(fit, level, low)
    with axes_or_new(ax) as ax:
        log_x(ax)
        weibull_y(ax)
        repeat = fit is not None and any(
            np.array_equal(line.get_xydata(), np.column_stack([ages, shares]))
            for line in ax.lines
        )
        shown = slice(0 if repeat else None)
        group, points = new_group(ax, ages[shown], shares[shown], zorder=2.5)
        if ages.size > 100:  # crowded points would vanish under their white edges
            points.set(markersize=3, rasterized=ages.size > 5000)
        else:
            points.set(markeredgecolor="white", markeredgewidth=0.4, markersize=6)
        # The frame holds the points, the B10 life, and the line beside the points.
        frame = share_at([min(low - 0.15, _B10), max(high + 0.15, low + 1, _B10)])
        ax.update_datalim(np.column_stack([ages[[0, -1]], frame]))
        if fit is None:
            points.set_label(as_text(label))
        else:
            across = _shares_across(low, 400)
            line = group.curve(_lives(fit, across), across, linewidth=1.6)
            # A marker drawn nowhere still shows in the legend, on its line.
            key = "" if repeat else group.marker
            line.set(label=as_text(label), marker=key, markevery=[])
            reach = 2 if high > _B10 else 1000
            beside = np.clip(_lives(fit, frame), ages[0] / 2, ages[-1] * reach)
            ax.update_datalim(np.column_stack([beside, frame]))
        if band is not None and level is not None:
            group.band(*band, level)
        return finish(ax, "Age", unit, "Failed (%)")


def _points(sample: LifeData, fit: Fit | None) -> tuple[Floats, Floats]:
    few = sample.count[sample._exact].sum() <= _MOST_POINTS
    if sample._only_right_censored and sample._whole and few:
        ages, shares = plotting_positions(sample)
    elif fit is None and sample.entry[sample.count > 0].all():
        raise NoEstimateError(
            "no unit was watched from new, so only a model can tell the share failed "
            "since new; plot fit(data) instead, or use survival_plot"
        )
    else:
        estimate = survival_estimate(sample)
        ages, surviving = estimate.ages, estimate.survival
        if estimate.method == "Kaplan–Meier":
            surviving = (surviving + np.append(1, surviving)[:-1]) / 2
        shares = 1 - reaching_start(estimate, fit) * surviving
    if ages.size and ages[0] == 0:
        raise DataError(
            "a failure at age 0 has no place on a logarithmic axis; if it stands for "
            "a value too small to measure, enter it as left-censored with "
            "LifeData(left=...), or use survival_plot"
        )
    on_paper = (shares > 0) & (shares < 1)
    if not on_paper.any():
        raise DataError(
            "there is no point to draw: the data need a failure, and inspection data "
            "a unit that outlived it; use survival_plot"
        )
    return ages[on_paper], shares[on_paper]


def _shares_across(lowest: float, count: int) -> Floats:
    """Shares from well below the lowest point to the top of any frame."""
    return share_at(np.linspace(min(lowest - 3, -8), 2.8, count))


def _lives(fit: Fit, shares: Floats) -> Floats:
    return np.asarray(np.clip(fit.distribution.ppf(shares), *_DRAWABLE))


def _band(fit: Fit, level: float, lowest: float) -> tuple[Floats, Floats]:
    """The outline of the bounds: up the lower ones, and down the upper."""
    shares = _shares_across(lowest, 60)
    lower, upper = interval(fit, "life", at=shares, level=level)
    ages = np.r_[lower, np.flip(upper)]
    return np.clip(ages, *_DRAWABLE), np.r_[shares, shares[::-1]]
