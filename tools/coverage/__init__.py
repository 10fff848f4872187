"""Measure how often the default confidence bounds miss the truth."""
