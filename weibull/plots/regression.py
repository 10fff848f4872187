"""A regression against one of its covariates: the lives, and the residuals."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullLocator

from .._checks import Floats, check_choice
from ..data import LifeData
from ..intervals import interval
from ..models import Regression
from ..models.covariates import Column, is_text
from ..positions import paper_height
from ..results import check_fit
from .scales import PlainNumbers
from .style import Group, as_text, axes_or_new, finish, legend_beside, new_group

_LIVES = {0.9: ":", 0.5: "--", 0.1: "-"}


def life_stress_plot(
    fit: Regression,
    covariate: str,
    *,
    given: Any = None,
    level: float | None = None,
    unit: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot the ages against a covariate, with the fitted B10, B50 and B90 lives.

    Age is on a logarithmic axis, so the lives are parallel straight lines. A censored
    unit is an open triangle that points towards its failure, and an interval is a bar.

    Parameters
    ----------
    fit : Regression
    covariate : str
        The name of a numeric covariate, for the horizontal axis.
    given : mapping, optional
        A value for every covariate, such as those of use. The lines reach out to it.
        It is needed if there are other covariates: they are held at these values, and
        each age is rescaled to them by the fitted model.
    level : float, optional
        Shade two-sided confidence bounds on the B10 life, from `interval`.
    unit : str, optional
        The unit of age, for the axis.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import weibull as wb
    >>> fluid = wb.datasets.load("insulating_fluid")
    >>> fit = wb.regress(fluid, {"kV": fluid.columns["voltage"]})
    >>> life_stress_plot(fit, "kV", given={"kV": 20}, unit="minutes").get_ylabel()
    'Age (minutes)'
    """
    check_fit(fit, Regression, "regress")
    numeric = [name for name, x in fit.covariates.items() if not is_text(x)]
    check_choice(covariate, numeric, "numeric covariate")
    stress = fit.covariates[covariate]
    if given is None and len(fit.covariates) == 1:
        given = {covariate: stress[0]}
    held = fit._coding.single(given)
    reached = np.append(stress[fit.data.count > 0], held[covariate])
    across = np.linspace(reached.min(), reached.max(), 13)
    models = fit.at(held | {covariate: across})
    shift = fit._log_scale(held | {covariate: stress}) - fit._log_scale(fit.covariates)
    if level is not None:
        uses = [held | {covariate: x} for x in across]
        bounds = [interval(fit, "life", at=0.1, given=x, level=level) for x in uses]
        lower, upper = np.clip(np.array(bounds), 1e-300, 1e300).T
    with axes_or_new(ax) as ax:
        ax.set_yscale("log")
        ages = np.array([fit.data.lower, fit.data.upper]) * np.exp(shift)
        group = _draw_rows(ax, stress, np.where(ages > 0, ages, np.inf), fit.data)
        for share, dashes in _LIVES.items():
            style = {"color": group.colour, "linestyle": dashes, "linewidth": 1.4}
            ax.plot(across, models.ppf(share), label=f"B{100 * share:g}", **style)
        if level is not None:
            group.band(np.r_[across, across[::-1]], np.r_[lower, upper[::-1]], level)
        narrow = ax.dataLim.ymax < 300 * ax.dataLim.ymin
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if narrow else (1,)))
        ax.yaxis.set_minor_locator(NullLocator())
        ax.yaxis.set_major_formatter(PlainNumbers())
        return finish(ax, covariate, None, f"Age ({unit})" if unit else "Age")


def residual_plot(
    fit: Regression, covariate: str | None = None, *, ax: Axes | None = None
) -> Axes:
    """Plot the standardised residuals β ln(t/η) against a covariate.

    If the model holds they have one distribution everywhere, whose 5%, 50% and 95%
    points are drawn. A bend questions the law of the scale, and a change in spread the
    common shape. Censored units are marked as in `life_stress_plot`. To check the
    Weibull itself, use ``probability_plot(fit.residuals)``.

    Parameters
    ----------
    fit : Regression
    covariate : str, optional
        The name of a covariate, of numbers or labels. The default is the fitted ln η.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Axes
    """
    check_fit(fit, Regression, "regress")
    check_choice(covariate, [None, *fit.covariates], "covariate")
    residuals = fit.residuals
    x: Column
    if covariate is None:
        x = fit._log_scale(fit.covariates) + np.zeros(residuals.lower.size)
    else:
        x = fit.covariates[covariate]
    with axes_or_new(ax) as ax, np.errstate(divide="ignore"):
        if is_text(x):
            labels, x = np.unique(x, return_inverse=True)
            ax.set_xticks(range(labels.size), [as_text(label) for label in labels])
            ax.set_xlim(-0.5, labels.size - 0.5)
        _draw_rows(ax, x, np.log([residuals.lower, residuals.upper]), residuals)
        low, middle, high = paper_height(np.array([0.05, 0.5, 0.95]))
        ax.axhline(middle, color="0.5", linewidth=1, label="Median")
        for height, label in (low, "5% and 95%"), (high, ""):
            ax.axhline(height, color="0.5", linewidth=1, linestyle="--", label=label)
        finish(ax, covariate or "Fitted ln(scale)", None, "Standardised residual")
        legend_beside(ax)
        return ax


def _draw_rows(ax: Axes, x: Column, bounds: Floats, data: LifeData) -> Group:
    """Mark each row by its lower and upper bound, which is infinite if it is open."""
    lower, upper = bounds
    counted = data.count > 0
    exact, between = data._exact & counted, data._between & counted
    size = 5 if x.size <= 300 else 2
    group, points = new_group(ax, x[exact], lower[exact], marker="o", markersize=size)
    points.set(label="Failed" * bool(exact.any()), alpha=0.7, rasterized=x.size > 5000)
    style: dict[str, Any] = {"color": group.colour, "rasterized": x.size > 5000}
    for label, marker, rows, y in (
        ("Still working", "^", data._right, lower),
        ("Failed earlier", "v", data._left, upper),
    ):
        if (rows := rows & counted & np.isfinite(y)).any():
            ax.plot(x[rows], y[rows], marker, fillstyle="none", label=label, **style)
    if between.any():
        ends = x[between], lower[between], upper[between]
        ax.vlines(*ends, label="Failed between", alpha=0.5, linewidth=3, **style)
    return group
