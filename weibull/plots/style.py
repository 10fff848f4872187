"""The look that all figures share."""

from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

#: The book's colour-blind-safe Matplotlib style, for ``plt.style.use``.
STYLE = str(Path(__file__).with_name("book.mplstyle"))


def axes_or_new(ax: Axes | None) -> Axes:
    """Return the caller's axes, or new ones in the book's style."""
    if ax is not None:
        return ax
    with plt.style.context(STYLE):
        return plt.subplots()[1]


def as_text(label: str) -> str:
    """Keep a user's label from being read as mathematics, or hidden by a legend."""
    escaped = label.replace("$", r"\$")
    return f" {escaped}" if escaped.startswith("_") else escaped
