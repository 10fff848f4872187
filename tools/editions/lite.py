"""The book in JupyterLite, where the chapters run in the reader's browser.

Pyodide comes from its official distribution. If the environment variable PYODIDE names
a folder that holds a copy, the site serves that copy and needs no other host.
"""

import json
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from .built import EditionError
from .chapters import Chapter, beside, chapters, edition_of, relinked
from .lite_wheels import pack, pack_module

PYODIDE_VERSION = "0.27.7"
PYODIDE_URL = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE_VERSION}/full/pyodide.js"
RUNTIME = [
    "pyodide.js",
    "pyodide.asm.js",
    "pyodide.asm.wasm",
    "pyodide-lock.json",
    "python_stdlib.zip",
]
FROM_PYODIDE = ["numpy", "scipy", "matplotlib"]
KERNEL_NEEDS = ["micropip", "ssl", "sqlite3", "jedi", "ipython"]
# Distributions and their import names. Without comm the kernel hangs in silence.
FROM_SITE = {
    "weibull-textbook": "weibull",
    "sympy": "sympy",
    "mpmath": "mpmath",
    "comm": "comm",
    "openpyxl": "openpyxl",
    "et-xmlfile": "et_xmlfile",
}
SITE_PACKAGES = "/lib/python3.12/site-packages"
# Otherwise every chapter would begin with a red notice about Matplotlib's font cache.
STARTUP = """\
import logging
logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
"""
KERNEL = "@jupyterlite/pyodide-kernel-extension"
KERNELSPEC = {
    "name": "python",
    "display_name": "Python (Pyodide)",
    "language": "python",
}
WELCOME = """\
<div class="alert alert-success">

**This notebook runs in your browser.** Choose **Run ▸ Run All Cells**, or press
Shift+Enter for one cell at a time. The first run waits while Python loads. To use your
own data, drop a file on the list of files. Files and changes stay in this browser,
and a notice will offer you any later correction of the chapter.
The numbers in the text are the book's, and do not follow your changes.

</div>"""


def build(site: Path) -> None:
    """Write the edition to lite/ in the site."""
    if find_spec("jupyterlite_pyodide_kernel") is None:
        raise EditionError(
            "JupyterLite is not installed. Run `make editions`, or "
            "`pip install -r requirements-editions.txt`."
        )
    local = os.environ.get("PYODIDE")
    runtime = runtime_files(Path(local).expanduser()) if local else []
    book = chapters(site)
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        # One flat folder, so that an uploaded file is beside every notebook.
        for chapter in book:
            _write_json(folder / "files" / chapter.path.name, for_browser(chapter))
        wheels = [pack(*names, folder / "pypi") for names in FROM_SITE.items()]
        wheels.append(pack_module("book_startup", STARTUP, folder / "pypi"))
        for file in runtime:
            (folder / "static" / "pyodide").mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, folder / "static" / "pyodide" / file.name)
        _write_json(folder / "jupyter-lite.json", settings(wheels))
        _run_jupyterlite(folder)
        _add_notices(folder / "_output", book)
        shutil.rmtree(site / "lite", ignore_errors=True)
        shutil.move(folder / "_output", site / "lite")


def runtime_files(folder: Path) -> list[Path]:
    """The files of a Pyodide distribution that the book needs, out of hundreds."""
    advice = f"PYODIDE must name the unpacked full Pyodide {PYODIDE_VERSION}"
    try:
        lock = json.loads((folder / "pyodide-lock.json").read_text("utf-8"))
        version, packages = lock["info"]["version"], lock["packages"]
    except (OSError, ValueError, KeyError):
        raise EditionError(
            f"{advice}; {folder} has no readable pyodide-lock.json."
        ) from None
    if version != PYODIDE_VERSION:
        raise EditionError(f"{advice}; {folder} holds {version}.")
    names, waiting = set(RUNTIME), FROM_PYODIDE + KERNEL_NEEDS
    while waiting:
        name = waiting.pop().lower().replace("_", "-")
        package = packages.get(name, {"file_name": name, "depends": []})
        if package["file_name"] not in names:
            names.add(package["file_name"])
            waiting += package["depends"]
    if missing := sorted(name for name in names if not (folder / name).is_file()):
        raise EditionError(f"{advice}; {folder} lacks {', '.join(missing)}.")
    return [folder / name for name in sorted(names)]


def for_browser(chapter: Chapter) -> dict[str, Any]:
    """A chapter in plain Markdown: the browser's kernel cannot answer MyST's {eval}."""
    notebook = relinked(chapter, beside)
    notebook.metadata["book_edition"] = edition_of(chapter)
    notebook.metadata["kernelspec"] = KERNELSPEC
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.metadata["trusted"] = True  # or sliders are dead until they are run
    welcome = {"cell_type": "markdown", "id": "welcome", "metadata": {}}
    return {**notebook, "cells": [welcome | {"source": WELCOME}, *notebook.cells]}


def _add_notices(lite: Path, book: list[Chapter]) -> None:
    editions = {chapter.path.name: edition_of(chapter) for chapter in book}
    _write_json(lite / "editions.json", editions)
    shutil.copy(Path(__file__).parent / "assets" / "notices.js", lite)
    page = lite / "lab" / "index.html"
    script = '<script defer src="../notices.js"></script></head>'
    page.write_text(page.read_text("utf-8").replace("</head>", script), "utf-8")


def settings(wheels: list[Path]) -> dict[str, Any]:
    """JupyterLite's settings. Packages load with the kernel, so no cell needs %pip."""
    # The kernel resolves these from its script, in extensions/KERNEL/static/.
    own = [f"../../../../pypi/{wheel.name}" for wheel in wheels]
    kernel = {
        "pyodideUrl": PYODIDE_URL,  # JupyterLite replaces it if it finds a local copy
        "disablePyPIFallback": True,
        "loadPyodideOptions": {
            "packages": FROM_PYODIDE + own,
            "env": {"PYTHONSTARTUP": f"{SITE_PACKAGES}/book_startup.py"},
        },
    }
    return {
        "jupyter-lite-schema-version": 0,
        "jupyter-config-data": {
            "appName": "The Weibull Book",
            "exposeAppInBrowser": True,  # for notices.js, and the tests
            "litePluginSettings": {f"{KERNEL}:kernel": kernel},
        },
    }


def _run_jupyterlite(folder: Path) -> None:
    extensions = Path(sys.prefix, "share", "jupyter", "labextensions")
    options = {
        "apps": ["lab"],
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        # Take the kernel, and none of the extensions meant for JupyterLab.
        "ignore_sys_prefix": ["federated_extensions"],
        "federated_extensions": [str(extensions / KERNEL)],
    }
    _write_json(folder / "jupyter_lite_config.json", {"LiteBuildConfig": options})
    command = [sys.executable, "-m", "jupyterlite_core", "build"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if run.returncode:
        raise EditionError(f"JupyterLite failed:\n{run.stdout[-2000:]}{run.stderr}")


def _write_json(path: Path, content: dict[str, Any]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(content, indent=1), "utf-8")
