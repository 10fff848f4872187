"""Every page, in a browser. Loading is the slow part, so each is loaded once."""

import json
import os
import subprocess
import sys

import pytest

from tests.site.built import PAGES, SITE
from tests.site.visit import PHONE

pytestmark = pytest.mark.site

DAMAGE = r"""async (picture) => {
  const article = document.querySelector("article");
  const add = (html) => article.insertAdjacentHTML("beforeend", html);
  add(`<span class="math" id="unknown">\\(\\nosuchmacro\\)</span>
       <span class="math" id="invalid">\\(x^1^2\\)</span>
       <div class="math" id="cut" style="padding-right: 900px">\\[x\\]</div>
       <div class="math" id="long"><span class="eqno">(1)</span>
         \\[${"w".repeat(60)}\\]</div>`);
  await MathJax.typesetPromise(["#unknown", "#invalid", "#cut", "#long"]);
  document.querySelector("#cut mjx-math").style.cssText =
    "position: relative; left: -900px; color: #222";
  add(`<span class="math">never typeset</span> <p>costs $x$</p>
       <p style="color: #eee">pale</p> <p style="color: #222">dim</p>
       <p style="width: 600px">wide</p> <img src="missing.png">
       <div style="overflow: auto"><p style="width: 600px; text-align: right">
         scrolls</p></div>
       <figure><img src="${picture}" alt="uncaptioned"></figure>
       <div class="cell_input"><pre>${"long ".repeat(40)}</pre></div>
       <div class="solution"><p class="admonition-title"></p>
       <section>42</section></div>`);
  const figure = article.querySelector("[alt=uncaptioned]");
  await figure.decode();
  figure.style.setProperty("filter", "brightness(0.1)", "important");
  console.error("a script complained");
  await fetch("/outside-the-sub-path").catch(() => {});
}"""


@pytest.mark.parametrize("name", PAGES)
def test_page_has_no_fault(visit, name):
    visit.open(name)
    faults = visit.faults()
    assert not faults, json.dumps(faults, indent=2, ensure_ascii=False)


def test_every_check_finds_its_fault_on_a_damaged_page(visit, monkeypatch):
    monkeypatch.setattr("tests.site.visit.HEAVIEST_LOAD", 100_000)
    visit.open("book/notation.html")
    picture = min((SITE / "_images").glob("*.png"))
    visit.page.evaluate(DAMAGE, f"{visit.address}_images/{picture.name}")
    faults = visit.faults()
    expected = {
        "weight": [],
        "solutions": ["starts open"],
        "maths": ["nosuchmacro", "Double exponent", "never typeset"],
        "markup": ["costs $x$"],
        "figures": ["missing.png", "_images"],
        "clippedCode": ["long long"],
        "axe, light": ["pale", "image-alt"],
        "axe, dark": ["dim"],
        "maths, dark": ["x"],
        "figures, dark": ["uncaptioned"],
        "overflow": ["wide"],
        "equations": ["x"],
        "scrolling": ["www"],
        "axe, phone": ["scrollable-region-focusable"],
        "errors": ["404", "a script complained", "outside the site"],
    }
    assert faults.keys() == expected.keys()
    for kind, signs in expected.items():
        for sign in signs:
            assert sign in str(faults[kind]), kind


def test_root_leads_to_the_first_page(visit):
    visit.page.goto(visit.address, wait_until="commit")
    visit.page.wait_for_url("**/book/index.html")
    assert "The Weibull Book" in visit.page.locator("article h1").inner_text()


def test_search_finds_a_chapter(visit):
    visit.open("book/index.html")
    page = visit.page
    page.locator(".search-button__button:visible").first.click()
    page.keyboard.type("bathtub")
    page.keyboard.press("Enter")
    page.wait_for_url("**/search.html?q=bathtub")
    page.locator("#search-results a[href*='03-reliability-and-hazard']").first.click()
    page.wait_for_url("**/03-reliability-and-hazard.html*")
    assert "Reliability and hazard" in page.locator("article h1").inner_text()


def test_phone_menu_opens(visit):
    visit.page.set_viewport_size(PHONE)
    visit.open("book/index.html")
    visit.page.locator(".primary-toggle:visible").click()
    visit.page.locator(".bd-links a[href='notation.html']").click(timeout=20_000)
    visit.page.wait_for_url("**/notation.html")
    assert "Notation" in visit.page.title()


def test_chapter_downloads_as_a_notebook_that_runs(visit, tmp_path):
    visit.open("book/distribution/03-reliability-and-hazard.html")
    visit.page.locator(".dropdown-download-buttons > button").click()
    with visit.page.expect_download() as download:
        visit.page.locator(".btn-download-source-button[href$='.ipynb']").click()
    path = tmp_path / download.value.suggested_filename
    download.value.save_as(path)

    environment = {k: v for k, v in os.environ.items() if k != "MPLBACKEND"}
    command = [sys.executable, "-m", "jupyter", "execute", "--inplace", path.name]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)
    assert path.name == "03-reliability-and-hazard.ipynb"
    assert "image/png" in path.read_text("utf-8")
