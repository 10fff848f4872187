"""The boxes that check a reader's answers."""

import json
import math
import re

import pytest

from tests.site.built import ROOT

pytestmark = pytest.mark.site

CHAPTER = "book/distribution/03-reliability-and-hazard.html"


def test_an_answer_is_judged_however_it_is_written(visit):
    share = 1 - math.exp((168 / 500_000) ** 0.4 - (1168 / 500_000) ** 0.4)
    plain, per_cent = f"{share:.3g}", f"{100 * share:.3g}"
    visit.open(CHAPTER)
    box = visit.page.locator("#burn-in").get_by_role("textbox")
    for text, verdict in {
        plain: "Right",
        plain.replace(".", ","): "Right",
        f"{per_cent}%": "Right",
        f" {per_cent.replace('.', ',')} % ": "Right",
        f"{share:.2e}": "Right",
        per_cent: "Nearly",
        f"{plain}%": "Nearly",
        f"{share * 1.01:.4f}": "Not yet",
        f"-{plain}": "Not yet",
        "0": "Not yet",
        "": "Give one number",
        "<b>4</b>": "Give one number",
    }.items():
        box.fill(text)
        box.press("Enter")
        said = visit.page.locator("#burn-in output").inner_text()
        assert said.startswith(verdict), text
    assert visit.errors == []


@pytest.mark.parametrize("path", sorted(ROOT.glob("book/*/[0-9]*.ipynb")), ids=str)
def test_every_answer_of_a_chapter_is_on_its_page(site, path):
    page = (site / path.relative_to(ROOT).with_suffix(".html")).read_text("utf-8")
    answers = json.loads(re.search(r'id="answers">(.*?)</script>', page)[1])
    assert len(answers) == len(re.findall(r'"answer = ', path.read_text("utf-8")))
    for answer in answers:
        assert answer["wanted"]
        assert re.search(rf'class="exercise [^>]*id="{answer["exercise"]}"', page)
    assert "Slide." not in page
