"""Print the report as Markdown, and fail if a target is missed."""

import argparse
import os
import platform
import re
import sys
import warnings
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

from weibull import FitWarning, table

from . import cases
from .measure import SCALES, Row
from .peers import PEERS, peers
from .regression import regression

CASES = {
    "one": cases.one_fit,
    "large": cases.one_large_fit,
    "many": cases.many_fits,
    "growth": cases.growth,
    "three": cases.three_parameters,
    "methods": cases.other_methods,
    "censored": cases.censored_fit,
    "inspected": cases.inspected_fit,
    "resampling": cases.censored_resampling,
    "goodness": cases.goodness_test,
    "import": cases.importing,
    "regression": regression,
    "peers": peers,
}
_VERDICTS = {True: "met", False: "MISSED", None: ""}


def machine() -> str:
    info = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.+)", info.read_text() if info.exists() else "")
    libraries = ["numpy", "scipy", *filter(find_spec, PEERS)]
    return (
        f"{name[1] if name else platform.processor()} ({platform.machine()}, "
        f"{os.cpu_count()} cores), {platform.system()}, "
        f"Python {platform.python_version()}, "
        + ", ".join(f"{library} {version(library)}" for library in libraries)
    )


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.bench", description=__doc__)
    parser.add_argument("case", nargs="*", help=f"any of: {', '.join(CASES)}")
    names = parser.parse_args().case or list(CASES)
    if unknown := set(names) - set(CASES):
        parser.error(f"unknown case {unknown.pop()!r}; choose from {', '.join(CASES)}")
    warnings.simplefilter("ignore", FitWarning)
    warnings.filterwarnings("ignore", category=RuntimeWarning, module="scipy")
    rows: list[Row] = []
    for name in names:
        print(f"timing {name}", file=sys.stderr)
        rows += CASES[name]()
    report = table(
        ["Work", "Measured", "Target", "Verdict", "Scale", "Answers"],
        [(*row[:3], _VERDICTS[row.met], row.scale, row.answers) for row in rows],
    )
    print(report._repr_markdown_())
    print(
        "\nA speed-up is SciPy's processor time (or the named library's) over ours, "
        "which is in brackets. Each time is the best of several, taken in turn on one "
        "thread, but slow work is timed once. The least favourable scale from "
        f"{SCALES[0]} to {SCALES[-1]:,} is shown. "
        f"SciPy's loops are timed on {cases.LOOP} samples and scaled up. "
        "Answers are compared with the rival's, except that those for 1,000 samples "
        f"are compared with single fits.\n\nMachine: {machine()}."
    )
    return int(any(row.met is False for row in rows))


if __name__ == "__main__":
    sys.exit(main())
