"""Make any warning fail the build, however the build was started."""

import importlib
from pathlib import Path

from sphinx.application import ENV_PICKLE_FILENAME, Sphinx


def _prepare(app: Sphinx) -> None:
    # As the options -W --keep-going do: report every warning, and then fail.
    app.keep_going, app.warningiserror = True, False
    # Matplotlib builds its font cache here, or a chapter would print a notice about it.
    importlib.import_module("matplotlib.font_manager")


def _forget_failure(app: Sphinx, error: Exception | None) -> None:
    """Sphinx warns only about the pages that it rereads, so it must reread them."""
    if app._warncount:
        Path(app.doctreedir, ENV_PICKLE_FILENAME).unlink(missing_ok=True)


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the handlers."""
    app.connect("builder-inited", _prepare)
    app.connect("build-finished", _forget_failure, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
