"""The notebooks' form for plain Jupyter, and the guards against stale results."""

import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.editions.shown import ROOT, SITE, article_of, each_chapter, texts
from tools.editions.built import Book, EditionError
from tools.editions.chapters import chapters
from tools.editions.markdown import plain, with_numbers
from tools.refresh import METADATA

BOOK = Book(
    pages=[],
    equations={"from-h": "3.2"},
    formulas={"from-h": "S =\ne"},
    exercises={"burn-in": "3.1"},
    citations={"a": ("Bulić", "2016"), "b": ("Brkić", "2002")},
)


@pytest.mark.parametrize(
    ("myst", "expected"),
    [
        ('{eval}`f"{x:.1f}"` to {eval}`y`', "one to two"),
        ("`{eval}` and `x`", "`{eval}` and `x`"),
        ("```python\n{eval}`x`\n```", "```python\n{eval}`x`\n```"),
        ("{cite:t}`a` {cite:p}`a,b`", "Bulić (2016) (Bulić, 2016; Brkić, 2002)"),
        ("{eq}`from-H`, {ref}`burn-in`", "(3.2), Exercise 3.1"),
        ("1. So\n\n   {eq}`from-H`\n\nOn", "1. So\n\n   $$S = e \\tag*{(3.2)}$$\n\nOn"),
        ("So\n\n{eq}`from-H` holds", "So\n\n(3.2) holds"),
        ("$$x$$ or\n$$\ny\n$$ (from-H)", "$$x$$ or\n$$\ny \\tag{3.2}\n$$"),
        (
            ":::{exercise} Heat\n:label: burn-in\n\nWhy?\n:::",
            "### Exercise 3.1 (Heat)\n\nWhy?",
        ),
        (
            "::::{dropdown} More\n:::{warning}\nHot.\n:::\n::::",
            "<details>\n<summary><b>More</b></summary>\n\n"
            '<div class="alert alert-warning">\n\n**Warning**\n\nHot.\n\n</div>'
            "\n\n</details>",
        ),
    ],
)
def test_plain_markdown(myst, expected):
    assert plain(myst, BOOK, iter(["one", "two"])) == expected


def test_a_rerun_formula_gets_its_number_and_a_plot_keeps_its_label():
    code = 'plot(label="from-H")\nshow(\n    "S", S, label="{}"\n)'
    assert with_numbers(code.format("from-H"), BOOK) == code.format("3.2")


@pytest.mark.parametrize("myst", ["{term}`x`", ":::{tab-set}\nx\n:::", "{eval}`x`"])
def test_what_has_no_plain_form_is_refused(myst):
    with pytest.raises(EditionError, match=re.escape(re.search("{.*?}", myst)[0])):
        plain(myst, BOOK, iter([]))


@pytest.mark.editions
@each_chapter
def test_values_and_numbers_are_those_of_the_site(path):
    (chapter,) = [c for c in chapters(SITE) if c.path.name == path.name]
    nbformat.validate(chapter.notebook)
    article = article_of(path)
    cells = chapter.notebook.cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert not re.search(r"\{[\w:]+\}`|:::|<!--", prose)
    assert texts(article, "h1")[0] == f"{chapter.number}. {chapter.title}"
    shown = "\n".join(
        cell.source if cell.cell_type == "markdown" else str(cell.outputs)
        for cell in cells
    )
    assert re.findall(r"\\tag\{(.+?)\}", shown) == [
        number.strip("()") for number in texts(article, ".eqno")
    ]
    assert re.findall(r"\\tag\*\{(.+?)\}", prose) == texts(article, ".repeated > p")
    for cell in (cell for cell in cells if cell.cell_type == "code"):
        for number in re.findall(r"\\tag\{(.+?)\}", str(cell.outputs)):
            assert f'label="{number}"' in cell.source
    assert re.findall(r"\*\*Figure ([\d.]+)\.\*\*", prose) == [
        label.split()[-1] for label in texts(article, "figcaption .caption-number")
    ]
    assert re.findall(r"### (Exercise [\d.]+)", prose) == texts(
        article, ".exercise .caption-number"
    )
    words = " ".join(prose.replace("\\", "").split())
    for value in article.select("span.output.text_plain"):
        before = re.search(r"[a-z ]*$", str(value.previous_sibling or ""))[0]
        assert before + value.get_text() in words


@pytest.mark.editions
def test_a_changed_book_gives_no_stale_edition(tmp_path):
    for folder in ("tools", "weibull", "book/_static"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for file in ("_config.yml", "book/references.bib"):
        shutil.copy(ROOT / file, tmp_path / file)
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: book/index")
    archive = tmp_path / "_build" / "html" / "weibull-student.zip"

    def write(number):
        cells = [new_code_cell(f"x = {number}"), new_markdown_cell("# {eval}`x`")]
        notebook = new_notebook(cells=cells, metadata=METADATA)
        nbformat.write(notebook, tmp_path / "book" / "index.ipynb")

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        command = [sys.executable, *arguments]
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    student = ("-m", "tools.editions", "student")
    book = ("-c", "from jupyter_book.cli.main import main; main()", "build", ".")
    write(1)
    run(*book).check_returncode()
    assert run(*student).stderr == ""
    assert archive.exists()
    write(2)
    run(*book).check_returncode()
    assert not archive.exists()
    (tmp_path / "weibull" / "new.py").write_text("")
    assert "out of date" in run(*student).stderr
    assert not archive.exists()
