"""How the build runs the chapters: over local sockets, and several at a time."""

import gc
import os
import re
import secrets
import sys
import tempfile
from contextlib import ExitStack
from typing import Any, ClassVar

from jupyter_client.manager import AsyncKernelManager
from sphinx import builders
from sphinx.application import Sphinx
from sphinx.errors import SphinxParallelError

from .warm_kernels import warm_command

# These keep nothing while pages are read, but do not tell Sphinx so.
STATELESS = {
    "sphinx-mathjax-offline",
    "sphinx_jupyterbook_latex",
    "sphinx_multitoc_numbering",
}
MOST_PROCESSES = 4
MANY_PAGES = 5  # Sphinx reads no more than this in one process
WHILE_READING = ExitStack()
LONGEST_SOCKET_PATH = 100
# Sphinx and SymPy make millions of small objects, and little garbage.
OBJECTS_BETWEEN_COLLECTIONS = 200_000
FAILED_CELL = re.compile(
    r"An error occurred while executing.*?(?=\nThe above exception was|\Z)", re.S
)


class LocalKernelManager(AsyncKernelManager):
    """Reaches its kernel through Unix sockets, where the system has them.

    Over TCP every kernel prints a warning, and two may race for one port.
    """

    warm: ClassVar[list[str]] = []  # the command for a kernel that starts quickly

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        path = os.path.join(tempfile.gettempdir(), f"kernel-{secrets.token_hex(6)}")
        if os.name == "posix" and len(os.fsencode(path)) < LONGEST_SOCKET_PATH:
            self.transport = "ipc"
            self.ip = path

    def format_kernel_cmd(self, extra_arguments: list[str] | None = None) -> list[str]:
        seldom = f"__import__('gc').set_threshold({OBJECTS_BETWEEN_COLLECTIONS})"
        setting = f"--IPKernelApp.exec_lines={seldom}"
        if self.warm:
            return [*self.warm, "-f", os.path.realpath(self.connection_file), setting]
        return super().format_kernel_cmd([*(extra_arguments or []), setting])


def read_in_parallel(app: Sphinx, env: object, docnames: list[str]) -> None:
    """Use several processes, which `jupyter-book build` has no option for."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)

    # Sphinx would deal out a few large batches, and leave a processor idle at the end.
    # It starts from the end of the list, so the longest pages go there.
    def one_by_one(docnames: list[str], processes: int) -> list[list[str]]:
        size = {name: os.path.getsize(app.env.doc2path(name)) for name in docnames}
        return [[name] for name in sorted(docnames, key=size.__getitem__)]

    vars(builders)["make_chunks"] = one_by_one
    for name in STATELESS & app.extensions.keys():
        app.extensions[name].parallel_read_safe = True
    safe = all(extension.parallel_read_safe for extension in app.extensions.values())
    # Sphinx forks, which is dependable only on Linux.
    if sys.platform == "linux" and safe:
        app.parallel = min(len(os.sched_getaffinity(0)), MOST_PROCESSES)
        roomy = len(os.fsencode(tempfile.gettempdir())) < LONGEST_SOCKET_PATH - 20
        if len(docnames) > MANY_PAGES and roomy:
            LocalKernelManager.warm = WHILE_READING.enter_context(warm_command())


def write_in_series(app: Sphinx, *_: object) -> None:
    """Go back to one process: not every extension can write in parallel."""
    app.parallel = 1
    LocalKernelManager.warm = []
    WHILE_READING.close()


def show_failed_cell(app: Sphinx, error: Exception | None) -> None:
    """Print the cell that stopped the build. Sphinx would name only its notebook."""
    if isinstance(error, SphinxParallelError):
        cause = error.traceback
    else:
        cause = str(error and error.__cause__)
    if report := FAILED_CELL.search(cause):
        print(report[0], file=sys.stderr)
