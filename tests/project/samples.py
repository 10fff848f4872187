"""Cells from which the tests make small notebooks."""

import nbformat
from nbformat import v4

FIGURE = v4.new_output("display_data", {"text/plain": "<Figure size 9x5 with 1 Axes>"})
CAPTION = "**Figure.** It rises.\n<!-- Alt: A rising\nline. -->"


def text(source, *tags):
    return v4.new_markdown_cell(source, metadata={"tags": list(tags)})


def code(source, *outputs, tags=(), count=1, **metadata):
    metadata["tags"] = list(tags)
    return v4.new_code_cell(
        source, outputs=list(outputs), execution_count=count, metadata=metadata
    )


def exercise(label, kind="Drill"):
    return [
        text(f":::{{exercise}} A task\n:label: {label}\n\n*{kind}.* Find it.\n:::"),
        text(f":::{{solution}} {label}\n:class: dropdown\n\nIt is 4.\n:::", "solution"),
        code("answer = 2 + 2  # the sum", tags=["solution"]),
    ]


def save(path, *cells):
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = v4.new_notebook(cells=list(cells), metadata={"kernelspec": kernel})
    nbformat.write(notebook, path)
    return path
