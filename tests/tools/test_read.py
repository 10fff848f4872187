"""A reader's own copies follow the book, and their changes are never overwritten."""

from pathlib import PurePosixPath

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from tools.editions.chapters import Chapter
from tools.read import update


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))  # where trust is recorded
    return tmp_path / "mine"


def publish(folder, text):
    notebook = new_notebook(cells=[new_markdown_cell(text)])
    chapter = Chapter(PurePosixPath("part/03-age.ipynb"), 3, "Age", notebook, [])
    return list(update(folder, [chapter]))


def write(path, text):
    path.parent.mkdir(exist_ok=True)
    nbformat.write(new_notebook(cells=[new_markdown_cell(text)]), path)


def texts(folder):
    return {p.stem: nbformat.read(p, 4).cells[0].source for p in folder.glob("*.ipynb")}


def test_an_untouched_or_deleted_copy_is_brought_up_to_date(folder):
    assert publish(folder, "first") == publish(folder, "[on](../b/04-x.ipynb)") == []
    assert texts(folder) == {"03-age": "[on](04-x.ipynb)"}
    (folder / "03-age.ipynb").unlink()
    publish(folder, "[on](../b/04-x.ipynb)")
    assert list(texts(folder)) == ["03-age"]


def test_a_changed_copy_is_kept_through_every_correction(folder):
    publish(folder, "first")
    write(folder / "03-age.ipynb", "mine")
    assert publish(folder, "first") == []
    (notice,) = publish(folder, "second")
    assert "03-age-new-1.ipynb" in notice
    assert publish(folder, "second") == []
    write(folder / "03-age-new-1.ipynb", "mine too")
    publish(folder, "third")
    assert texts(folder) == {
        "03-age": "mine",
        "03-age-new-1": "mine too",
        "03-age-new-2": "third",
    }


def test_a_file_that_was_there_before_is_kept(folder):
    write(folder / "03-age.ipynb", "mine")
    publish(folder, "first")
    assert texts(folder) == {"03-age": "mine", "03-age-new-1": "first"}
