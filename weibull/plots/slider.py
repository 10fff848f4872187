"""A figure with a slider that needs no kernel: every frame is drawn beforehand."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from html import escape
from io import BytesIO, StringIO
from math import isclose
from numbers import Real
from typing import Any
from urllib.parse import quote

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

# The handler finds its frames by position, so that sliders on one page need no ids.
_SHOW_FRAME = (
    "const box = this.closest('.wb-slider'), frames = box.querySelectorAll('img');"
    "frames.forEach((frame, index) => { frame.hidden = index != this.value; });"
    "const {shown, note, spoken} = frames[this.value].dataset;"
    "box.querySelector('.wb-shown').textContent = shown;"
    "box.querySelector('.wb-note').textContent = note;"
    "this.setAttribute('aria-valuetext', spoken);"
)
_UNSEEN = r"<metadata>.*?</metadata>|<!--.*?-->|<!DOCTYPE.*?>"
_STYLE = """
.wb-slider { max-width: 40rem; margin: auto; text-align: left; }
.wb-slider img { width: 100%; height: auto; }
.wb-slider img[hidden] { display: none; }
.wb-slider label { display: block; margin: 0.25rem 0; }
.wb-slider input { display: block; width: 100%; height: 1.75rem; margin: 0; }
@media print { .wb-slider input { display: none; } }
"""


@dataclass(frozen=True)
class _Frame:
    address: str
    shown: str
    note: str

    @property
    def spoken(self) -> str:
        return f"{self.shown}. {self.note}" if self.note else self.shown


@dataclass(frozen=True, repr=False)
class Slider:
    """What `slider` returns. A notebook displays it."""

    _label: str
    _frames: tuple[_Frame, ...]
    _start: int
    _still: bytes

    def __repr__(self) -> str:
        return f"<Figure slider: {self._label}>"

    def _repr_png_(self) -> bytes:
        return self._still

    def _repr_html_(self) -> str:
        label, first = escape(self._label), self._frames[self._start]
        images = "".join(
            f'<img alt="{label}: {escape(frame.shown)}" src="{frame.address}" '
            f'data-shown="{escape(frame.shown)}" data-note="{escape(frame.note)}" '
            f'data-spoken="{escape(frame.spoken)}"'
            f"{'' if index == self._start else ' hidden'}>"
            for index, frame in enumerate(self._frames)
        )
        return (
            '<div class="wb-slider tex2jax_ignore mathjax_ignore">'
            f"<style>{_STYLE}</style>{images}"
            f'<label>{label}: <b class="wb-shown">{escape(first.shown)}</b>'
            f'<input type="range" min="0" max="{len(self._frames) - 1}" '
            f'value="{self._start}" autocomplete="off" aria-label="{label}" '
            f'aria-valuetext="{escape(first.spoken)}" '
            # Without this attribute JupyterLab takes the arrow keys for itself.
            f'data-lm-suppress-shortcuts="true" oninput="{escape(_SHOW_FRAME)}">'
            f'</label><div class="wb-note">{escape(first.note)}</div></div>'
        )


def slider(
    draw: Callable[[Any], Figure],
    values: Iterable[Any],
    *,
    label: str,
    start: Any = None,
    format: str = "g",
    describe: Callable[[Any], str] | None = None,
) -> Slider:
    """Draw a figure for each value, and let the reader slide from one to the next.

    Make the call the last line of a notebook's cell. The slider then works without
    a kernel, by mouse or keyboard. Where there is no HTML, a still takes its place.

    Parameters
    ----------
    draw : callable
        Takes a value and returns a Matplotlib Figure, without showing it. Fix the
        limits of its axes, so that the curves move and the frame does not.
    values : iterable
        Two or more, in the slider's order. Each adds a picture to the page.
    label : str
        The name of the quantity, in plain text.
    start : optional
        The value shown at first, and in the still. By default the first one.
    format : str
        How to write a value, as for Python's ``format``.
    describe : callable, optional
        Takes a value and returns a sentence about its frame, which is shown under
        the slider and spoken by screen readers.

    Returns
    -------
    An object for a notebook to display. The figures are closed.

    Examples
    --------
    >>> def power(exponent):
    ...     figure, ax = plt.subplots()
    ...     ax.plot([0, 1, 2], [0, 1, 2**exponent])
    ...     return figure
    >>> slider(power, [1, 2, 3], label="Exponent", start=2)
    <Figure slider: Exponent>
    """
    values = list(values)
    if len(values) < 2:
        raise ValueError(f"values must hold two or more values; got {len(values)}")
    if not isinstance(label, str) or not label.strip():
        raise ValueError(f"label must be text that names the quantity; got {label!r}")
    first = 0 if start is None else _position(start, values)
    written = [_write(value, format) for value in values]
    frames, still = [], BytesIO()
    for index, (value, shown) in enumerate(zip(values, written, strict=True)):
        already_open = set(plt.get_fignums())
        try:
            figure = draw(value)
            if not isinstance(figure, Figure):
                raise TypeError(
                    f"draw must return a Figure, such as ax.figure; got {figure!r:.40}"
                )
            address = _as_address(figure)
            if index == first:
                figure.savefig(still, format="png")
            plt.close(figure)
        finally:
            for number in set(plt.get_fignums()) - already_open:
                plt.close(number)
        frames.append(_Frame(address, shown, str(describe(value)) if describe else ""))
    return Slider(label, tuple(frames), first, still.getvalue())


def _position(start: Any, values: Sequence[Any]) -> int:
    """Where `start` is, allowing for the rounding in a grid of floats."""
    if start in values:
        return values.index(start)
    for index, value in enumerate(values):
        if (
            isinstance(start, Real)
            and isinstance(value, Real)
            and isclose(start, value)
        ):
            return index
    listed = ", ".join(map(str, values))
    raise ValueError(f"start must be one of the values ({listed}); got {start!r}")


def _write(value: Any, specification: str) -> str:
    try:
        return format(value, specification)
    except (TypeError, ValueError):
        raise ValueError(
            f"format must suit every value; {specification!r} cannot write {value!r}"
        ) from None


def _as_address(figure: Figure) -> str:
    """A figure as SVG in a data address. Base64 would compress far worse."""
    file = StringIO()
    with plt.rc_context({"svg.fonttype": "path", "svg.hashsalt": "slider"}):
        figure.savefig(file, format="svg", metadata={"Date": None})
    svg = re.sub(_UNSEEN, "", file.getvalue(), flags=re.S)
    svg = re.sub(r' (?:d|x|y)="[^"]*"', _shorten, svg)
    svg = " ".join(svg.replace("'", "&apos;").replace('"', "'").split())
    return "data:image/svg+xml," + quote(svg, safe=" '=:/;,()")


def _shorten(coordinates: re.Match[str]) -> str:
    """Drop the digits beyond a hundredth of a point, which no screen can show."""
    return re.sub(r"(\.\d\d)\d+", r"\1", coordinates[0])
