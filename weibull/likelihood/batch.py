"""Life data in the form that the likelihood takes: many samples at once."""

from typing import Self

import numpy as np

from .._checks import Floats, Numbers
from ..data import LifeData


class Batch:
    """The four columns of `LifeData`, as 2-D arrays with a sample to a row.

    The arguments broadcast. A count of 0 pads a short sample, whatever its ages.

    Attributes
    ----------
    lower, upper, count, entry : array
        No lower bound comes before its entry. What says nothing about lifetimes, be
        it padding or a survivor last seen as it entered, is a survivor of age 0.
    exact, ended, lasted : array of bool
        Whether the failure was timed, whether there was one, and whether the unit is
        known to have outlived its entry.
    reached, failed_by : array
        In each sample, the greatest age that a unit was seen to reach, and the least
        by which one had failed.
    """

    def __init__(
        self, lower: Floats, upper: Floats, count: Numbers = 1.0, entry: Numbers = 0.0
    ) -> None:
        lower = np.atleast_2d(np.maximum(lower, entry))
        telling = (count > 0) & ((lower > entry) | (upper < np.inf))
        self.lower, self.entry = (np.where(telling, x, 0.0) for x in (lower, entry))
        self.upper = np.where(telling, upper, np.inf)
        self.count = count + np.zeros(telling.shape)
        self.exact = self.lower == self.upper
        self.ended = self.upper < np.inf
        self.lasted = self.lower > self.entry
        self.reached = (self.lower * self.lasted).max(axis=-1)
        self.failed_by = self.upper.min(axis=-1)

    @classmethod
    def of(cls, data: LifeData) -> Self:
        """A batch of one sample, whose rows keep their order."""
        return cls(data.lower, data.upper, data.count, data.entry)

    @property
    def typical(self) -> Floats:
        """The middle of each failure's window, or the age of a survivor."""
        return np.where(self.ended, self.lower / 2 + self.upper / 2, self.lower)

    @property
    def all_timed(self) -> bool:
        """Whether the age of every failure is known exactly."""
        return bool((self.exact == self.ended).all())


def measured_from(location: float, data: LifeData) -> LifeData:
    """Measure ages from a location. Before it nothing fails, so time is free."""
    if not location:
        return data
    upper = np.maximum(data.upper - location, 0)
    # A bound or an entry of 0 means "from the start", wherever that is.
    lower, entry = (
        np.where(ages > 0, np.maximum(ages - location, 0), 0)
        for ages in (data.lower, data.entry)
    )
    lower = np.where(data._exact, upper, lower)
    return LifeData.from_bounds(lower, upper, data.count, entry)
