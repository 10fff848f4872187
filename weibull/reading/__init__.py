"""Read life data from files and frames as people keep them.

`text`, `workbook` or `frames` gives cells, `columns` finds the header, `layout`
decides what each column is, and `values` reads the cells. Where the source leaves a
doubt that would change the answer, each step stops and names the argument that
settles it. Last, `doubts` warns of whatever was left unexplained.
"""

from .reader import read_life_data

__all__ = ["read_life_data"]
