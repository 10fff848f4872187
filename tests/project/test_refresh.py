"""`make refresh` stores tidy outputs, or leaves the file alone."""

import nbformat
import pytest

from tests.project import rules
from tests.project.samples import code, exercise, save
from tools import refresh

RICH = """
from IPython.display import display
forms = {"text/plain": "x", "text/latex": "$x$", "text/html": "<i>x</i>"}
display(forms | {"image/png": "AAAA"}, raw=True)
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    def run(*arguments):
        monkeypatch.setattr(refresh, "BOOK", tmp_path)
        monkeypatch.setattr("sys.argv", ["refresh", *arguments])
        refresh.main()

    return run


def test_chosen_chapter_is_stored_tidily_and_repeatably(run, tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "Agg")
    path = save(
        tmp_path / "03-chosen.ipynb",
        code("open('litter', 'w').close()\nprint('β', 6 * 7)", count=None),
        code(RICH, execution={"iopub.status.busy": "2026-01-01"}),
        code("import os\nassert os.environ['MPLBACKEND'] != 'Agg'"),
        *exercise("sum"),
    )
    other = save(tmp_path / "13-other.ipynb", code("1 / 0"))
    run("3")
    stored = path.read_bytes()
    cells = nbformat.read(path, as_version=4).cells
    assert cells[0].outputs[0].text == "β 42\n"
    assert cells[1].outputs[0].data == {"text/plain": "x", "text/latex": "$x$"}
    assert cells[-1].metadata.jupyter.source_hidden
    assert rules.faults(cells, rules.FOR_NOTEBOOKS) == {}
    assert sorted(tmp_path.iterdir()) == [path, other]
    run("3")
    assert path.read_bytes() == stored


@pytest.mark.parametrize(
    ("source", "cause"),
    [("1 / 0", "ZeroDivisionError"), ("import warnings; warnings.warn('x')", "warns")],
)
def test_failing_run_leaves_the_file_alone(run, tmp_path, source, cause):
    path = save(tmp_path / "01-broken.ipynb", code("print(1)"), code(source))
    before = path.read_bytes()
    with pytest.raises(SystemExit, match=f"(?s)01-broken was not saved.*{cause}"):
        run()
    assert path.read_bytes() == before


def test_unknown_chapter_lists_the_known_ones(run, tmp_path, capsys):
    save(tmp_path / "01-only.ipynb")
    with pytest.raises(SystemExit):
        run("99")
    assert "no chapter '99'; choose from 01-only" in capsys.readouterr().err
