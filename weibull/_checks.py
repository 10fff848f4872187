"""Turn what a caller passed into floats, or say what is wrong with it."""

from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from itertools import pairwise
from numbers import Real
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .errors import DataError

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Numbers = float | Floats
Seed = int | np.random.Generator | None

_Item = TypeVar("_Item", bound=np.generic)
_MASKED = "masked"


def as_floats(values: object, name: str) -> Floats:
    """Convert real numbers, refusing the text, flags and dates NumPy would coerce."""
    parts = _kinds_within(values)
    if _MASKED in parts:
        raise DataError(f"{name} has masked values; remove them or fill them in")
    try:
        array = np.asarray(values)
    except ValueError:
        raise DataError(f"{name} must be numbers in rows of equal length") from None
    if array.dtype.kind in "mM":
        raise DataError(f"{name} holds {array.dtype}; convert it to hours or days")
    if array.dtype.kind == "O" and not array.ndim and isinstance(values, Iterable):
        raise DataError(
            f"{name} must be a list or array; got a {type(values).__name__}"
        )
    if array.dtype.kind not in "fiu" or parts & {bool, np.bool_}:
        for item in np.asarray(values, dtype=object).flat:
            if isinstance(item, bool) or not isinstance(item, Real | Decimal):
                kind = "string" if isinstance(item, str) else type(item).__name__
                raise DataError(f"{name} must be numeric; got the {kind} {item!r:.40}")
    try:
        return array.astype(np.float64, copy=False)
    except (OverflowError, ValueError) as error:
        raise DataError(f"{name} must fit in floating point; {error}") from None


def _kinds_within(values: object) -> set[object]:
    """The types in nested lists, where NumPy would lose a mask or turn True into 1."""
    if isinstance(values, np.ndarray):
        masked = hasattr(values, "mask") and np.ma.is_masked(values)
        return {_MASKED if masked else values.dtype.type}
    if not isinstance(values, list | tuple):
        return set()
    kinds = set(map(type, values))
    if any(issubclass(kind, list | tuple | np.ndarray) for kind in kinds):
        return set().union(kinds, *map(_kinds_within, values))
    return {*kinds}


def as_flags(values: object, name: str) -> Flags:
    """Convert True and False, or 1 and 0."""
    array: NDArray[Any] = np.ma.asarray(values, dtype=object)
    if array.ndim != 1:
        raise DataError(f"{name} must be a 1-D array; got one of shape {array.shape}")
    items = array.tolist()
    known: dict[Hashable, bool] = {0: False, 1: True}
    flags = [known.get(item) if isinstance(item, Hashable) else None for item in items]
    if None in flags:
        index = flags.index(None)
        raise DataError(
            f"{name} must hold True or False, or 1 or 0; {name}[{index}] is "
            f"{items[index]!r:.40}. For other codes pass a comparison, such as "
            'status == "failed", once no status is missing'
        )
    return np.array(flags, dtype=bool)


def require(holds: Flags | bool, values: Floats, name: str, rule: str) -> None:
    """Raise a DataError that points at the first value to break a rule."""
    if np.all(holds):
        return
    index = np.unravel_index(np.argmin(holds), np.shape(holds))
    place = f"{name}[{', '.join(map(str, index))}]" if index else name
    value = float(values[index])  # with every digit, since the last may be at fault
    raise DataError(f"{name} must {rule}; {place} is {str(value).removesuffix('.0')}")


def as_ages(values: object, name: str, *, ndim: int = 1, finite: bool = True) -> Floats:
    """Convert an array of lifetimes or ages: none is negative or NaN."""
    ages = as_floats(values, name)
    if ages.ndim != ndim:
        raise DataError(
            f"{name} must be a {ndim}-D array; got a {ages.ndim}-D one, "
            f"of shape {ages.shape}"
        )
    # Two reductions clear good data; only bad data pay for the diagnosis.
    if ages.size and not (ages.min() >= 0 and ages.max() < np.inf):
        require(~np.isnan(ages), ages, name, "not contain NaN")
        if finite:
            require(np.isfinite(ages), ages, name, "be finite, not infinite")
        require(ages >= 0, ages, name, "not be negative")
    return ages


def as_parameter(value: object, name: str, *, positive: bool = True) -> Numbers:
    """Convert a parameter of a distribution: one finite number, or an array of them."""
    array = as_floats(value, name)
    require(np.isfinite(array), array, name, "be finite")
    if positive:
        require(array > 0, array, name, "be positive")
    return frozen(array) if array.ndim else float(array)


def as_number(value: object, name: str, *, positive: bool = True) -> float:
    """Convert an option that is a single finite number."""
    number = as_parameter(value, name, positive=positive)
    if not isinstance(number, float):
        raise DataError(f"{name} must be a single number; got shape {number.shape}")
    return number


def as_counts(values: object, name: str, *, least: int = 1) -> Floats:
    """Convert whole numbers, kept as floats so that their products cannot overflow."""
    counts = as_floats(values, name)
    whole = np.isfinite(counts) & (counts == np.floor(counts)) & (counts >= least)
    require(whole, counts, name, f"be a whole number, {least} or more")
    return counts


def as_count(value: object, name: str) -> int:
    """Convert an option that says how many: a single whole number, 1 or more."""
    return int(as_counts(as_number(value, name), name))


def as_level(value: object) -> float:
    """Convert a confidence level."""
    level = as_number(value, "level", positive=False)
    if not 0 < level < 1:
        raise DataError(
            f"level must lie strictly between 0 and 1, such as 0.9; level is {level:g}"
        )
    if min(level, 1 - level) < 1e-13:  # rounding would swamp the risk
        raise DataError(f"level must be 1e-13 or more from 0 and 1; level is {level!r}")
    return level


def as_generator(rng: Seed) -> np.random.Generator:
    """Convert a seed."""
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise DataError(
            f"rng must be an integer, 0 or more, or a NumPy generator; got {rng!r:.40}"
        ) from None


def check_choice(value: object, choices: Iterable[object], name: str) -> None:
    """Raise a ValueError that lists the choices unless `value` is among them."""
    valid = list(choices)
    single = isinstance(value, str) or not np.ndim(value)  # type: ignore[arg-type]
    if not (single and value in valid):
        listed = ", ".join(map(repr, valid))
        raise ValueError(f"unknown {name} {value!r:.60}; choose from {listed}")


def misaligned(columns: Mapping[str, Any]) -> str | None:
    """Say which of the pandas series among these have different indexes, if any do."""
    indexes = [(name, x.index) for name, x in columns.items() if hasattr(x, "iloc")]
    for (first, index), (name, other) in pairwise(indexes):
        if not index.equals(other):
            pairs = enumerate(zip(index, other, strict=False))
            row = next((row for row, (a, b) in pairs if a != b), 0)
            return (
                f"{first!r} and {name!r} have different indexes, from row {row} on; "
                "rows are matched by position, so take both from one frame"
            )
    return None


def is_reordered(series: Any) -> bool:
    """Whether a pandas series or frame has row numbers that are out of order."""
    if not hasattr(series, "iloc"):
        return False
    return series.index.dtype.kind in "iu" and not series.index.is_monotonic_increasing


def frozen(array: NDArray[_Item]) -> NDArray[_Item]:
    """Return a read-only copy, so that neither side can change the other's data."""
    copy = array.copy()
    copy.flags.writeable = False
    return copy


class ReadOnly(dict[str, Any]):
    """Named values that cannot be changed. Pickle and pandas take it as a dict."""

    def _refuse(self, *_: object, **__: object) -> Any:
        raise TypeError("this mapping is read-only; dict(...) makes a copy to change")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)
