"""The edition that runs in the browser.

The browser can reach no other host. Unless the site bundles Pyodide, PYODIDE must name
a copy, which stands in for the official one. CHAPTERS=all runs every notebook, and
CHAPTERS=3,21 runs those.
"""

import json
import os
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import openpyxl
import pytest

from tests.editions.offline import offline_page, serving
from tests.site.built import ROOT, SITE
from tools.editions import lite
from tools.editions.built import EditionError
from tools.editions.lite_wheels import pack

LITE = SITE / "lite"
NOTEBOOKS = {
    path.stem: path.relative_to(ROOT).with_suffix(".html").as_posix()
    for path in sorted(ROOT.glob("book/**/*.ipynb"))
    if ".ipynb_checkpoints" not in path.parts
}
CHOICE = os.environ.get("CHAPTERS") or "3"
STARTS = ("",) if CHOICE == "all" else tuple(n.zfill(2) for n in CHOICE.split(","))
CHOSEN = [name for name in NOTEBOOKS if name.startswith(STARTS)]

KERNEL_READY = """() => {
  const context = window.jupyterapp?.shell.currentWidget?.sessionContext;
  return context?.session?.kernel?.status === "idle";
}"""
RUN_ALL = """async () => {
  await jupyterapp.commands.execute("notebook:clear-all-cell-outputs");
  // A kernel that has crashed never answers.
  const tooLong = new Promise((_, fail) => setTimeout(fail, 900_000, "timed out"));
  await Promise.race([jupyterapp.commands.execute("notebook:run-all-cells"), tooLong]);
  return jupyterapp.shell.currentWidget.model.toJSON().cells;
}"""
NAME_FILE = """name => {
  const {cells} = jupyterapp.shell.currentWidget.model.sharedModel;
  const cell = cells.find(cell => /^FILE = /m.test(cell.source));
  cell.source = cell.source.replace(/^FILE = .*/m, `FILE = "${name}"`);
}"""
RUN_CODE = """async code => {
  const {kernel} = jupyterapp.shell.currentWidget.sessionContext.session;
  const future = kernel.requestExecute({code}), printed = [];
  future.onIOPub = ({content}) => printed.push(content.text ?? content.evalue ?? "");
  await future.done;
  return printed.join("");
}"""


@pytest.fixture(scope="module")
def kernel_settings():
    if not LITE.exists():
        pytest.fail(f"There is no {LITE}. Run `make editions`.", pytrace=False)
    settings = json.loads((LITE / "jupyter-lite.json").read_text("utf-8"))
    plugins = settings["jupyter-config-data"]["litePluginSettings"]
    return plugins[f"{lite.KERNEL}:kernel"]


@pytest.fixture(scope="module")
def address(kernel_settings):
    if kernel_settings["pyodideUrl"] != lite.PYODIDE_URL:
        with serving(SITE) as site:
            yield site
        return
    if not os.environ.get("PYODIDE"):
        pytest.skip(f"Set PYODIDE to a copy of Pyodide {lite.PYODIDE_VERSION}.")
    with (
        serving(Path(os.environ["PYODIDE"]).expanduser()) as elsewhere,
        serving(SITE, elsewhere + "pyodide.js") as site,
    ):
        yield site


@pytest.fixture
def page(address):
    with offline_page() as page:
        yield page


def open_in_lite(page, address, name):
    """Press a page's button. Returns the addresses asked for, as they accumulate."""
    asked = []
    page.context.on("request", lambda request: asked.append(request.url))
    page.goto(address + NOTEBOOKS[name])
    assert [url for url in asked if "/lite/" in url] == []
    page.get_by_role("link", name="Run in your browser").first.click()
    page.wait_for_function(KERNEL_READY, polling=500)
    return asked


def run_all(page):
    code = [cell for cell in page.evaluate(RUN_ALL) if cell["cell_type"] == "code"]
    faults = [
        f"{cell['source']}\n\n{output.get('text') or ''.join(output['traceback'][-2:])}"
        for cell in code
        for output in cell["outputs"]
        if output["output_type"] == "error" or output.get("name") == "stderr"
    ]
    assert not faults, re.sub(r"\x1b\[[\d;]*m", "", "\n\n".join(faults))
    assert all(cell["execution_count"] for cell in code)
    return code


@pytest.mark.editions
@pytest.mark.parametrize("name", CHOSEN or [CHOICE])
def test_chapter_runs_to_its_end(page, address, name):
    asked = open_in_lite(page, address, name)
    code = run_all(page)
    published = json.loads((LITE / "files" / f"{name}.ipynb").read_text("utf-8"))
    assert count_figures(code) == count_figures(published["cells"])
    assert [url for url in asked if re.match(r"https?://(?!127\.0\.0\.1:)", url)] == []


def count_figures(cells):
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    return sum("image/png" in output.get("data", {}) for output in outputs)


