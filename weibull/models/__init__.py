"""Models for data that one Weibull does not describe."""

from .regression import Regression, regress

__all__ = ["Regression", "regress"]
