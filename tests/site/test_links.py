"""Links and anchors, read from the built files."""

from functools import cache
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest
import yaml

from tests.site.built import PAGES, ROOT

pytestmark = pytest.mark.site


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.anchors = {""}
        self.links = set()
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            if name == "id":
                self.anchors.add(value)
            elif name in ("href", "src", "action") and value:
                self.links.add(value)


read = cache(Page)


def broken_links(path, site):
    for link in sorted(read(path).links):
        url = urlsplit(link)
        if url.scheme or url.netloc:
            continue
        target = (path.parent / unquote(url.path)).resolve() if url.path else path
        if target.is_dir():
            target /= "index.html"
        if not (target.is_file() and target.is_relative_to(site)) or (
            target.suffix == ".html"
            and unquote(url.fragment) not in read(target).anchors
        ):
            yield link


@pytest.mark.parametrize("name", PAGES)
def test_links_and_anchors_lead_somewhere(site, name):
    assert list(broken_links(site / name, site)) == []


def test_every_page_in_the_contents_was_built(site):
    contents = yaml.safe_load((ROOT / "_toc.yml").read_text("utf-8"))
    names = [entry["file"] for part in contents["parts"] for entry in part["chapters"]]
    assert [name for name in names if f"{name}.html" not in PAGES] == []


def test_broken_links_are_found(tmp_path):
    site = tmp_path.resolve() / "site"
    site.mkdir()
    (tmp_path / "above.html").touch()
    (site / "b.html").write_text('<p id="there">')
    good = ["#", "b.html", "b.html?q=1#there"]
    bad = ["#nowhere", "../above.html", "/b.html", "b.html#gone", "c.html"]
    (site / "a.html").write_text("".join(f'<a href="{link}">' for link in good + bad))
    assert list(broken_links(site / "a.html", site)) == bad
