"""A server for a folder, and a browser that can reach no other host.

Blocking requests page by page would miss those of JupyterLite's service worker.
"""

import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from io import BytesIO
from pathlib import Path

from tests.site.built import SUB_PATH
from tests.site.chromium import chromium
from tools.editions.lite import PYODIDE_URL

NO_OTHER_HOST = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"


class Files(SimpleHTTPRequestHandler):
    """A folder under a sub-path, with Pyodide's address changed if asked."""

    def __init__(self, *args, folder, pyodide=None):
        self.pyodide = pyodide
        super().__init__(*args, directory=folder)

    def send_head(self):
        if not self.path.startswith(SUB_PATH):
            return self.send_error(404)
        self.path = "/" + self.path.removeprefix(SUB_PATH)
        if not (self.pyodide and self.path.startswith("/lite/jupyter-lite.json")):
            return super().send_head()
        settings = Path(self.translate_path(self.path)).read_text("utf-8")
        self.send_response(200)
        self.end_headers()
        return BytesIO(settings.replace(PYODIDE_URL, self.pyodide).encode())

    def end_headers(self):
        self.send_header("Access-Control-Allow-Origin", "*")
        super().end_headers()

    def log_message(self, *args):
        pass


class Server(ThreadingHTTPServer):
    request_queue_size = 64


@contextmanager
def serving(folder, pyodide=None):
    handler = partial(Files, folder=folder, pyodide=pyodide)
    with Server(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}{SUB_PATH}"
        server.shutdown()


@contextmanager
def offline_page():
    with chromium(NO_OTHER_HOST) as browser:
        context = browser.new_context(viewport={"width": 1440, "height": 900})
        context.set_default_timeout(300_000)
        yield context.new_page()
