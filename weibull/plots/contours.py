"""Joint confidence regions for the shape and the scale."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from numpy.typing import ArrayLike

from .._checks import Floats, as_floats, require
from .._roots import find_roots, split_trials
from ..data import whole_counts
from ..errors import DataError
from ..likelihood import Peak
from ..results import Fit, check_fit, covariance_at, peak_of
from .scales import log_x
from .style import as_text, axes_or_new, finish, new_group

_RAYS = 241
# With few failures a region reaches absurd scales; the frame stops at e^(±8/shape).
_REACH = 8


def likelihood_plot(
    fit: Fit,
    *,
    levels: ArrayLike = (0.50, 0.90, 0.99),
    label: str | None = None,
    unit: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot contours of the likelihood around its maximum, in scale and shape.

    Each contour holds the pairs that a likelihood-ratio test with two degrees of
    freedom accepts at its level. The levels are approximate with few failures. The
    regions are joint, so they are wider than `interval` for one parameter. A contour
    stays open where the data do not bound the region.

    Parameters
    ----------
    fit : Fit
        A maximum-likelihood fit of a shape and a scale, to any kind of data.
    levels : float or sequence of float
        The confidence of each contour.
    label : str, optional
        The name in the legend. Call again with ``ax=`` to add another fit.
    unit : str, optional
        The unit of the scale, for the axis.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import weibull as wb
    >>> ax = likelihood_plot(wb.fit(wb.datasets.load("ball_bearings")))
    >>> [text.get_text() for text in ax.texts]
    ['50%', '90%', '99%']
    """
    check_fit(fit)
    if fit.method != "mle" or fit.free_parameters != 2:
        raise ValueError(
            "likelihood contours need a maximum-likelihood fit of just a shape and a "
            f"scale, and this one is by {fit.method!r} with {fit.free_parameters} "
            "free; use fit(data), with location= if there is one"
        )
    levels = np.atleast_1d(as_floats(levels, "levels"))
    if levels.ndim > 1 or not levels.size:
        raise DataError(f"levels must list some numbers; got shape {levels.shape}")
    require((levels > 0) & (levels < 1), levels, "levels", "lie between 0 and 1")
    whole_counts(fit.data, "a confidence region")
    outlines = [_contour(peak_of(fit), level) for level in levels]
    with axes_or_new(ax) as ax:
        log_x(ax)
        group, peak = new_group(ax, fit.scale, fit.shape, label=as_text(label))
        peak.set_markersize(6)
        halo = withStroke(linewidth=3.5, foreground=ax.get_facecolor())
        for level, (scales, shapes) in zip(levels, outlines, strict=True):
            group.curve(scales, shapes, linewidth=1.4)
            framed = abs(np.log(scales) - np.log(fit.scale)) * fit.shape < _REACH
            points = np.column_stack([scales, shapes])[framed]
            if points.size:
                ax.update_datalim(points)
                top = points[points[:, 1].argmax()]
                name = ax.annotate(f"{100 * level:g}%", top, ha="center", va="center")
                name.set(fontsize="small", path_effects=[halo], in_layout=False)
        return finish(ax, "Scale", unit, "Shape")


def _contour(peak: Peak, confidence: float) -> tuple[Floats, Floats]:
    """Follow rays out from the peak until the log-likelihood has dropped enough."""
    likelihood = peak.likelihood
    drop = -np.log1p(-confidence)  # half the chi-square quantile, for two degrees
    # Stretch a circle to the ellipse of the quadratic approximation.
    stretch = np.linalg.cholesky(covariance_at(peak) * 2 * drop)

    def outline(angles: Floats) -> Floats:
        rays = np.column_stack([np.cos(angles), np.sin(angles)]) @ stretch.T

        def excess(reach: Floats) -> Floats:
            value = likelihood.value(peak.theta + reach[:, None] * rays)
            return np.asarray(np.arcsinh(value - peak.loglik + drop))

        # No ray may take the shape down to zero.
        furthest = 1 / np.maximum(-rays[:, 0] / peak.theta[:, 0] * (1 + 1e-9), 1e-3)
        reach = find_roots(excess, np.zeros_like(furthest), furthest, tolerance=1e-10)
        return np.asarray(peak.theta + reach[:, None] * rays)

    blocks = split_trials(np.linspace(0, 2 * np.pi, _RAYS), likelihood.units.size)
    theta = np.vstack([outline(angles) for angles in blocks])
    return np.clip(likelihood.scale(theta), 1e-305, 1e305), theta[:, 0]