@pytest.mark.editions
def test_reader_uploads_files_and_runs_the_template_on_one(page, address, tmp_path):
    failures = [410, 980, 1130, 1500, 1720, 2050, 2300, 2710, 2900, 3350]
    rows = [f"{age},F" for age in failures] + ["1200,S", "3500,S", "3500,S"]
    (tmp_path / "my pumps.csv").write_text("\n".join(["hours,status", *rows]))
    workbook = openpyxl.Workbook()
    for row in [("hours", "status"), (35, "F"), (70, "S")]:
        workbook.active.append(row)
    workbook.save(tmp_path / "valves.xlsx")

    open_in_lite(page, address, "your-own-file")
    with page.expect_file_chooser() as chooser:
        page.get_by_title("Upload Files").first.click()
    chooser.value.set_files(sorted(tmp_path.iterdir()))
    for file in tmp_path.iterdir():
        listed = page.locator(".jp-DirListing-itemText", has_text=file.name)
        listed.wait_for(state="attached", timeout=60_000)
    page.evaluate(NAME_FILE, "my pumps.csv")
    run_all(page)
    printed = page.evaluate(
        RUN_CODE,
        "import sympy\n"
        "print(data.failures.sum(), data.right.size)\n"
        "print(wb.read_life_data('valves.xlsx').failures)\n"
        "print(report['Is the requirement met?'].split('.')[0])\n"
        "print(sympy.__version__)",
    )
    expected = [f"{sum(failures)}.0 3", "[35.]", "No", version("sympy")]
    assert printed.splitlines() == expected


@pytest.mark.editions
def test_pyodide_is_pinned_or_bundled(kernel_settings):
    bundled = (LITE / "static" / "pyodide").exists()
    official = "https://cdn.jsdelivr.net/pyodide/v0.27.7/full/pyodide.js"
    expected = "./static/pyodide/pyodide.js" if bundled else official
    assert kernel_settings["pyodideUrl"] == expected
    assert kernel_settings["disablePyPIFallback"] is True


@pytest.mark.editions
@pytest.mark.parametrize("name", NOTEBOOKS)
def test_notebook_is_there_with_plain_prose_and_live_links(name):
    notebook = json.loads((LITE / "files" / f"{name}.ipynb").read_text("utf-8"))
    prose = "\n".join(
        cell["source"] for cell in notebook["cells"] if cell["cell_type"] == "markdown"
    )
    assert re.findall(r"\{[\w:]+\}`|:::", prose) == []
    links = re.findall(r"\]\(([\w./-]+\.(?:ipynb|md))", prose)
    assert [link for link in links if not (LITE / "files" / link).exists()] == []


def test_packed_package_installs_with_its_data_and_licence(tmp_path):
    wheel = pack("weibull-textbook", "weibull", tmp_path)
    install = ["install", "-q", "--no-index", "--no-deps", "--no-compile", "-t", "here"]
    subprocess.run(
        [sys.executable, "-m", "pip", *install, wheel], cwd=tmp_path, check=True
    )
    code = "import weibull as w; print(w.__file__, w.datasets.load('ball_bearings').n)"
    printed = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path / "here", text=True
    )
    assert printed == f"{tmp_path / 'here' / 'weibull' / '__init__.py'} 23\n"
    assert list(tmp_path.glob("here/*.dist-info/licenses/LICENSE"))


def fake_pyodide(folder, version=lite.PYODIDE_VERSION):
    names = [*lite.FROM_PYODIDE, *lite.KERNEL_NEEDS, "open-blas", "unwanted"]
    packages = {name: {"file_name": f"{name}.whl", "depends": []} for name in names}
    packages["scipy"]["depends"] = ["numpy", "Open_BLAS"]
    for name in lite.RUNTIME + [f"{name}.whl" for name in names]:
        (folder / name).touch()
    lock = {"info": {"version": version}, "packages": packages}
    (folder / "pyodide-lock.json").write_text(json.dumps(lock))
    return folder


def test_only_the_needed_part_of_pyodide_is_bundled(tmp_path):
    bundled = lite.runtime_files(fake_pyodide(tmp_path))
    assert set(tmp_path.iterdir()) - set(bundled) == {tmp_path / "unwanted.whl"}


def test_unusable_copies_of_pyodide_are_refused(tmp_path):
    with pytest.raises(EditionError, match=r"no readable pyodide-lock\.json"):
        lite.runtime_files(tmp_path)
    with pytest.raises(EditionError, match=r"holds 0\.26\.4"):
        lite.runtime_files(fake_pyodide(tmp_path, "0.26.4"))
    (fake_pyodide(tmp_path) / "open-blas.whl").unlink()
    with pytest.raises(EditionError, match=r"lacks open-blas\.whl"):
        lite.runtime_files(tmp_path)
