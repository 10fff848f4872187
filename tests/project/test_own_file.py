"""Chapter 21 must reach a sensible report on a reader's own file."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

CHAPTER = Path(__file__).parents[2] / "book/practice/21-file-to-decision.ipynb"

FILES = {
    "complete, with decimal commas": (
        "Hours;Note\n" + "".join(f"{t},5;x\n" for t in range(900, 1500, 60)),
        ["it is missed", "no unit is still under warranty", "change at about"],
    ),
    "two failures": (
        "time,status,count\n400,failed,1\n900,failed,1\n1000,censored,200\n",
        ["not shown to rise", "29 units for 2,000 hours"],
    ),
    "inspections": (
        "lower,upper,count\n0,500,1\n500,1000,1\n1000,,200\n",
        ["could not be run", "claims from 200 units"],
    ),
    "a weak batch": (
        "time\n" + "".join(f"{t}\n" for t in [*range(5, 15), *range(900, 930)]),
        ["REJECTS", "Do not rely on this"],
    ),
}


@pytest.mark.parametrize(("text", "phrases"), FILES.values(), ids=FILES)
def test_the_report(tmp_path, text, phrases):
    (tmp_path / "mine.csv").write_text(text)
    notebook = nbformat.read(CHAPTER, as_version=4)
    cells = []
    for cell in notebook.cells:
        if cell.source.startswith("## Not a lifetime"):
            break
        if cell.cell_type == "code":
            cell.source = re.sub(r"(?m)^FILE = .*", 'FILE = "mine.csv"', cell.source)
            cells.append(cell)
        else:
            quoted = re.findall(r"\{eval\}`([^`]+)`", cell.source)
            cells += map(nbformat.v4.new_code_cell, quoted)
    notebook.cells = cells
    NotebookClient(notebook, timeout=120).execute(cwd=tmp_path)

    outputs = [output for cell in cells for output in cell.outputs]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    report = outputs[-1].data["text/plain"]
    assert [phrase for phrase in phrases if phrase not in report] == []
    if forecast := re.search(r"expect (\d+) .* plan for (\d+) to (\d+)", report):
        expected, few, many = map(int, forecast.groups())
        assert few <= expected <= many
