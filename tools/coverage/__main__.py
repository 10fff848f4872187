"""Write the counts of misses as CSV, and print them as percentages."""

import argparse
import csv
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path

from weibull import table

from .designs import DESIGNS
from .measure import misses

FAILURES = (3, 5, 10)
OUTPUT = Path(__file__).parents[2] / "book" / "appendix" / "coverage.csv"


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.coverage", description=__doc__)
    parser.add_argument("--samples", type=int, default=1500, help="for each row")
    parser.add_argument("--jobs", type=int, default=1, help="processes to use")
    parser.add_argument("--output", type=Path, default=OUTPUT)
    arguments = parser.parse_args()
    if min(arguments.samples, arguments.jobs) < 1:
        parser.error("--samples and --jobs must be 1 or more")

    designs, failures = zip(*product(DESIGNS, FAILURES), strict=True)
    with ProcessPoolExecutor(arguments.jobs) as pool:
        measure = partial(misses, samples=arguments.samples)
        rows = []
        for row in pool.map(measure, designs, failures):
            rows.append(row)
            print(f"{len(rows)} of {len(designs)} rows done", file=sys.stderr)
    with arguments.output.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)

    bounds = [name for name in rows[0] if name.endswith(("_lower", "_upper"))]
    shown = [
        [row["design"], row["failures"], *(row[b] / row["samples"] for b in bounds)]
        for row in rows
    ]
    print(table(["design", "failures", *bounds], shown, ".1%"))


if __name__ == "__main__":
    main()
