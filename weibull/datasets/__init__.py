"""The data sets used in the book. Each keeps its own credit: see `info`."""

import csv
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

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
    groups = sorted({int(row[column]) for row in _rows(name)}) if column else []
    return Info(
        entry["title"], entry["unit"], entry["credit"], entry["note"], (*groups,)
    )


def load(name: str, *, group: int | None = None) -> LifeData:
    """Load a data set, or one group of it.

    Examples
    --------
    >>> load("generator_fans")
    Life data       Units
    exact failures     12
    right-censored     58
    >>> load("insulating_fluid", group=34).n
    19
    """
    groups = info(name).groups
    rows = _rows(name)
    if group is not None:
        if not groups:
            raise ValueError(f"{name!r} has no groups; leave out group={group!r}")
        check_choice(group, groups, "group")
        column = _catalogue()[name]["group_column"]
        rows = [row for row in rows if int(row[column]) == group]
    lower, upper = np.array([_bounds(row) for row in rows]).T
    return LifeData.from_bounds(
        lower, upper, [int(row.get("count", 1)) for row in rows]
    )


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


def _rows(name: str) -> list[dict[str, str]]:
    with path(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _bounds(row: dict[str, str]) -> tuple[float, float]:
    if "time" not in row:
        return float(row["lower"]), float(row["upper"])
    time = float(row["time"])
    return time, time if row["status"] == "failed" else np.inf
