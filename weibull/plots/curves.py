"""Survival and hazard against age."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .._checks import Floats
from ..data import LifeData
from ..intervals import interval
from ..results import Fit, check_fit
from .observed import fit_and_sample, inspected_shares, oldest_age
from .scales import PlainNumbers
from .style import as_text, axes_or_new, finish, new_group


def survival_plot(
    data: Fit | LifeData | ArrayLike,
    *,
    level: float | None = None,
    label: str | None = None,
    unit: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot the Kaplan–Meier estimate of survival, and a fit's curve against it.

    Ticks on the steps mark survivors. For inspection data, points give the share
    surviving each inspection that found a failure. The vertical axis is labelled in
    per cent, but its coordinates are shares.

    Parameters
    ----------
    data : Fit, LifeData or array
        The sample. A `Fit` brings its own sample and adds its curve.
    level : float, optional
        Shade the fit's two-sided confidence bounds on the reliability at each age.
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
    ValueError
        If units have entry ages, or were inspected at different ages.

    Examples
    --------
    >>> steps = survival_plot([10, 20, 30, 40]).lines[0]
    >>> steps.get_ydata()
    array([1.  , 0.75, 0.5 , 0.25, 0.  ])
    """
    fit, sample = fit_and_sample(data, level)
    stepped = sample._only_right_censored
    if stepped:
        ages, surviving = _kaplan_meier(sample)
    else:
        ages, failed = inspected_shares(sample)
        surviving = 1 - failed
    band = None if fit is None or level is None else _band(fit, level)
    with axes_or_new(ax) as ax:
        group, observed = new_group(ax, ages, surviving)
        if stepped:
            width = 1.1 if fit else 1.8
            observed.set(marker="", drawstyle="steps-post", linewidth=width)
            observed.set_linestyle("-" if fit else group.dashes)
            seen = np.unique(sample.lower[sample._right & (sample.count > 0)])
            heights = surviving[np.searchsorted(ages, seen, side="right") - 1]
            group.curve(seen, heights, marker="|", markersize=7).set_linestyle("none")
        named = observed
        if fit:
            grid = _ages(fit, 400)
            fitted = np.asarray(fit.distribution.sf(grid))
            named = group.curve(grid, fitted)
            ax.update_datalim([(grid[-1], fitted[-1])])
        if label is not None:
            named.set_label(as_text(label))
        elif fit and not ax.get_legend():
            observed.set_label("Kaplan–Meier" if stepped else "Inspections")
            named.set_label("Fit")
        if band is not None and level is not None:
            group.band(*band, level)
            ax.update_datalim(np.column_stack(band))
        ax.update_datalim([(0, 1), (oldest_age(sample), 1)])
        observed.sticky_edges.x[:] = [0]
        ax.yaxis.set_major_formatter(PlainNumbers(100))
        return finish(ax, "Age", unit, "Surviving (%)")


def hazard_plot(
    fit: Fit,
    *,
    label: str | None = None,
    unit: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot a fit's hazard, from new to just past the oldest age in its data.

    Parameters
    ----------
    fit : Fit
        The result of `fit`. With a shape below 1 the hazard starts out infinite, and
        the curve comes in through the top of the frame.
    label : str, optional
        The name in the legend. Call again with ``ax=`` to add another fit.
    unit : str, optional
        The unit of age, for the axes.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import weibull as wb
    >>> hazard_plot(wb.fit([410, 980, 1200]), unit="h").get_ylabel()
    'Hazard (1/h)'
    """
    check_fit(fit)
    ages = _ages(fit, 400)
    hazard = np.asarray(fit.distribution.hazard(ages))
    unbounded = fit.shape < 1 and fit.model != "inverse"
    framed = ages > fit.location + 0.02 * (ages[-1] - fit.location)
    top = hazard[framed].max() if unbounded else hazard.max()
    with axes_or_new(ax) as ax:
        group, corners = new_group(ax, np.array([0, ages[-1]]), np.array([0, top]))
        corners.set_marker("")
        corners.sticky_edges.x[:] = corners.sticky_edges.y[:] = [0]
        group.curve(ages, hazard, label=as_text(label))
        ax.yaxis.set_major_formatter(PlainNumbers())
        return finish(ax, "Age", unit, f"Hazard (1/{unit})" if unit else "Hazard")


def _kaplan_meier(sample: LifeData) -> tuple[Floats, Floats]:
    from scipy.stats import CensoredData, ecdf  # slow to import

    estimate = ecdf(CensoredData(sample.failures, right=sample.right)).sf
    return np.r_[0, estimate.quantiles], np.r_[1, estimate.probabilities]


def _ages(fit: Fit, count: int) -> Floats:
    """Ages spread both evenly and by share failed, so that no bend is missed."""
    end = 1.05 * max(oldest_age(fit.data), fit.location)
    by_share = fit.distribution.ppf(np.linspace(0, 1, count // 2))
    return np.unique(np.r_[np.linspace(0, end, count // 2), np.clip(by_share, 0, end)])


def _band(fit: Fit, level: float) -> tuple[Floats, Floats]:
    """The outline of the bounds: along the lower ones, and back along the upper."""
    ages = _ages(fit, 100)
    lower, upper = interval(fit, "reliability", at=ages, level=level)
    return np.r_[ages, ages[::-1]], np.r_[lower, np.flip(upper)]
