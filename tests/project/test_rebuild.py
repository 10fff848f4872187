"""The build never keeps a stale number, and says which cell stopped it."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.project.samples import code, save, text
from tools.refresh import BOOK

SETTINGS = """
extensions = ["myst_nb", "tools.site"]
nb_execution_mode = "inline"
nb_execution_in_temp = True
nb_execution_raise_on_error = True
"""


@pytest.fixture
def project(tmp_path):
    for name in ("weibull", "tools"):
        shutil.copytree(BOOK.parent / name, tmp_path / name)
    book = tmp_path / "book"
    book.mkdir()
    (book / "conf.py").write_text(SETTINGS)
    for number in range(5):  # enough pages for Sphinx to read them in parallel
        (book / f"page{number}.md").write_text("---\norphan: true\n---\n# A page")
    return tmp_path


def build(project):
    return subprocess.run(
        [sys.executable, "-m", "sphinx", "-q", "book", "html"],
        cwd=project,
        env=os.environ | {"PYTHONPATH": str(project)},
        capture_output=True,
        text=True,
    )


def test_chapter_is_rerun_when_the_package_changes_and_only_then(project):
    runs = project / "runs"
    save(
        project / "book" / "index.ipynb",
        text("# A tiny book"),
        code(f"with open({str(runs)!r}, 'a') as file:\n    file.write('x')"),
        code("from weibull.probe import answer\nprint('answer', answer)"),
    )
    for answer, runs_so_far in [(41, 1), (41, 1), (420, 2)]:
        (project / "weibull" / "probe.py").write_text(f"answer = {answer}")
        done = build(project)
        assert (done.returncode, done.stderr) == (0, "")
        page = (project / "html" / "index.html").read_text("utf-8")
        assert f"answer {answer}" in page
        assert len(runs.read_text()) == runs_so_far


@pytest.mark.parametrize("alone", [False, True])
def test_failing_cell_stops_the_build_and_is_shown(project, alone):
    for page in project.glob("book/page*.md") if alone else []:
        page.unlink()
    save(project / "book" / "index.ipynb", text("# Title"), code("assert 6 * 7 == 41"))
    done = build(project)
    assert done.returncode != 0
    assert "index.ipynb" in done.stderr
    assert "assert 6 * 7 == 41" in done.stderr


def test_a_broken_number_fails_every_build_until_it_is_mended(project):
    index = project / "book" / "index.ipynb"
    save(index, code("x = 1"), text("# Title\n\n{eval}`missing`"))
    assert [build(project).returncode for _ in range(2)] == [1, 1]
    save(index, code("x = 1"), text("# Title\n\n{eval}`x`"))
    assert build(project).returncode == 0
