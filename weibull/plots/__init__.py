"""Plots. Each takes ``ax=`` and returns the Axes, and none changes global settings.

`slider` joins several figures into one that a reader can move. For the book's look in
your own figures, call ``plt.style.use(plots.STYLE)``.
"""

from .contours import likelihood_plot
from .curves import hazard_plot, survival_plot
from .paper import probability_plot
from .regression import life_stress_plot, residual_plot
from .slider import slider
from .style import STYLE

__all__ = [
    "STYLE",
    "hazard_plot",
    "life_stress_plot",
    "likelihood_plot",
    "probability_plot",
    "residual_plot",
    "slider",
    "survival_plot",
]
