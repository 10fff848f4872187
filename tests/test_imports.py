"""Imports point one way, and the file reader is loaded only when it is used."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import weibull as wb

PACKAGE = Path(wb.__file__).parent
# Each part may import only those before it.
ORDER = [
    *("errors", "progress", "_checks", "_roots", "formulas", "tables"),
    *("distributions", "data"),
    *("datasets", "reading", "positions", "nonparametric", "likelihood"),
    *("estimators", "results", "fitting", "models"),
    *("resampling", "intervals", "goodness", "simulation", "plots"),
]


def imports():
    """Map each module, but the package's own front page, to those it imports."""
    found = {}
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}:
        parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
        found[".".join(parts).removesuffix(".__init__")] = {
            resolve_name("." * node.level + (node.module or ""), ".".join(parts[:-1]))
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.ImportFrom) and node.level
        }
    return found


def test_imports_point_one_way():
    graph = imports()
    for module in TopologicalSorter(graph).static_order():  # raises at a cycle
        allowed = ORDER[: ORDER.index(module.split(".")[1]) + 1]
        for other in graph[module]:
            assert other.split(".")[1] in allowed, f"{module} imports {other}"


def test_the_reader_waits_until_it_is_used():
    script = (
        "import sys, weibull; print('weibull.reading' in sys.modules); "
        "from weibull import *; print(read_life_data.__name__)"
    )
    output = subprocess.check_output([sys.executable, "-c", script], cwd=PACKAGE.parent)
    assert output.split() == [b"False", b"read_life_data"]


def test_sympy_is_not_loaded_with_the_package():
    script = "import sys, weibull; weibull.table('a', [[1]]); print(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", script], cwd=PACKAGE.parent)
    assert b"weibull.tables" in output.split()
    assert b"sympy" not in output.split()


def test_the_public_names_are_listed_and_no_others_invented():
    assert set(wb.__all__) <= set(dir(wb))
    with pytest.raises(AttributeError, match="no attribute 'read_data'"):
        _ = wb.read_data
