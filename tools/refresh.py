"""Re-execute chapters and store what nbval compares: their text and LaTeX outputs."""

import argparse
import os
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from .site.cells import is_folded, is_solution

BOOK = Path(__file__).parents[1] / "book"
STORED_TYPES = {"text/plain", "text/latex", "text/markdown"}
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def notebooks() -> list[Path]:
    """Every notebook of the book."""
    found = BOOK.rglob("*.ipynb")
    return sorted(path for path in found if ".ipynb_checkpoints" not in path.parts)


def refresh(path: Path) -> None:
    """Run a notebook in an empty folder and save it. A failure leaves it untouched."""
    notebook = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        client = NotebookClient(
            notebook,
            kernel_name="python3",
            timeout=300,
            record_timing=False,
            coalesce_streams=True,
        )
        # Any backend but the inline one would keep figures out of the outputs.
        environment = {k: v for k, v in os.environ.items() if k != "MPLBACKEND"}
        client.execute(cwd=folder, env=environment)
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        _tidy(cell)
    with path.open("w", encoding="utf-8", newline="\n") as file:
        nbformat.write(notebook, file)


def _tidy(cell: nbformat.NotebookNode) -> None:
    tags = cell.metadata.get("tags")
    cell.metadata = {"tags": tags} if tags else {}
    if cell.cell_type != "code":
        return
    if is_solution(cell):
        cell.metadata.update(collapsed=True)
        cell.metadata.update(jupyter={"source_hidden": True, "outputs_hidden": True})
    elif is_folded(cell):
        cell.metadata.update(jupyter={"source_hidden": True})
    if "hide-output" in (tags or []):
        cell.metadata.update(scrolled=True)
    for output in cell.outputs:
        if output.get("name") == "stderr":
            raise RuntimeWarning(f"a cell warns:\n{cell.source}\n\n{output.text}")
        if "data" in output:
            output.data = {k: v for k, v in output.data.items() if k in STORED_TYPES}
            output.metadata = {}


def main() -> None:
    """Refresh the chapters named on the command line, or all of them."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chapters", nargs="*", help="a number, a name or a path")
    chosen = []
    for name in parser.parse_args().chapters:
        start = Path(name).stem.zfill(2)
        matches = [path for path in notebooks() if path.stem.startswith(start)]
        if not matches:
            known = ", ".join(path.stem for path in notebooks())
            parser.error(f"no chapter {name!r}; choose from {known}")
        chosen += matches
    for path in chosen or notebooks():
        began = time.perf_counter()
        try:
            refresh(path)
        except (CellExecutionError, RuntimeWarning) as error:
            sys.exit(f"{path.stem} was not saved: {error}")
        print(f"{path.stem}: {time.perf_counter() - began:.0f} s")


if __name__ == "__main__":
    main()
