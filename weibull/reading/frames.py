"""Take the columns of a pandas or polars frame, without importing either."""

from typing import Any

import numpy as np

from ..errors import DataError
from .columns import Column
from .numbers import as_text

_GAPS = frozenset(["nan", "NaT", "<NA>"])


def frame_columns(frame: Any, mark: str) -> list[Column]:
    """Write each cell as text, so that a frame is read by the rules of a file."""
    if hasattr(type(frame), "to_frame"):
        frame = frame.to_frame()
    if hasattr(frame, "get_columns"):
        named = [(series.name, series) for series in frame.get_columns()]
    elif hasattr(frame, "iloc"):
        named = list(frame.items())
        # Grouping moves columns into the index. They come last, to keep the numbering.
        levels = map(frame.index.get_level_values, range(frame.index.nlevels))
        kept = (level for level in levels if level.name or level.dtype.kind == "O")
        named += [(level.name or "index", level) for level in kept]
    else:
        raise DataError(
            f"cannot read a {type(frame).__name__}; pass a pandas or polars DataFrame, "
            "and collect() a lazy one first"
        )
    if not (named and len(frame)):
        raise DataError("the frame is empty")
    columns = []
    for place, (name, series) in enumerate(named, start=1):
        texts = (as_text(value, mark).strip() for value in series.to_list())
        cells = ["" if text in _GAPS else text for text in texts]
        values = np.asarray(series)
        if values.dtype.kind not in "biufmM" or values.ndim > 1:
            values = np.array(cells, dtype=object)
        rows = range(len(cells))
        columns.append(Column(place, str(name).strip(), cells, rows, values))
    return columns
