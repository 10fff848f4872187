"""The built site, served from a sub-path, and a browser that can reach nothing else.

WEIBULL_SITE names the site's folder, and CHROMIUM the browser, if they are elsewhere.
"""

import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.site.built import SITE, SUB_PATH
from tests.site.chromium import chromium
from tests.site.visit import Visit


class Handler(SimpleHTTPRequestHandler):
    def __init__(self, *args):
        super().__init__(*args, directory=SITE)

    def send_head(self):
        if not self.path.startswith(SUB_PATH):
            return self.send_error(404)
        self.path = "/" + self.path.removeprefix(SUB_PATH)
        return super().send_head()

    def log_message(self, *args):
        pass


class Server(ThreadingHTTPServer):
    request_queue_size = 64  # a page asks for dozens of files at once


@pytest.fixture(scope="session")
def site():
    if not (SITE / "book" / "index.html").exists():
        pytest.fail(f"There is no site in {SITE}. Run `make book`.", pytrace=False)
    return SITE


@pytest.fixture(scope="session")
def address(site):
    with Server(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}{SUB_PATH}"
        server.shutdown()


# Playwright holds the thread's event loop, so it must not outlive a module's tests.
@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def visit(address, browser):
    """A reader's first visit, with nothing cached."""
    with browser.new_context(
        viewport={"width": 1280, "height": 900}, reduced_motion="reduce"
    ) as context:
        context.set_default_timeout(60_000)
        yield Visit(context.new_page(), address)
