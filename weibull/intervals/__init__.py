"""Confidence bounds, a file to a method. Start with `paper_coordinates.py`."""

from .brkic import brkic_coefficients
from .confidence import interval
from .result import Interval
from .weibayes import weibayes

__all__ = ["Interval", "brkic_coefficients", "interval", "weibayes"]
