"""The notebooks behind the download buttons, as someone with no clone gets them."""

import json
import os
import re
import subprocess
import sysconfig
import venv
from pathlib import PurePosixPath

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from tests.editions.offline import serving
from tests.editions.shown import ROOT, SITE, article_of, built, each_chapter
from tools.editions.chapters import Chapter
from tools.editions.downloads import standalone

LINKED = new_notebook(cells=[new_markdown_cell("See [this](../a/02-b.ipynb#c).")])
CHAPTER = Chapter(PurePosixPath("part/03-age.ipynb"), 3, "Age", LINKED, [])


def download_of(path):
    page = built(path.relative_to(ROOT).with_suffix(".html"))
    (link,) = re.findall(r'href="([^"]+_sources[^"]+)"', page.read_text("utf-8"))
    return nbformat.read(page.parent / link, 4)


@pytest.mark.editions
@each_chapter
def test_a_download_is_finished(path):
    notebook = download_of(path)
    nbformat.validate(notebook)
    prose = "\n".join(c.source for c in notebook.cells if c.cell_type == "markdown")
    assert not re.search(r"\{[\w:]+\}`|:::|\*\*Slide\.|\.ipynb[)#]", prose)
    figures = json.dumps(notebook).count('"image/png"')
    assert figures == len(article_of(path).select("figure"))
    assert "install_the_book()" in notebook.cells[0].source


def test_links_lead_to_the_site_if_it_has_an_address():
    assert standalone(CHAPTER, "", "")["cells"][1].source == "See this."
    linked = standalone(CHAPTER, "https://example.org/w/", "")["cells"][1].source
    assert linked == "See [this](https://example.org/w/book/a/02-b.html)."


@pytest.fixture
def run(tmp_path):
    """Runs code in a new environment that has the libraries, but not the package."""
    venv.create(tmp_path / "env", symlinks=os.name == "posix")
    paths = sysconfig.get_paths("venv", {"base": tmp_path / "env"})
    libraries = tmp_path / "libraries"
    libraries.mkdir()
    for entry in os.scandir(sysconfig.get_path("purelib")):
        if "weibull" not in entry.name:
            (libraries / entry.name).symlink_to(entry.path)
    with open(f"{paths['purelib']}/libraries.pth", "w") as file:
        file.write(str(libraries))
    (tmp_path / "work").mkdir()
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
    return lambda code: subprocess.run(
        [f"{paths['scripts']}/python", "-c", code],
        cwd=tmp_path / "work",
        env=environment | {"MPLBACKEND": "Agg"},
        capture_output=True,
        text=True,
    )


@pytest.mark.editions
def test_the_first_cell_installs_from_the_site_once(run, tmp_path):
    cells = download_of(
        ROOT / "book/distribution/03-reliability-and-hazard.ipynb"
    ).cells
    code = "\n".join(c.source for c in cells[1:] if c.cell_type == "code")
    with serving(SITE) as address:
        first = standalone(CHAPTER, address, "")["cells"][0].source
        done = run(f"{first}\n{code}\nprint(wb.__file__)")
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines()[-1].startswith(str(tmp_path / "env"))
    assert run(first).stderr == ""  # though the server has stopped


@pytest.mark.editions
def test_with_no_address_the_first_cell_gives_advice_that_works(run, tmp_path):
    first = standalone(CHAPTER, "", "")["cells"][0].source
    assert "follow the link 'Package'" in run(first).stderr
    (name,) = re.findall(r'href="(.+?\.whl)"', built("package/index.html").read_text())
    (tmp_path / "work" / name).write_bytes(built(f"package/{name}").read_bytes())
    assert run(f"{first}\nimport weibull.formulas").stderr == ""
