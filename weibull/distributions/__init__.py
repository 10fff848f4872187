"""The Weibull distribution and its relatives."""

from .base import Distribution
from .inverse import InverseWeibull
from .order import order_moment
from .related import DoubleWeibull, ReflectedWeibull, Zacks
from .weibull import Weibull

__all__ = [
    "Distribution",
    "DoubleWeibull",
    "InverseWeibull",
    "ReflectedWeibull",
    "Weibull",
    "Zacks",
    "order_moment",
]
