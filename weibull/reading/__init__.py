"""Read life data from files as people save them.

`text` or `workbook` gives rows, `columns` finds the header, `layout` decides what
each column is, and `values` reads the cells. Where the file leaves a doubt that
would change the answer, each step stops and names the argument that settles it.
"""

from .reader import read_life_data

__all__ = ["read_life_data"]
