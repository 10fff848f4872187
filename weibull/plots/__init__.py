"""Plots. Each takes ``ax=`` and returns the Axes, and none changes global settings.

For the book's look in your own figures, call ``plt.style.use(plots.STYLE)``.
"""

from .paper import probability_plot
from .style import STYLE

__all__ = ["STYLE", "probability_plot"]
