"""The Sphinx extension that turns the chapters into the site."""

import hashlib
import json
from pathlib import Path
from typing import Any

from myst_nb.core.execute import inline  # type: ignore[import-untyped]
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

import weibull

from .cells import for_sphinx
from .downloads import write_downloads
from .kernels import (
    LocalKernelManager,
    read_in_parallel,
    show_failed_cell,
    write_in_series,
)


def _rewrite_notebook(app: Sphinx, docname: str, source: list[str]) -> None:
    if str(app.env.doc2path(docname)).endswith(".ipynb"):
        notebook = json.loads(source[0])
        notebook["cells"] = for_sphinx(notebook["cells"], docname)
        source[0] = json.dumps(notebook)


def _outdate_with_package(app: Sphinx, env: BuildEnvironment, *_: object) -> list[str]:
    """Rerun every chapter once the package, its data or this extension has changed."""
    digest = hashlib.sha256()
    for folder in (Path(weibull.__file__).parent, Path(__file__).parent):
        for path in sorted(folder.rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.name.encode() + path.read_bytes())
    built_with = vars(env).get("package_digest")
    vars(env)["package_digest"] = digest.hexdigest()
    return [] if built_with == digest.hexdigest() else sorted(env.found_docs)


def _detach_exercises(app: Sphinx, doctree: object) -> None:
    """Each noted exercise holds on to its whole page, which would be saved with it."""
    for noted in vars(app.env).get("sphinx_exercise_registry", {}).values():
        if noted["docname"] == app.env.docname:
            noted["node"] = noted["node"].deepcopy()
            for node in noted["node"].findall():
                node.document = None


def _drop_thebe(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    """Remove the unused Thebe scripts, which throw an error on every page."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename}{script.attributes}".lower()
    ]


def _mend_roles(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    """Correct the words and roles that other extensions give to folds and lists."""
    if "body" in context:
        body = context["body"]
        # This label would be read out in place of what a check has confirmed.
        body = body.replace(' aria-label="Toggle hidden content"', "")
        body = body.replace("the table&#x27;s source", "the code")
        body = body.replace("the table&#x27;s output", "the table")
        # The role that Docutils gives to the bibliography's entries is obsolete.
        context["body"] = body.replace('role="doc-biblioentry"', 'role="listitem"')


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the handlers."""
    # MyST-NB has no setting for this.
    inline.ModifiedNotebookClient.kernel_manager_class = LocalKernelManager
    for name in ("equations", "numbering", "slide_scripts", "strict", "terms"):
        app.setup_extension(f"{__name__}.{name}")
    app.connect("builder-inited", lambda app: write_downloads(Path(app.srcdir)))
    app.connect("env-before-read-docs", read_in_parallel)
    app.connect("env-updated", write_in_series)
    app.connect("source-read", _rewrite_notebook)
    app.connect("doctree-read", _detach_exercises, priority=900)
    app.connect("env-get-outdated", _outdate_with_package)
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.connect("html-page-context", _mend_roles)
    app.connect("build-finished", write_in_series)  # after a failure too
    app.connect("build-finished", show_failed_cell)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
