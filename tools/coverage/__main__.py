"""Rewrite the appendix's counts of misses and its tables, and print Chapter 20's."""

import argparse
import csv
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path

from .designs import DESIGNS
from .measure import misses
from .tables import in_brief, read_rows, with_tables

FAILURES = (3, 5, 10)
COUNTS = Path(__file__).parents[2] / "book" / "appendix" / "coverage.csv"
PAGE = COUNTS.with_suffix(".md")


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.coverage", description=__doc__)
    parser.add_argument("--samples", type=int, default=1500, help="for each row")
    parser.add_argument("--jobs", type=int, default=1, help="processes to use")
    parser.add_argument(
        "--output", type=Path, default=COUNTS, help="another file leaves the book alone"
    )
    arguments = parser.parse_args()
    if min(arguments.samples, arguments.jobs) < 1:
        parser.error("--samples and --jobs must be 1 or more")

    designs, failures = zip(*product(DESIGNS, FAILURES), strict=True)
    counted = []
    with ProcessPoolExecutor(arguments.jobs) as pool:
        measure = partial(misses, samples=arguments.samples)
        for row in pool.map(measure, designs, failures):
            counted.append(row)
            print(f"{len(counted)} of {len(designs)} rows done", file=sys.stderr)
    with arguments.output.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, counted[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(counted)

    rows = read_rows(arguments.output)
    if arguments.output == COUNTS:
        PAGE.write_text(with_tables(PAGE.read_text("utf-8"), rows), "utf-8")
    print(in_brief(rows))


if __name__ == "__main__":
    main()
