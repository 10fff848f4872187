"""Survival and hazard against age."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .._checks import Floats
from ..data import LifeData
from ..intervals import interval
from ..nonparametric import estimate_survival
from ..results import Fit, check_fit
from .observed import Fitted, fit_and_sample, is_stepped, oldest_age, reaching_start
from .scales import PlainNumbers
from .style import as_text, axes_or_new, finish, new_group


def survival_plot(
    data: Fitted | LifeData | ArrayLike,
    *,
    level: float | None = None,
    label: str | None = None,
    unit: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot the `survival_estimate` of a sample, and a fit's curve against it.

    Ticks on the steps mark survivors. For inspection data, points give the share
    surviving each inspection that found a failure. The vertical axis is labelled in
    per cent, but its coordinates are shares.

    If no unit was watched from new, the estimate begins at the earliest entry age:
    from the fit's curve, or without a fit from 100%.

    Parameters
    ----------
    data : a fit, LifeData or array
        The sample. A fit brings its own sample and adds its curve.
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

    Warns
    -----
    FitWarning
        If every unit at risk failed at some age, although others entered later. The
        steps are then exp(−H), with the Nelson–Aalen estimate of H. Inspection data
        have no such steps, and raise `NoEstimateError`.

    Examples
    --------
    >>> steps = survival_plot([10, 20, 30, 40]).lines[0]
    >>> steps.get_ydata()
    array([1.  , 0.75, 0.5 , 0.25, 0.  ])
    """
    fit, sample = fit_and_sample(data, level)
    estimate = estimate_survival(sample, bridge=True)
    ages, start = estimate.ages, estimate.start
    reached = reaching_start(estimate, fit.distribution if fit else None)
    levels = reached * np.append(1, estimate.survival)
    shown = (sample.count > 0) & (sample.lower >= start)
    if stepped := is_stepped(estimate):
        ages = np.append(start, np.unique(sample.lower[shown]))
        surviving = levels[
            np.append(0, np.searchsorted(estimate.ages, ages[1:], "right"))
        ]
    else:
        surviving = levels[1:]
    band = _band(fit, level) if isinstance(fit, Fit) and level is not None else None
    with axes_or_new(ax) as ax:
        group, observed = new_group(ax, ages, surviving)
        if stepped:
            width = 1.1 if fit else 1.8
            observed.set(marker="", drawstyle="steps-post", linewidth=width)
            observed.set_linestyle("-" if fit else group.dashes)
            seen = np.unique(sample.lower[sample._right & shown])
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
            observed.set_label(estimate.method.replace("Life table", "Inspections"))
            named.set_label("Fit")
        if band is not None and level is not None:
            group.band(*band, level)
            ax.update_datalim(np.column_stack(band))
        ax.update_datalim([(0, 1), (oldest_age(sample), 1)])
        observed.sticky_edges.x[:] = [0]
        ax.yaxis.set_major_formatter(PlainNumbers(100))
        given = f" from age {start:g}" if start and not fit else ""
        return finish(ax, "Age", unit, f"Surviving{given} (%)")


def hazard_plot(
    fit: Fitted,
    *,
    label: str | None = None,
    unit: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot a fit's hazard, from new to just past the oldest age in its data.

    Parameters
    ----------
    fit : Fit, MixtureFit or LimitedFit
        With a shape below 1 the hazard starts out infinite, and the curve comes in
        through the top of the frame.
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
    if not isinstance(fit, Fitted):
        check_fit(fit)
    ages = _ages(fit, 400)
    hazard = np.asarray(fit.distribution.hazard(ages))
    start = fit.distribution.ppf(0)
    unbounded = np.isinf(fit.distribution.hazard(start))
    framed = ages > start + 0.02 * (ages[-1] - start)
    top = hazard[framed].max() if unbounded else hazard.max()
    with axes_or_new(ax) as ax:
        group, corners = new_group(ax, np.array([0, ages[-1]]), np.array([0, top]))
        corners.set_marker("")
        corners.sticky_edges.x[:] = corners.sticky_edges.y[:] = [0]
        group.curve(ages, hazard, label=as_text(label))
        ax.yaxis.set_major_formatter(PlainNumbers())
        return finish(ax, "Age", unit, f"Hazard (1/{unit})" if unit else "Hazard")


def _ages(fit: Fitted, count: int) -> Floats:
    """Ages spread both evenly and by share failed, so that no bend is missed."""
    end = 1.05 * max(oldest_age(fit.data), fit.distribution.ppf(0))
    by_share = fit.distribution.ppf(np.linspace(0, 1, count // 2))
    return np.unique(np.r_[np.linspace(0, end, count // 2), np.clip(by_share, 0, end)])


def _band(fit: Fit, level: float) -> tuple[Floats, Floats]:
    """The outline of the bounds: along the lower ones, and back along the upper."""
    ages = _ages(fit, 100)
    lower, upper = interval(fit, "reliability", at=ages, level=level)
    return np.r_[ages, ages[::-1]], np.r_[lower, np.flip(upper)]
