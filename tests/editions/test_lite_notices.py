"""What the in-browser edition says of corrections, and when Python cannot load."""

import json
import shutil

import pytest

from tests.editions.offline import offline_page, serving
from tests.editions.shown import built

pytestmark = pytest.mark.editions

NAME = "03-reliability-and-hazard.ipynb"
OPENED = "() => window.jupyterapp?.shell.currentWidget?.context?.isReady"
CELLS = "jupyterapp.shell.currentWidget.model.sharedModel.cells"
STORED = "name => jupyterapp.serviceManager.contents.get(name, {content: true})"


def rewrite(path, change):
    content = json.loads(path.read_text("utf-8"))
    change(content)
    path.write_text(json.dumps(content), "utf-8")


def correct(notebook):
    notebook["cells"][0]["source"] = "corrected"
    notebook["metadata"]["book_edition"] = "second"


@pytest.fixture
def lite(tmp_path):
    """A copy of the edition, with no Python to be had."""
    leave_out = shutil.ignore_patterns("pyodide")
    return shutil.copytree(built("lite"), tmp_path / "lite", ignore=leave_out)


def test_a_reader_is_told_of_both_and_keeps_their_work(lite):
    with serving(lite.parent) as address, offline_page() as page:
        page.set_default_timeout(90_000)
        page.goto(f"{address}lite/lab/index.html?path={NAME}")
        page.wait_for_function(OPENED)
        page.get_by_text("Python could not be loaded").wait_for()
        assert page.get_by_text("newer version").count() == 0
        page.evaluate(f"{CELLS}[0].source = 'my own'")
        page.evaluate("jupyterapp.shell.currentWidget.context.save()")

        rewrite(lite / "files" / NAME, correct)
        rewrite(lite / "editions.json", lambda listed: listed.update({NAME: "second"}))
        page.goto(f"{address}lite/lab/index.html?path={NAME}")
        button = page.get_by_role("button", name="Get it, and keep mine")
        button.wait_for()
        assert page.evaluate(f"{CELLS}[0].source") == "my own"
        button.click()
        page.get_by_text("Your version is kept").wait_for()
        assert page.evaluate(f"{CELLS}[0].source") == "corrected"
        kept = page.evaluate(STORED, NAME.replace(".ipynb", "-mine-1.ipynb"))
        assert kept["content"]["cells"][0]["source"] == "my own"
