"""The code switch, the repeated equations and the index, as a reader meets them."""

import re

import pytest

from tests.site.visit import PHONE

pytestmark = pytest.mark.site

CHAPTER = "book/distribution/03-reliability-and-hazard.html"
CODE = "article .cell_input:not(.solution *)"


def test_code_switch_works_by_keyboard_and_is_remembered(visit):
    page = visit.page
    visit.open(CHAPTER)
    code, results = page.locator(CODE), page.locator("article .cell_output:visible")
    usual, shown_results = code.locator("visible=true").count(), results.count()
    assert 0 < usual < code.count()

    page.get_by_role("radio", name="Usual").focus()
    page.keyboard.press("ArrowRight")
    assert code.locator("visible=true").count() == code.count()
    page.keyboard.press("ArrowLeft")
    assert code.locator("visible=true").count() == usual
    page.keyboard.press("ArrowLeft")
    assert code.locator("visible=true").count() == 0
    assert results.count() == shown_results
    assert page.get_by_text("Checked:").first.is_visible()

    visit.open("book/first-estimates/07-maximum-likelihood.html")
    assert page.get_by_role("radio", name="None").is_checked()
    assert code.locator("visible=true").count() == 0


def test_formula_sheet_repeats_each_equation_that_it_links_to(visit, site):
    def equations(name):
        text = (site / name).read_text("utf-8")
        return re.findall(r'id="(equation-[^"]+)">.*?\\\[(.*?)\\\]', text, re.S)

    def bare(tex):
        return re.sub(r"\\(begin|end)\{split\}|[\s.,;]", "", tex)

    sheet = (site / "book/appendix/formulas.html").read_text("utf-8")
    pattern = r'class="repeated .*?\\\[(.*?)\\\].*?href="\.\./(.+?)#(.+?)"'
    entries = re.findall(pattern, sheet, re.S)
    for tex, name, anchor in entries:
        assert bare(tex) == bare(dict(equations(f"book/{name}"))[anchor])
    chapters = {f"{p.parent.name}/{p.name}" for p in site.glob("book/*/[0-9]*.html")}
    assert chapters <= {name for _, name, _ in entries}


def test_a_long_equation_breaks_on_a_phone_and_only_there(visit):
    visit.open("book/first-estimates/07-maximum-likelihood.html")
    maths = visit.page.locator("#equation-weibull-loglik mjx-math")
    wide = maths.bounding_box()
    visit.page.set_viewport_size(PHONE)
    narrow = maths.bounding_box()
    assert narrow["width"] < PHONE["width"] < wide["width"]
    assert narrow["height"] > wide["height"]


def test_index_leads_to_the_section_that_explains_a_term(visit):
    visit.open("book/appendix/terms.html")
    visit.page.locator(".line", has_text="Bathtub curve").get_by_role("link").click()
    visit.page.wait_for_url(f"**/{CHAPTER}#three-ways-to-age")


def test_no_line_opens_with_the_comma_of_a_short_formula(visit):
    visit.open(CHAPTER)
    stranded = """() => [...document.querySelectorAll("article p span.math")]
        .filter(x => /^[,.]/.test(x.nextSibling?.data ?? ""))
        .filter(x => x.offsetWidth && x.textContent.length < 10).map(x => {
            const mark = new Range();
            mark.setStart(x.nextSibling, 0);
            mark.setEnd(x.nextSibling, 1);
            return mark.getBoundingClientRect().left < x.getBoundingClientRect().left;
        })"""
    for width in range(320, 440, 12):
        visit.page.set_viewport_size({"width": width, "height": 800})
        found = visit.page.evaluate(stranded)
        assert len(found) > 10
        assert not any(found)
