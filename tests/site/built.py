"""Where the built site is, and which pages it has."""

import os
from pathlib import Path

ROOT = Path(__file__).parents[2]
SITE = Path(os.environ.get("WEIBULL_SITE", ROOT / "_build" / "html")).resolve()
SUB_PATH = "/courses/weibull/"

# With no site there is still one page to test, so that the tests can say what to do.
PAGES = sorted(
    path.relative_to(SITE).as_posix()
    for pattern in ("book/**/*.html", "search.html", "genindex.html")
    for path in SITE.glob(pattern)
) or ["book/index.html"]
