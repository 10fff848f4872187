"""Number the equations, figures and exercises of unnumbered lessons T.1, I.1 and so on.

A bare (1) would not tell the reader of a later chapter where to look.
"""

from typing import Any

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

LETTERS = {"book/tools": "T", "book/how-good-is-an-estimate": "I"}


def _letter(app: Sphinx, env: BuildEnvironment) -> list[str]:
    for docname, letter in LETTERS.items():
        kinds: dict[str, dict[str, Any]] = env.toc_fignumbers.get(docname, {})
        for numbers in kinds.values():
            for place, name in enumerate(numbers, start=1):
                numbers[name] = (letter, place)
    return []


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the handler, after Sphinx's own numbering."""
    app.connect("env-get-updated", _letter, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
