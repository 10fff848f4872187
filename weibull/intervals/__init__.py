"""Confidence bounds, a file to a method. `lines.py` says how they are written."""

from .bounds import Interval, interval
from .brkic import brkic_coefficients
from .weibayes import weibayes

__all__ = ["Interval", "brkic_coefficients", "interval", "weibayes"]
