"""One visit to a page, and the faults that a reader would meet on it."""

import gzip
import io
from functools import cache
from importlib.resources import files
from pathlib import Path
from urllib.parse import unquote, urlsplit

import numpy as np
from PIL import Image

from tests.site.built import SITE, SUB_PATH

PROBES = Path(__file__).with_name("probes.js").read_text("utf-8")
HEAVIEST_LOAD = 2_000_000
PHONE = {"width": 390, "height": 844}


class Visit:
    def __init__(self, page, address):
        self.page = page
        self.address = address
        self.errors = []
        self.loaded = set()
        page.route(lambda url: not url.startswith(address), self._block)
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("requestfailed", lambda r: self.errors.append(f"failed: {r.url}"))
        page.on("console", self._note_message)
        page.on("response", self._note_response)

    def _block(self, route):
        self.errors.append(f"outside the site: {route.request.url}")
        route.abort()

    def _note_message(self, message):
        if message.type == "error":
            self.errors.append(message.text)

    def _note_response(self, response):
        if not response.ok:
            self.errors.append(f"{response.status}: {response.url}")
        elif response.url.startswith(self.address):
            self.loaded.add(unquote(urlsplit(response.url).path).removeprefix(SUB_PATH))

    def open(self, name):
        self.page.goto(self.address + name)
        self.page.evaluate(PROBES)
        self.probe("settle")

    def probe(self, name, *args):
        return self.page.evaluate(f"args => probes.{name}(...args)", list(args))

    def weight(self):
        """Bytes fetched so far, had the server compressed them."""
        return sum(map(_compressed_size, self.loaded))

    def faults(self):
        """Everything wrong with the open page, by kind."""
        weight = self.weight()
        found = {"weight": [weight] if weight >= HEAVIEST_LOAD else []}
        found["solutions"] = self.probe("unfold")
        for name in ("maths", "markup", "figures", "clippedCode"):
            found[name] = self.probe(name)
        axe = files("axe_playwright_python") / "axe.min.js"
        self.page.evaluate(axe.read_text("utf-8"))
        found["axe, light"] = self.probe("axe")
        self.probe("darken")
        found["axe, dark"] = self.probe("axe", ["color-contrast", "link-in-text-block"])
        found["maths, dark"] = self.probe("dimMaths")
        found["figures, dark"] = list(self._dim_figures())
        self.page.set_viewport_size(PHONE)
        self.probe("settle")
        found["overflow"] = self.probe("overflow")
        found["equations"] = self.probe("clippedEquations")
        found["scrolling"] = self.probe("scrollingEquations")
        found["axe, phone"] = self.probe(
            "axe", ["scrollable-region-focusable", "button-name", "link-name"]
        )
        found["errors"] = self.errors
        return {kind: faults for kind, faults in found.items() if faults}

    def _dim_figures(self):
        """Figures that glare on the dark page, or whose ink has faded into it."""
        for image in self.page.locator("article figure img:visible").all():
            shown = Image.open(io.BytesIO(image.screenshot()))
            paper, ink = _paper_and_ink(shown)
            if paper > 0.1 or ink <= 0.7 * self._ink_as_drawn(image, shown.size):
                yield image.get_attribute("alt")

    def _ink_as_drawn(self, image, size):
        source = image.evaluate("image => image.src")
        if not source.endswith(".png"):
            return 0  # a slider's frame has no file to compare with
        with Image.open(SITE / source.removeprefix(self.address)) as file:
            return _paper_and_ink(file.resize(size, Image.Resampling.BILINEAR))[1]


@cache
def _compressed_size(name):
    return len(gzip.compress((SITE / name).read_bytes(), compresslevel=6))


def _paper_and_ink(image):
    """The luminance of an image's margin, and the share with 3:1 contrast to it."""
    rgb = np.asarray(image.convert("RGB")) / 255
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    luminance = linear @ [0.2126, 0.7152, 0.0722]
    paper = np.median(luminance[:, 2])
    ratio = (luminance + 0.05) / (paper + 0.05)
    return paper, np.mean(np.maximum(ratio, 1 / ratio) >= 3)
