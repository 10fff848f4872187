"""Logarithmic and Weibull axes whose ticks are plain numbers that never collide."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.ticker import Formatter, LogLocator, MaxNLocator, NullLocator
from numpy.typing import ArrayLike

from .._checks import Floats
from ..positions import paper_height

# Per cent failed, in the order in which each is given room.
_PERCENTS = [
    *(10, 50, 90, 1, 99),
    *(10.0**-k for k in range(1, 11)),
    *(99.9, 99.999, 5, 2, 20, 30, 70, 3),
    *(m * 10.0**-k for m in (5, 2) for k in range(1, 11)),
    *(40, 60, 80, 95),
]


def share_at(height: ArrayLike) -> Floats:
    """The share failed at a height on Weibull paper."""
    return np.asarray(-np.expm1(-np.exp(np.minimum(height, 10))))


def _height_at(share: ArrayLike) -> Floats:
    # The shares 0 and 1 lie infinitely far off the paper.
    return paper_height(np.clip(share, 1e-20, 1 - 1e-15))


class PlainNumbers(Formatter):
    """Labels such as 0.002, 1500 and 20,000; with exponents only at the extremes."""

    def __init__(self, factor: float = 1) -> None:
        self._factor = factor

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.format_ticks([x])[0]

    def format_ticks(self, values: list[float]) -> list[str]:
        numbers = [float(f"{self._factor * value:.12g}") for value in values]
        if all(1e-6 <= abs(number) < 1e8 for number in numbers if number):
            texts = [
                f"{x:,.12g}" if x >= 10_000 else np.format_float_positional(x, trim="-")
                for x in numbers
            ]
        else:
            texts = [
                np.format_float_scientific(x, trim="-", exp_digits=1) if x else "0"
                for x in numbers
            ]
        return [text.replace("+", "").replace("-", "−") for text in texts]


def log_x(ax: Axes) -> None:
    """Make the horizontal axis logarithmic."""
    ax.set_xscale("log")
    ax.xaxis.set_major_locator(_LogTicks())
    ax.xaxis.set_minor_locator(NullLocator())
    ax.xaxis.set_major_formatter(PlainNumbers())


def weibull_y(ax: Axes) -> None:
    """Put shares failed on the vertical axis, at the heights ln(−ln(1 − p))."""
    ax.set_yscale("function", functions=(_height_at, share_at))
    ax.yaxis.set_major_locator(_ShareTicks())
    ax.yaxis.set_minor_locator(NullLocator())
    ax.yaxis.set_major_formatter(PlainNumbers(100))


def _length_in_ems(axis: Any) -> float:
    box = axis.axes.bbox
    pixels = box.width if axis.axis_name == "x" else box.height
    font: FontProperties = axis.majorTicks[0].label1.get_fontproperties()
    return float(pixels * 72 / axis.axes.figure.dpi / font.get_size_in_points())


def _even_steps(low: float, high: float, most: int) -> Floats:
    ticks = np.array(MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high))
    return ticks[(ticks >= low) & (ticks <= high)]


class _LogTicks(LogLocator):
    """The densest round numbers whose labels have room."""

    def tick_values(self, vmin: float, vmax: float) -> Any:
        low, high = sorted([vmin, vmax])
        ems_per_log = _length_in_ems(self.axis) / (math.log(high) - math.log(low))
        for choice in self._choices(low, high):
            ticks = choice[(choice >= low) & (choice <= high)]
            labels = PlainNumbers().format_ticks(list(ticks))
            widths = 0.64 * np.array([len(label) for label in labels])
            needed = (widths[1:] + widths[:-1]) / 2 + 1
            if np.all(np.diff(np.log(ticks)) * ems_per_log >= needed):
                break
        return ticks

    @staticmethod
    def _choices(low: float, high: float) -> Iterator[Floats]:
        if high < 3 * low:
            yield from (_even_steps(low, high, most) for most in (9, 6, 4, 3, 2))
            return
        powers = np.arange(math.floor(math.log10(low)), math.log10(high) + 1e-9)
        if high < 20 * low:
            yield np.outer(10**powers, [1, 1.5, 2, 3, 4, 5, 6, 8]).ravel()
            yield np.outer(10**powers, [1, 1.5, 2, 3, 5, 7]).ravel()
            yield np.outer(10**powers, [1, 2, 3, 5, 7]).ravel()
        if high < 1e5 * low:
            yield np.outer(10**powers, [1, 2, 5]).ravel()
            yield np.outer(10**powers, [1, 3]).ravel()
        for stride in (1, 2, 3, 5, 10, 20, 50, 100, 200):
            yield 10 ** powers[powers % stride == 0]


class _ShareTicks(MaxNLocator):
    """The customary percentages, as many as have room."""

    def tick_values(self, vmin: float, vmax: float) -> Any:
        low, high = sorted([vmin, vmax])
        bottom, top = _height_at([low, high])
        needed = 1.35 * (top - bottom) / _length_in_ems(self.axis)
        shares = [p / 100 for p in _PERCENTS if low <= p / 100 <= high]
        if len(shares) < 3:
            shares = list(_even_steps(low, high, 5))
        ticks: list[float] = []
        for share in shares:
            if np.all(abs(_height_at(ticks) - _height_at(share)) >= needed):
                ticks.append(share)
        return np.sort(ticks)
