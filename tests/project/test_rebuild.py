"""A rebuild never keeps a number that the package no longer gives."""

import os
import shutil
import subprocess
import sys

from tests.project.samples import code, save, text
from tools.refresh import BOOK

SETTINGS = """
extensions = ["myst_nb", "tools.site"]
nb_execution_mode = "inline"
nb_execution_in_temp = True
"""


def test_chapter_is_rerun_when_the_package_changes_and_only_then(tmp_path):
    for name in ("weibull", "tools"):
        shutil.copytree(BOOK.parent / name, tmp_path / name)
    book, runs = tmp_path / "book", tmp_path / "runs"
    book.mkdir()
    (book / "conf.py").write_text(SETTINGS)
    save(
        book / "index.ipynb",
        text("# A tiny book"),
        code(f"with open({str(runs)!r}, 'a') as file:\n    file.write('x')"),
        code("from weibull.probe import answer\nprint('answer', answer)"),
    )

    def build(answer):
        (tmp_path / "weibull" / "probe.py").write_text(f"answer = {answer}")
        subprocess.run(
            [sys.executable, "-m", "sphinx", "-q", "-W", "book", "html"],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(tmp_path)},
            check=True,
        )
        return (tmp_path / "html" / "index.html").read_text("utf-8")

    assert "answer 41" in build(41)
    assert "answer 41" in build(41)
    assert runs.read_text() == "x"
    assert "answer 420" in build(420)
