"""The Weibull probability plot."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator
from numpy.typing import ArrayLike

from ..data import LifeData
from ..results import Fit
from .style import as_text, axes_or_new

_PERCENTS = [0.001, 0.01, 0.1, 1, 5, 10, 25, 50, 75, 90, 99]


def probability_plot(
    data: Fit | LifeData | ArrayLike,
    *,
    label: str | None = None,
    unit: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot failures on Weibull paper, where a Weibull distribution is a straight line.

    Parameters
    ----------
    data : Fit, LifeData or array
        The sample. A `Fit` brings its own sample and adds its line.
    label : str, optional
        The sample's name in the legend. Call again with ``ax=`` to add another.
    unit : str, optional
        The unit of age, for the axis.
    ax : Axes, optional
        Where to draw.
    """
    fit = data if isinstance(data, Fit) else None
    sample = data.data if isinstance(data, Fit) else data
    sample = sample if isinstance(sample, LifeData) else LifeData(sample)
    times = np.sort(sample.failures)
    shares = (np.arange(1, times.size + 1) - 0.3) / (times.size + 0.4)
    ax = axes_or_new(ax)
    ax.set_xscale("log")
    ax.set_yscale(
        "function",
        functions=(
            lambda p: np.log(-np.log1p(-np.clip(p, 1e-12, 1 - 1e-12))),
            lambda y: -np.expm1(-np.exp(y)),
        ),
    )
    (points,) = ax.plot(times, shares, "o", ls="", label=label and as_text(label))
    if fit:
        ages = np.geomspace(times[0], times[-1], 100)
        ax.plot(ages, fit.distribution.cdf(ages), "-", color=points.get_color())
    ax.yaxis.set_major_locator(FixedLocator([p / 100 for p in _PERCENTS]))
    ax.yaxis.set_minor_locator(NullLocator())
    ax.yaxis.set_major_formatter(FuncFormatter(lambda p, _: f"{100 * p:g}"))
    ax.set(xlabel=as_text(f"Age ({unit})" if unit else "Age"), ylabel="Failed (%)")
    if label:
        ax.legend()
    return ax
