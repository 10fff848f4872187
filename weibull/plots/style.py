"""The look that all figures share."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from .._checks import Floats, Numbers

#: The book's colour-blind-safe Matplotlib style, for ``plt.style.use``.
STYLE = str(Path(__file__).with_name("book.mplstyle"))

_MARKERS = "os^DvPX"
_DASHES = ["-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (9, 2))]
_GROUP = "group-"


@contextmanager
def axes_or_new(ax: Axes | None) -> Iterator[Axes]:
    """Draw on the caller's axes, or on new ones in the book's style."""
    if not isinstance(ax, Axes | None):
        raise TypeError(f"ax must be one Matplotlib Axes; got a {type(ax).__name__}")
    if ax is not None:
        yield ax
        return
    # Load the backend first: leaving the style would undo a notebook's set-up.
    plt.draw_if_interactive()  # type: ignore[no-untyped-call]
    with plt.style.context(STYLE):
        yield plt.subplots()[1]


@dataclass(frozen=True)
class Group:
    """How one sample is told from the others: by colour, marker and dashes."""

    ax: Axes
    colour: Any
    marker: str
    dashes: Any

    def curve(self, x: Floats, y: Floats, **style: Any) -> Line2D:
        """Draw a line that may run out of the frame without widening it."""
        line = Line2D(x, y, color=self.colour, linestyle=self.dashes, **style)
        self.ax.add_artist(line)
        line.set_in_layout(False)
        return line

    def band(self, x: Floats, y: Floats, level: float) -> None:
        """Shade a confidence band from its outline, with one legend entry a level."""
        name = f"{100 * level:g}% bounds"
        named = any(patch.get_label() == name for patch in self.ax.patches)
        shade = Polygon(np.column_stack([x, y]), color=self.colour, alpha=0.16, lw=0)
        shade.set(label="" if named else name, in_layout=False)
        self.ax.add_artist(shade)


def new_group(ax: Axes, x: Numbers, y: Numbers, **style: Any) -> tuple[Group, Line2D]:
    """Plot a group's first line or points in the axes' next colour."""
    index = sum((line.get_gid() or "").startswith(_GROUP) for line in ax.lines)
    marker, dashes = _MARKERS[index % len(_MARKERS)], _DASHES[index % len(_DASHES)]
    style = {"marker": marker, "linestyle": "none", "gid": f"{_GROUP}{index}"} | style
    (line,) = ax.plot(x, y, **style)
    return Group(ax, line.get_color(), marker, dashes), line


def finish(ax: Axes, xlabel: str, unit: str | None, ylabel: str) -> Axes:
    """Label the axes, fit the frame, and show a legend if anything has a name."""
    # A later group without a unit leaves the labels as they are.
    if unit or not ax.get_xlabel():
        ax.set_xlabel(as_text(f"{xlabel} ({unit})" if unit else xlabel))
    if unit or not ax.get_ylabel():
        ax.set_ylabel(as_text(ylabel))
    ax.autoscale_view()
    _legend(ax, loc="best")
    return ax


def legend_beside(ax: Axes) -> None:
    """Move the legend out of a frame that has no free corner."""
    _legend(ax, loc="upper left", bbox_to_anchor=(1, 1))


def _legend(ax: Axes, **place: Any) -> None:
    if entries := ax.get_legend_handles_labels()[0]:
        bands_last = sorted(entries, key=lambda entry: isinstance(entry, Polygon))
        ax.legend(handles=bands_last, **place)


def as_text(label: object) -> str:
    """Keep a user's label from being read as mathematics, or hidden by a legend."""
    escaped = "" if label is None else str(label).replace("$", r"\$")
    return f" {escaped}" if escaped.startswith("_") else escaped
