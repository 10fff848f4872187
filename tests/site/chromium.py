"""A browser for the tests. Without one they are skipped, except in CI."""

import os
import shutil
from contextlib import contextmanager
from importlib.util import find_spec

import pytest

BROWSERS = ("chromium", "chromium-browser", "google-chrome")


def unavailable(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@contextmanager
def chromium(*flags):
    if not find_spec("playwright"):
        pytest.skip(
            "needs the browser's driver: pip install -r requirements-checks.txt"
        )
    from playwright.sync_api import sync_playwright

    names = [os.environ["CHROMIUM"]] if os.environ.get("CHROMIUM") else BROWSERS
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        unavailable("Chromium was not found. Install it, or set CHROMIUM to its path.")
    with sync_playwright() as playwright:
        quiet = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
        browser = playwright.chromium.launch(
            executable_path=path, args=[*quiet, *flags]
        )
        yield browser
        browser.close()
