"""Fork each chapter's kernel from one process that has imported the libraries.

Importing them takes longer than many chapters do. No chapter runs in that process, so
none can leave anything for the next. Run as a script, this file is that process.
"""

import gc
import importlib
import json
import os
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryDirectory

LIBRARIES = [
    *("ipykernel.kernelapp", "ipykernel.debugger", "matplotlib.pyplot"),
    *("scipy.integrate", "scipy.optimize", "scipy.stats", "sympy"),
    *("sympy.physics.units", "weibull.formulas", "weibull.plots"),
]
# Jupyter starts and stops this stand-in, and the kernel lives exactly as long.
STAND_IN = """
import json, os, signal, socket, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
link = socket.socket(socket.AF_UNIX)
link.connect(sys.argv[1])
link.sendall(json.dumps([os.getcwd(), sys.argv[2:]]).encode() + b"\\n")
link.recv(1)
"""


@contextmanager
def warm_command() -> Iterator[list[str]]:
    """A command that takes a kernel's arguments, and works until the block ends."""
    with TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        address = os.path.join(folder, "s")
        listener.bind(address)
        listener.listen()
        backend = {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
        # -P keeps this folder's modules from hiding those of the standard library.
        command = [sys.executable, "-P", "-Xfrozen_modules=off", __file__]
        with subprocess.Popen(
            command,
            stdin=listener.fileno(),
            stdout=subprocess.DEVNULL,  # each kernel would say how to connect to it
            env=os.environ | backend,
        ) as server:
            listener.close()  # so that a stand-in fails if the server has
            try:
                yield [sys.executable, "-S", "-c", STAND_IN, address]
            finally:
                server.kill()


def _become_kernel(link: socket.socket) -> None:
    from ipykernel.kernelapp import IPKernelApp

    def end_with_stand_in() -> None:
        link.recv(1)
        os._exit(1)

    folder, arguments = json.loads(link.makefile().readline())
    os.chdir(folder)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    threading.Thread(target=end_with_stand_in, daemon=True).start()
    IPKernelApp.launch_instance(arguments)


def _serve() -> None:
    listener = socket.socket(fileno=os.dup(sys.stdin.fileno()))
    for name in LIBRARIES:
        importlib.import_module(name)
    gc.freeze()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # leave no zombies
    while True:
        with listener.accept()[0] as link:
            if not os.fork():
                listener.close()
                _become_kernel(link)
                os._exit(0)


if __name__ == "__main__":
    _serve()
