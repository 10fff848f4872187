"""The Weibull probability plot."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .._checks import Floats, as_level
from ..data import LifeData
from ..errors import DataError, NoEstimateError
from ..intervals import interval
from ..models import Regression
from ..nonparametric import estimate_survival
from ..positions import paper_height, plotting_positions
from ..results import Fit
from .observed import Fitted, fit_and_sample, is_stepped, reaching_start
from .scales import log_x, share_at, weibull_y
from .style import Group, as_text, axes_or_new, finish, legend_beside, new_group

# Ages beyond these are off any frame, and 0 and infinity cannot be drawn.
_DRAWABLE = (1e-305, 1e305)
_MOST_POINTS = 100_000
_MOST_LEVELS = 12
_NEARLY_ALL = 1 - 1e-7
_B10 = float(paper_height(0.1))

Label = str | Callable[[dict[str, Any]], str] | None


class _Trace(NamedTuple):
    """What is drawn in one colour. Any of the points, line and band may be missing."""

    ages: Floats
    shares: Floats
    label: str | None
    distribution: Any = None
    bounds: Callable[..., Any] | None = None


def probability_plot(
    data: Fitted | Regression | LifeData | ArrayLike,
    *,
    level: float | None = None,
    given: Any = None,
    label: Label = None,
    unit: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot failures on Weibull paper, where a Weibull distribution is a straight line.

    Exact failures are drawn at their median ranks, adjusted for any survivors. For
    inspection data, each fall of the `survival_estimate` is drawn at the age by which
    it had come; a share of 100% lies off the paper. The vertical axis is labelled in
    per cent, but its coordinates are shares: ``ax.axhline(0.1)`` marks 10%.

    With entry ages, fractional counts or over 100,000 failures, each age of exact
    failure has one point, half-way up its step in `survival_plot`. If no unit was
    watched from new, the share failed before the earliest entry is taken from the fit.

    Parameters
    ----------
    data : a fit, LifeData or array
        The sample. A fit brings its own sample and adds its line, which is a curve
        for any model but the two-parameter Weibull. A second fit to a sample that is
        already on the axes adds only its line. A `Regression` has points and a line
        for each level, or combination of covariates, up to 12.
    level : float, optional
        Shade the fit's two-sided confidence bounds on the life at each share, from
        `interval`. They hold at each share alone, and bound the line, not the points.
    given : mapping, optional
        Add a regression's line at these covariates, such as those of use. It is then
        the only line with bounds.
    label : str or function, optional
        The name in the legend. Call again with ``ax=`` to add another group. For a
        regression, a function can make each name from that level's covariates.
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
        If `survival_plot` has nothing to draw, or there is no fit and no unit was
        watched from new.

    Examples
    --------
    >>> import weibull as wb
    >>> fans = wb.fit(wb.datasets.load("generator_fans"))
    >>> probability_plot(fans, level=0.90, unit="hours").get_xlabel()
    'Age (hours)'
    """
    if isinstance(data, Regression):
        traces = list(_levels(data, given, label))
    elif given is not None or callable(label):
        raise ValueError("given=, or a function for label=, needs a regression")
    else:
        fit, sample = fit_and_sample(data, level)
        model = fit.distribution if fit else None
        bounds = partial(interval, fit) if isinstance(fit, Fit) else None
        traces = [_Trace(*_points(sample, model), label, model, bounds)]
    shares = np.concatenate([trace.shares for trace in traces])
    if not shares.size:
        raise DataError(
            "there is no point to draw: the data need a failure, and inspection data "
            "a unit that outlived it; use survival_plot"
        )
    low, high = paper_height(np.array([shares.min(), shares.max()]))
    # Everything that can fail comes before anything is drawn.
    bands = [_band(trace, level, low) for trace in traces]
    with axes_or_new(ax) as ax:
        log_x(ax)
        weibull_y(ax)
        for trace, band in zip(traces, bands, strict=True):
            group = _draw(ax, trace, low, high)
            if band is not None and level is not None:
                group.band(*band, level)
        finish(ax, "Age", unit, "Failed (%)")
        if len(traces) > 3:  # parallel lines leave no corner free
            legend_beside(ax)
        return ax


