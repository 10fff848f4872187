"""What `interval` returns."""

from typing import NamedTuple, NoReturn, Self

from .._checks import Numbers


class _Ends(NamedTuple):
    lower: Numbers
    upper: Numbers


class Interval(_Ends):
    """A lower and an upper confidence bound, and how they were found.

    It unpacks, indexes and compares as the pair ``(lower, upper)``.

    Attributes
    ----------
    lower, upper : float or array
    method : str
        The method that was used, also where it was left to the default.
    level : float
        The confidence.
    side : str
        ``"both"``, ``"lower"`` or ``"upper"``.
    """

    method: str | None = None
    level: float | None = None
    side: str | None = None

    def __new__(
        cls,
        lower: Numbers,
        upper: Numbers,
        *,
        method: str | None = None,
        level: float | None = None,
        side: str | None = None,
    ) -> Self:
        ends = super().__new__(cls, lower, upper)
        vars(ends).update(method=method, level=level, side=side)
        return ends

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"an Interval is read-only; cannot set {name!r}")

    def __repr__(self) -> str:
        known = (self._asdict() | vars(self)).items()
        shown = (f"{name}={value!r}" for name, value in known if value is not None)
        return f"Interval({', '.join(shown)})"
