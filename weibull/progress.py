"""Work through a simulation in blocks, and report on it if it proves long.

The package prints nothing itself. Reports go to the logger ``"weibull"``, which Python
shows on standard error unless told otherwise, as by
``logging.getLogger("weibull").setLevel(logging.ERROR)``.
"""

import logging
from collections.abc import Iterator
from time import monotonic

# Seconds before the first report, and between one and the next.
_PATIENCE = 10.0


def in_blocks(total: int, size: int, what: str) -> Iterator[int]:
    """Yield block sizes of at most `size` that add up to `total`."""
    began = reported = monotonic()
    for done in range(0, total, size):
        if done and (now := monotonic()) - reported >= _PATIENCE:
            left, reported = (now - began) * (total - done) / done, now
            logging.getLogger("weibull").warning(
                "%d of %d %s done; about %.0f s to go", done, total, what, left
            )
        yield min(size, total - done)