def _levels(fit: Regression, given: Any, label: Label) -> Iterator[_Trace]:
    """A trace for each level of a regression, and one for the `given` covariates."""

    def trace(values: dict[str, Any], sample: LifeData | None) -> _Trace:
        model = fit.at(values)
        if callable(label):
            name = label(values)
        else:
            parts = [
                f"{heading} = {value if isinstance(value, str) else f'{value:.6g}'}"
                for heading, value in values.items()
            ]
            name = ", ".join([label, *parts] if label else parts)
        points = np.empty((2, 0)) if sample is None else _points(sample, model)
        bounded = given is None or sample is None
        bounds = partial(interval, fit, given=values) if bounded else None
        return _Trace(points[0], points[1], name, model, bounds)

    # A group is left out of the model if none of its rows tells anything.
    told = fit.data._telling
    level_of = np.zeros(told.size, dtype=int)
    for column in fit.covariates.values():
        distinct, codes = np.unique(column, return_inverse=True)
        _, level_of = np.unique(level_of * distinct.size + codes, return_inverse=True)
    levels = np.unique(level_of[told])
    if levels.size > _MOST_LEVELS:
        raise ValueError(
            f"the covariates have {levels.size} levels, and only {_MOST_LEVELS} lines "
            "can be told apart; use probability_plot(fit.residuals) or residual_plot"
        )
    for rows in level_of == levels[:, None]:
        values = {name: x[rows][0].item() for name, x in fit.covariates.items()}
        yield trace(values, fit.data[rows])
    if given is not None:
        yield trace(fit._coding.single(given), None)


def _draw(ax: Axes, trace: _Trace, low: float, high: float) -> Group:
    """Draw points and their line, in a frame that holds the heights low to high."""
    ages, shares, label, model, _ = trace
    repeat = model is not None and any(
        np.array_equal(line.get_xydata(), np.column_stack([ages, shares]))
        for line in ax.lines
    )
    shown = slice(0 if repeat else None)
    group, points = new_group(ax, ages[shown], shares[shown], zorder=2.5)
    if not ages.size:  # a line that rests on the model alone
        group = replace(group, colour="0.45")
    if ages.size > 100:  # crowded points would vanish under their white edges
        points.set(markersize=3, rasterized=ages.size > 5000)
    else:
        points.set(markeredgecolor="white", markeredgewidth=0.4, markersize=6)
    # The frame holds the points, the B10 life, and the line beside the points.
    levels_off = model is not None and model.cdf(np.inf) < _NEARLY_ALL
    top = max(high + 0.15, low + 1, -np.inf if levels_off else _B10)
    frame = share_at([min(low - 0.15, _B10), top])
    if ages.size:
        ax.update_datalim(np.column_stack([ages[[0, -1]], frame]))
    if model is None:
        points.set_label(as_text(label))
        return group
    across = _shares_across(low, 400)
    lives = _lives(model, across)
    if levels_off:  # no share marks out the flat part of the curve, so add some ages
        later = np.geomspace(ages[0], ages[-1] * 1e4, 400)
        lives = np.sort(np.append(lives[lives < _DRAWABLE[1]], later))
        across = model.cdf(lives)
    line = group.curve(lives, across, linewidth=1.6)
    # A marker drawn nowhere still shows in the legend, on its line.
    key = group.marker if ages[shown].size else ""
    line.set(label=as_text(label), marker=key, markevery=[])
    beside = _lives(model, frame)
    if ages.size:
        reach = 10 if levels_off else 2 if high > _B10 else 1000
        beside = np.clip(beside, ages[0] / 2, ages[-1] * reach)
    ax.update_datalim(np.column_stack([beside, frame]))
    return group


def _points(sample: LifeData, model: Any) -> tuple[Floats, Floats]:
    few = sample.count[sample._exact].sum() <= _MOST_POINTS
    if sample._only_right_censored and sample._whole and few:
        ages, shares = plotting_positions(sample)
    elif model is None and sample.entry[sample.count > 0].all():
        raise NoEstimateError(
            "no unit was watched from new, so only a model can tell the share failed "
            "since new; plot fit(data) instead, or use survival_plot"
        )
    else:
        estimate = estimate_survival(sample, bridge=True)
        ages, surviving = estimate.ages, estimate.survival
        if is_stepped(estimate):
            surviving = (surviving + np.append(1, surviving)[:-1]) / 2
        shares = 1 - reaching_start(estimate, model) * surviving
    if ages.size and ages[0] == 0:
        raise DataError(
            "a failure at age 0 has no place on a logarithmic axis; if it stands for "
            "a value too small to measure, enter it as left-censored with "
            "LifeData(left=...), or use survival_plot"
        )
    on_paper = (shares > 0) & (shares < 1)
    return ages[on_paper], shares[on_paper]


def _shares_across(lowest: float, count: int) -> Floats:
    """Shares from well below the lowest point to the top of any frame."""
    return share_at(np.linspace(min(lowest - 3, -8), 2.8, count))


def _lives(model: Any, shares: Floats) -> Floats:
    return np.asarray(np.clip(model.ppf(shares), *_DRAWABLE))


def _band(
    trace: _Trace, level: float | None, lowest: float
) -> tuple[Floats, Floats] | None:
    """The outline of the bounds: up the lower ones, and down the upper."""
    if level is None or trace.bounds is None:
        return None
    shares = _shares_across(lowest, 60)
    lower, upper = trace.bounds("life", at=shares, level=as_level(level))
    ages = np.r_[lower, np.flip(upper)]
    return np.clip(ages, *_DRAWABLE), np.r_[shares, shares[::-1]]
