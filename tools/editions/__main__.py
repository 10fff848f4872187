"""Build other editions into the site that `make book` has built, and link to them."""

import argparse
import sys
import time
from importlib import import_module

from . import EDITIONS, pages
from .built import ROOT, EditionError

SITE = ROOT / "_build" / "html"


def main() -> None:
    """Build the editions named on the command line, or all of them."""
    parser = argparse.ArgumentParser("python -m tools.editions", description=__doc__)
    parser.add_argument("editions", nargs="*", help=f"any of {', '.join(EDITIONS)}")
    chosen = parser.parse_args().editions or EDITIONS
    for name in chosen:
        if name not in EDITIONS:
            parser.error(f"no edition {name!r}; choose from {', '.join(EDITIONS)}")
    # One that fails, perhaps for want of TeX, does not hold up the others.
    failures = []
    for name in chosen:
        began = time.perf_counter()
        try:
            import_module(f"{__package__}.{name}").build(SITE)
        except EditionError as error:
            failures.append(f"{name} was not built. {error}")
        else:
            print(f"{name}: {time.perf_counter() - began:.0f} s")
    pages.build(SITE)
    if failures:
        sys.exit("\n".join(failures))


if __name__ == "__main__":
    main()
