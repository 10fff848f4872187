"""Tests of fit, with p-values that allow for the parameters having been estimated."""

from .fit_test import GoodnessOfFit, goodness_of_fit

__all__ = ["GoodnessOfFit", "goodness_of_fit"]
