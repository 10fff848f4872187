"""The data sets used in the book. Each keeps its own credit: see `info`."""

import csv
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._checks import check_choice
from ..data import LifeData

__all__ = ["Info", "info", "load", "names", "path"]

_FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Info:
    """What a data set holds and where it comes from.

    Attributes
    ----------
    title, unit, credit, note : str
        What was measured, in what unit, by whom, and what to know before using it.
    groups : tuple of int
        The values that `load` accepts as `group`; empty for most sets.
    """

    title: str
    unit: str
    credit: str
    note: str
    groups: tuple[int, ...]


def names() -> list[str]:
    """List the data sets."""
    return list(_catalogue())


def info(name: str) -> Info:
    """Describe a data set.

    Examples
    --------
    >>> info("turbine").unit
    'hours'
    """
    check_choice(name, names(), "data set")
    entry = _catalogue()[name]
    column = entry.get("group_column")
    groups = sorted(set(map(int, _columns(name)[column]))) if column else []
    return Info(
        entry["title"], entry["unit"], entry["credit"], entry["note"], (*groups,)
    )


def load(name: str, *, group: int | None = None) -> LifeData:
    """Load a data set, or one group of it. Any further columns are in `columns`.

    In the records of a repairable system, a row is the stretch from one failure, its
    `entry`, to the next or to the record's end. A fit is then the power-law process.

    Examples
    --------
    >>> load("generator_fans")
    Life data       Units
    exact failures     12
    right-censored     58
    >>> load("insulating_fluid", group=34).n
    19
    >>> load("insulating_fluid").columns["voltage"][:4]
    array([26., 26., 26., 28.])
    """
    groups = info(name).groups
    columns = _columns(name)
    count, entry = columns.pop("count", None), columns.pop("entry", None)
    if "time" in columns:
        failed = columns.pop("status") == "failed"
        data = LifeData.from_events(columns.pop("time"), failed, count, entry)
    else:
        data = LifeData.from_bounds(columns.pop("lower"), columns.pop("upper"), count)
    data._attach(columns, {})
    if group is None:
        return data
    if not groups:
        raise ValueError(f"{name!r} has no groups; leave out group={group!r}")
    check_choice(group, groups, "group")
    return data[columns[_catalogue()[name]["group_column"]] == group]


def path(name: str) -> Path:
    """Find a data set's CSV file.

    Examples
    --------
    >>> path("pump_seals").name
    'pump_seals.csv'
    """
    check_choice(name, names(), "data set")
    return _FOLDER / f"{name}.csv"


@cache
def _catalogue() -> dict[str, dict[str, str]]:
    return tomllib.loads((_FOLDER / "catalogue.toml").read_text(encoding="utf-8"))


def _columns(name: str) -> dict[str, NDArray[Any]]:
    columns: dict[str, NDArray[Any]] = {}
    with path(name).open(encoding="utf-8", newline="") as file:
        for heading, *cells in zip(*csv.reader(file), strict=True):
            try:
                columns[heading] = np.array(cells, dtype=float)
            except ValueError:
                columns[heading] = np.array(cells)
    return columns
